"""Learn a model from a lexicon, which has a word, a tab and its phonemes on each line."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter

from sinhala_g2p.cli import options as shared
from sinhala_g2p.cli.lexicons import add_lexicons, progress_bar, read_examples
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.outputs import check_folder_of, protect_inputs, write_output
from sinhala_g2p.learning.examples import speller
from sinhala_g2p.learning.loans import read_english
from sinhala_g2p.learning.refining import Learner, first_readings
from sinhala_g2p.learning.weighting import learn_weighted
from sinhala_g2p.learning.wordlists import read_counts
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.models.chains import ChainModel


def add_arguments(parser: ArgumentParser) -> None:
    add_lexicons(parser)
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="MODEL", help="the file to write")
    add(
        "--method",
        choices=("default-refine", "weighted"),
        default="weighted",
        help="the kind of model (default: weighted)",
    )
    add(
        "--words",
        metavar="FILE",
        action="append",
        default=[],
        help="for Sinhala, a list of words and counts to learn from too; may be repeated",
    )
    add("--loans", metavar="FILE", help="with --words, CMUdict, to learn English loans from")
    shared.add_source(parser)
    shared.add_learned_language(parser)


def run(options: Namespace) -> None:
    check_folder_of(options.output)
    protect_inputs(
        [options.output], [*options.lexicons, *options.words, *filter(None, [options.loans])]
    )
    examples = read_examples(options)
    counts: Counter[str] = Counter()
    if options.words:
        language = load_language(examples.lang) if examples.lang else None
        if options.method != "weighted" or not language or "unwritten" not in language.settings:
            raise G2PError("--words goes with --method weighted and a Sinhala lexicon")
        spell = speller(language)
        for path in options.words:
            for word, count in read_counts(path, FileLoader(), options.source).items():
                counts[spell(word)] += count
    elif options.loans or options.source:
        raise G2PError(f"--{'loans' if options.loans else 'from'} goes with --words")
    english = read_english(options.loans, FileLoader()) if options.loans else []

    words = first_readings(examples.entries)
    with progress_bar("learning") as bar:
        if options.method == "weighted":
            model = learn_weighted(examples, counts, bar.update, english)
            data, rules = model.to_bytes(), sum(len(view.trie.weights) for view in model.views)
        else:
            letters = sum(len(entry.spelling) for entry in words)
            chains = Learner(words, lambda done: bar.update(done / letters)).chains
            data, rules = (
                ChainModel(examples.lang, chains).to_bytes(),
                sum(map(len, chains.values())),
            )
    write_output(options.output, data)
    print(f"learned {rules:,} rules from {len(words):,} words", file=sys.stderr)
