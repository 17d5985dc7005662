"""The arguments of the commands that study a lexicon."""

import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from typing import NoReturn

from tqdm import tqdm

from sinhala_g2p.cli.options import open_files, positive
from sinhala_g2p.learning.examples import Examples, prepare, read_entries
from sinhala_g2p.rules.syntax import LexiconEntry


def add_lexicons(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "lexicons", nargs="+", metavar="LEXICON", help="a word, a tab and its phonemes on each line"
    )
    add("--first", type=positive, metavar="N", help="use only the first N words")
    add("--keep-going", action="store_true", help="leave out bad rows, and count them")


def progress_bar(name: str) -> "tqdm[NoReturn]":
    """It takes shares of the work, and shows only on a terminal."""
    shape = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    return tqdm(total=1.001, desc=name, bar_format=shape, disable=None, leave=False)


def read_lexicons(options: Namespace) -> list[LexiconEntry]:
    files = open_files(options)
    entries = read_entries(options.lexicons, files)
    kept = list(_of_first_words(entries, options.first) if options.first else entries)
    if files.problems:
        warnings.warn(
            f"left out {len(files.problems):,} bad rows; {files.problems[0]}", stacklevel=1
        )
    return kept


def _of_first_words(entries: Iterable[LexiconEntry], count: int) -> Iterator[LexiconEntry]:
    """Yield every entry of the first `count` words, wherever in the lexicon it is."""
    words: set[str] = set()
    for entry in entries:
        if len(words) < count:
            words.add(entry.spelling)
        if entry.spelling in words:
            yield entry


def read_examples(options: Namespace) -> Examples:
    examples = prepare(read_lexicons(options), options.lang)
    if skipped := examples.skipped:
        warnings.warn(
            f"left out {len(skipped):,} entries that are not a word of the language or have too "
            f"many phonemes for their letters, such as {skipped[0]!r}",
            stacklevel=1,
        )
    return examples
