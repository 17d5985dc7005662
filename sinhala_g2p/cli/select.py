"""Order a word list so that checking its first words teaches the most."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from itertools import islice

from sinhala_g2p.cli.options import add_source, positive
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.learning.examples import OTHER, prepare, read_entries
from sinhala_g2p.learning.refining import Learner, first_readings
from sinhala_g2p.learning.selection import ACTIVE, STRATEGIES, Selector, select_actively
from sinhala_g2p.learning.wordlists import read_counts
from sinhala_g2p.rules.syntax import LexiconEntry


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("words", metavar="WORDS", help="a word on each line, or running text")
    add(
        "--strategy",
        choices=[*STRATEGIES, *ACTIVE],
        default="active",
        help="how to order the words (default: active)",
    )
    add("--lexicon", metavar="FILE", help="the words that are checked already")
    add("--answers", metavar="FILE", help="a lexicon that answers the active learner as it goes")
    add("-n", "--count", type=positive, metavar="N", help="stop after N words")
    add("--seed", type=int, default=0, help="for the random order (default: 0)")
    add_source(parser)


def run(options: Namespace) -> None:
    checked, answers = _entries(options.lexicon), _entries(options.answers)
    known = {entry.spelling for entry in checked}
    words = [
        word
        for word in read_counts(options.words, FileLoader(), options.source)
        if word not in known
    ]
    order: Iterable[str]
    if options.strategy in ("ngram", *ACTIVE):
        selector = Selector(words)
        for word in known:
            selector.take(word)
        answer = {entry.spelling: entry for entry in answers}.get
        order = selector.greedy()
        if options.strategy in ACTIVE:
            order = select_actively(selector, Learner(checked), answer, options.strategy)
    else:
        order = STRATEGIES[options.strategy](words, options.seed)
    for word in islice(order, options.count):
        print(word)


def _entries(path: str | None) -> list[LexiconEntry]:
    if not path:
        return []
    return first_readings(prepare(list(read_entries([path], FileLoader())), OTHER).entries)
