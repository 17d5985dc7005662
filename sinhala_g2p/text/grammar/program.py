"""A language's compiled grammar, as plain data that the extension reads and the build stores."""

import zlib
from collections.abc import Mapping
from typing import NamedTuple

from sinhala_g2p._native.words import Script, Trie
from sinhala_g2p.rules.syntax import Integers
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.prebuilt import prebuilt


class Wording(NamedTuple):
    """As `grammar.pxd.pxi` describes it."""

    parts: Integers
    strings: bytes
    form_count: int
    leading: int
    digit: tuple[int, int]
    numerals: Integers
    numeral_words: Integers
    months: Integers
    letters: Integers
    sandhi: Integers
    lookalikes: Integers


class Tables(NamedTuple):
    """As `classes.pxd.pxi` and `grammar.pxd.pxi` describe them."""

    sets: Integers
    width: int
    first_kind: int
    names: Trie
    name_sets: Integers
    state_sets: Integers
    forms: Trie
    meanings: Integers
    strings: bytes


class Program(NamedTuple):
    """The arrays are as `grammar.pxd.pxi` and `classes.pxd.pxi` describe them."""

    code: Integers
    lines: Integers
    phrases: Integers
    filters: Integers
    first_filters: Integers
    columns: dict[str, int]
    steps: Integers
    second_start: int
    wording: Wording
    tables: Tables
    packed_glossary: bytes  # What they were made from. Only a user's own forms need it.
    signs: str
    readings: list[tuple[str, ...]]  # The phonemes that lines of Words give.
    sources: list[str]  # [line]: its place and its text

    def tables_with(
        self, script: Script, abbreviations: Mapping[str, str], listed: Mapping[str, int]
    ) -> Tables:
        """With a user's abbreviations, and the entries of a lexicon that are not plain words."""
        if not abbreviations and not listed:
            return self.tables
        import pickle

        from sinhala_g2p.text.grammar.gazetteer import Form, Gazetteer

        gazetteer: Gazetteer = pickle.loads(zlib.decompress(self.packed_glossary))
        for written, spoken in abbreviations.items():
            gazetteer.add_form(script, Form("Own", written, spoken))
        for written, offset in listed.items():
            gazetteer.add_form(script, Form("Listed", written, reading=offset))
        return gazetteer.tables()


def load_program(language: Language) -> Program:
    def compile() -> Program:
        from sinhala_g2p.text.grammar.compiler import compile_language

        return compile_language(language)

    return prebuilt(language.code, "grammar", compile)
