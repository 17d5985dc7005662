"""A language's compiled grammar, as plain data that the extension reads and the build stores."""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

from sinhala_g2p._native.words import Script
from sinhala_g2p.rules.syntax import Integers
from sinhala_g2p.text.glossary import Form, Glossary, Tables
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.prebuilt import prebuilt


class Wording(NamedTuple):
    """As `grammar.pxd` describes it."""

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


class Program(NamedTuple):
    """The arrays are as `grammar.pxd` and `classes.pxd` describe them."""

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

    def tables_with(self, script: Script, forms: Sequence[Form]) -> Tables:
        if not forms:
            return self.tables
        import pickle

        glossary: Glossary = pickle.loads(zlib.decompress(self.packed_glossary))
        for form in forms:
            glossary.add_form(script, form)
        return glossary.tables()


def load_program(language: Language) -> Program:
    def compile() -> Program:
        from sinhala_g2p.text.compiler import compile_language

        return compile_language(language)

    return prebuilt(language.code, "grammar", compile)
