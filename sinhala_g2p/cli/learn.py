"""Learn a model from a lexicon, which has a word, a tab and its phonemes on each line."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from typing import NamedTuple

from sinhala_g2p.cli.lexicon_options import (
    add_any_language_option,
    add_lexicon_options,
    read_examples,
)
from sinhala_g2p.cli.options import add_source_option
from sinhala_g2p.cli.path_lists import ExtendPaths
from sinhala_g2p.cli.progress_bar import progress_bar
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.outputs import check_output_path, protect_inputs, write_output
from sinhala_g2p.learning.default_refine import DefaultRefineLearner, first_readings
from sinhala_g2p.learning.distillation.loanwords import read_cmudict
from sinhala_g2p.learning.training_lexicon import TrainingLexicon, make_spelling_repairer
from sinhala_g2p.learning.weighted_learner import learn_weighted
from sinhala_g2p.learning.wordlists import read_counts
from sinhala_g2p.words.language import Language, load_language
from sinhala_g2p.words.models.chains import ChainModel


class _ModelFile(NamedTuple):
    """A model that has been learned, ready to be written."""

    data: bytes
    rule_count: int


def add_arguments(parser: ArgumentParser) -> None:
    add_lexicon_options(parser)
    parser.add_argument("-o", "--output", required=True, metavar="MODEL", help="the file to write")
    parser.add_argument(
        "--method",
        choices=("default-refine", "weighted"),
        default="weighted",
        help="the kind of model (default: weighted)",
    )
    parser.add_argument(
        "--words",
        metavar="FILE",
        action=ExtendPaths,
        default=[],
        help=f"for {_name_languages_for_word_lists()}, a list of words and counts "
        "to learn from too; may be repeated",
    )
    parser.add_argument(
        "--loans", metavar="FILE", help="with --words, CMUdict, to learn English loans from"
    )
    add_source_option(parser)
    add_any_language_option(parser)


def run(options: Namespace) -> None:
    check_output_path(options.output)
    input_paths = [*options.lexicons, *options.words]
    if options.loans:
        input_paths.append(options.loans)
    protect_inputs([options.output], input_paths)

    examples = read_examples(options)
    _check_word_list_options(options, examples.lang)
    if options.method == "weighted":
        model = _learn_weighted_model(examples, options)
    else:
        model = _learn_rule_chains(examples)
    write_output(options.output, model.data)
    word_count = len(first_readings(examples.entries))
    print(f"learned {model.rule_count:,} rules from {word_count:,} words", file=sys.stderr)


def _languages_for_word_lists() -> dict[str, Language]:
    """Return, by their codes, the languages whose models can learn from unpronounced words.

    A word list teaches only how to say a vowel that the script leaves unwritten.
    """
    languages = map(load_language, language_codes())
    return {language.code: language for language in languages if "unwritten" in language.settings}


def _name_languages_for_word_lists() -> str:
    return " or ".join(language.name for language in _languages_for_word_lists().values())


def _check_word_list_options(options: Namespace, lang: str) -> None:
    """Raise an error if `--words`, or an option that goes with it, would have no effect."""
    if options.words:
        if options.method != "weighted" or lang not in _languages_for_word_lists():
            names = _name_languages_for_word_lists()
            raise G2PError(f"--words goes with --method weighted and a {names} lexicon")
    elif options.loans:
        raise G2PError("--loans goes with --words")
    elif options.source:
        raise G2PError("--from goes with --words")


def _learn_weighted_model(examples: TrainingLexicon, options: Namespace) -> _ModelFile:
    counts = _count_listed_words(options.words, options.source, examples.lang)
    english = read_cmudict(options.loans, FileLoader()) if options.loans else []
    with progress_bar("learning") as bar:
        model = learn_weighted(examples, counts, bar.update, english)
    rule_count = sum(len(view.trie.weights) for view in model.views)
    return _ModelFile(model.to_bytes(), rule_count)


def _count_listed_words(paths: list[str], source: str | None, lang: str) -> Counter[str]:
    """Return the total counts of the word lists, with each word spelled as a model sees it."""
    counts: Counter[str] = Counter()
    if paths:
        spell = make_spelling_repairer(load_language(lang))
        for path in paths:
            for word, count in read_counts(path, FileLoader(), source).items():
                counts[spell(word)] += count
    return counts


def _learn_rule_chains(examples: TrainingLexicon) -> _ModelFile:
    """Learn a model by Default&Refine, from the first reading of each word."""
    entries = first_readings(examples.entries)
    total_letters = sum(len(entry.spelling) for entry in entries)
    with progress_bar("learning") as bar:
        chains = DefaultRefineLearner(
            entries, lambda letters: bar.update(letters / total_letters)
        ).chains
    rule_count = sum(len(chain) for chain in chains.values())
    return _ModelFile(ChainModel(examples.lang, chains).to_bytes(), rule_count)
