"""Defines the entry of a lexicon, which a rule file's `word` and `stem` lines also give."""

from typing import NamedTuple


class LexiconEntry(NamedTuple):
    """A word or a stem, with its phonemes."""

    spelling: str
    phonemes: tuple[str, ...]
