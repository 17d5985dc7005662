"""The row of a two-column table, such as a lexicon, a list of abbreviations or a phone set."""

import re
from typing import NamedTuple

_IRREGULAR_SPACE = re.compile(r"\s{2,}|[^\S ]")


class KeyValueRow(NamedTuple):
    """A row of a two-column table, such as a word and its phonemes."""

    location: str  # How an error names the row: `own.tsv:3`, or `lexicon['word']` for a mapping.
    key: str
    value: str


def single_spaced(cell: str) -> str:
    """Return a cell with one space between its words, without making a list of them."""
    return _IRREGULAR_SPACE.sub(" ", cell.strip())
