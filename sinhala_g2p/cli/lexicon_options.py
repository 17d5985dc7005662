"""The options of the commands that study a lexicon, and the entries that they select."""

import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator

from sinhala_g2p.cli.options import make_file_loader, positive_integer
from sinhala_g2p.cli.path_lists import ExtendPaths
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.learning.training_lexicon import (
    OTHER_LANGUAGE,
    TrainingLexicon,
    prepare_lexicon,
    read_entries,
)
from sinhala_g2p.rules.lexicon_entry import LexiconEntry


def add_lexicon_options(parser: ArgumentParser) -> None:
    """Add the lexicons, and the options that choose among their rows."""
    parser.add_argument(
        "lexicons",
        nargs="+",
        action=ExtendPaths,
        metavar="LEXICON",
        help="a word, a tab and its phonemes on each line",
    )
    parser.add_argument(
        "--first", type=positive_integer, metavar="N", help="use only the first N words"
    )
    parser.add_argument(
        "--keep-going", action="store_true", help="leave out bad rows, and count them"
    )


def add_any_language_option(parser: ArgumentParser) -> None:
    """Add a `--lang` that also accepts a language for which we have no data."""
    codes = ", ".join(language_codes())
    parser.add_argument(
        "--lang",
        help=f"{codes}, or {OTHER_LANGUAGE} for any language (default: told from the letters)",
    )


def read_lexicons(options: Namespace) -> list[LexiconEntry]:
    """Return the entries of the lexicons as they are written, and warn of any bad rows."""
    files = make_file_loader(options)
    entries = read_entries(options.lexicons, files)
    if options.first:
        entries = _entries_of_first_words(entries, options.first)
    kept = list(entries)
    if files.problems:
        warnings.warn(
            f"left out {len(files.problems):,} bad rows; {files.problems[0]}", stacklevel=1
        )
    return kept


def _entries_of_first_words(entries: Iterable[LexiconEntry], count: int) -> Iterator[LexiconEntry]:
    """Yield every entry of the first `count` words, wherever in the lexicon it is."""
    words: set[str] = set()
    for entry in entries:
        if len(words) < count:
            words.add(entry.spelling)
        if entry.spelling in words:
            yield entry


def read_examples(options: Namespace) -> TrainingLexicon:
    """Return the lexicons' entries ready to learn from, and warn of any that are of no use."""
    examples = prepare_lexicon(read_lexicons(options), options.lang)
    if skipped := examples.skipped:
        warnings.warn(
            f"left out {len(skipped):,} entries that are not a word of the language or have too "
            f"many phonemes for their letters, such as {skipped[0]!r}",
            stacklevel=1,
        )
    return examples
