"""Order a word list so that checking its first words teaches the most."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from itertools import islice

from sinhala_g2p.cli.options import add_source_option, positive_integer
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.learning.default_refine import DefaultRefineLearner, first_readings
from sinhala_g2p.learning.selection import (
    ACTIVE_STRATEGIES,
    PASSIVE_STRATEGIES,
    WordSelector,
    select_actively,
)
from sinhala_g2p.learning.training_lexicon import (
    OTHER_LANGUAGE,
    prepare_lexicon,
    read_entries,
    visible_letters,
)
from sinhala_g2p.learning.wordlists import read_counts
from sinhala_g2p.rules.lexicon_entry import LexiconEntry


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("words", metavar="WORDS", help="a word on each line, or running text")
    parser.add_argument(
        "--strategy",
        choices=[*PASSIVE_STRATEGIES, *ACTIVE_STRATEGIES],
        default="active",
        help="how to order the words (default: active)",
    )
    parser.add_argument("--lexicon", metavar="FILE", help="the words that are checked already")
    parser.add_argument(
        "--answers", metavar="FILE", help="a lexicon that answers the active learner as it goes"
    )
    parser.add_argument(
        "-n", "--count", type=positive_integer, metavar="N", help="stop after N words"
    )
    parser.add_argument("--seed", type=int, default=0, help="for the random order (default: 0)")
    add_source_option(parser)


def run(options: Namespace) -> None:
    checked = _read_lexicon(options.lexicon)
    answers = _read_lexicon(options.answers)
    checked_words = {entry.spelling for entry in checked}
    counts = read_counts(options.words, FileLoader(), options.source)
    words = [word for word in counts if visible_letters(word) not in checked_words]

    ordered: Iterable[str]
    if options.strategy in ACTIVE_STRATEGIES:
        answers_by_word = {entry.spelling: entry for entry in answers}
        selector = _make_selector(words, checked_words)
        ordered = select_actively(
            selector,
            DefaultRefineLearner(checked),
            lambda word: answers_by_word.get(visible_letters(word)),
            options.strategy,
        )
    elif options.strategy == "ngram":
        ordered = _make_selector(words, checked_words).greedy()
    else:
        ordered = PASSIVE_STRATEGIES[options.strategy](words, options.seed)
    for word in islice(ordered, options.count):
        print(word)


def _read_lexicon(path: str | None) -> list[LexiconEntry]:
    """Return the first reading of each word in a lexicon of any language, or none if no path."""
    if not path:
        return []
    entries = list(read_entries([path], FileLoader()))
    return first_readings(prepare_lexicon(entries, OTHER_LANGUAGE).entries)


def _make_selector(words: list[str], checked_words: Iterable[str]) -> WordSelector:
    """Return a selector among the words, which counts the n-grams of checked words as seen."""
    selector = WordSelector(words)
    for word in checked_words:
        selector.mark_shown(word)
    return selector
