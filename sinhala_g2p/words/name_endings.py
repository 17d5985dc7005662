"""Reads a language's `name-endings.tsv`, by which a listed name also covers its inflected forms."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from sinhala_g2p.words.language import Language

_TABLE = "name-endings.tsv"


class NameEnding(NamedTuple):
    """One way to inflect a name: its last letters, which may be none, and what replaces them."""

    removed: str
    added: str


def read_name_endings(language: Language, *, with_clitics: bool) -> Iterator[NameEnding]:
    for stems, endings, clitics in language.rows(_TABLE, columns=3):
        last_parts = ["", *clitics.split()] if with_clitics else [""]
        for stem, ending, clitic in product(stems.split(), endings.split(), last_parts):
            removed, _, joint = stem.replace("∅", "").replace("◌", "").partition(":")
            yield NameEnding(removed, joint + ending + clitic)
