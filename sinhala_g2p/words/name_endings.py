"""Reads a language's `name-endings.tsv`, by which a listed name also covers its inflected forms."""

from itertools import product
from typing import NamedTuple

from sinhala_g2p.words.language import Language

_TABLE = "name-endings.tsv"
_NO_LETTERS = "∅"
_SIGN_BASE = "◌"  # The table shows a vowel sign on this.


class NameEnding(NamedTuple):
    """One way to inflect a name: its last letters, which may be none, and what replaces them."""

    removed: str
    added: str


def read_name_endings(language: Language, *, with_clitics: bool) -> list[NameEnding]:
    """Return each distinct way to inflect a name, in the order of the table."""
    name_endings = []
    for stems, endings, clitics in language.rows(_TABLE, columns=3):
        stems = stems.replace(_NO_LETTERS, "").replace(_SIGN_BASE, "")
        last_parts = ["", *clitics.split()] if with_clitics else [""]
        for stem, ending, clitic in product(stems.split(), endings.split(), last_parts):
            last_letters, _, replacement = stem.partition(":")
            name_endings.append(NameEnding(last_letters, replacement + ending + clitic))
    return list(dict.fromkeys(name_endings))
