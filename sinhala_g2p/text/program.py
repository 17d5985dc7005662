"""A language's compiled grammar, as plain data that the extension reads and the build stores."""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from sinhala_g2p._native.script import Script
from sinhala_g2p.text.glossary import Form, Glossary, Tables
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.prebuilt import prebuilt


class Wording(NamedTuple):
    """As `grammar.pxd` describes it."""

    parts: "array[int]"
    strings: bytes
    form_count: int
    leading: int
    digit: tuple[int, int]
    numerals: "array[int]"
    numeral_words: "array[int]"
    months: "array[int]"
    letters: "array[int]"
    sandhi: "array[int]"
    lookalikes: "array[int]"


class Program(NamedTuple):
    """The arrays are as `grammar.pxd` and `classes.pxd` describe them."""

    code: "array[int]"
    lines: "array[int]"
    first_lines: "array[int]"
    line_counts: "array[int]"
    filters: "array[int]"
    columns: dict[str, int]
    steps: "array[int]"
    wording: Wording
    tables: Tables
    pickled_glossary: bytes  # What they were made from. Only a user's own forms need it.
    signs: str
    readings: list[tuple[str, ...]]  # The phonemes that lines of Words give.
    sources: list[str]  # [line]: its place and its text

    def tables_with(self, script: Script, forms: Sequence[Form]) -> Tables:
        if not forms:
            return self.tables
        import pickle

        glossary: Glossary = pickle.loads(self.pickled_glossary)
        for form in forms:
            glossary.add_form(script, form)
        return glossary.tables()


def load_program(language: Language) -> Program:
    def compile() -> Program:
        from sinhala_g2p.text.compiler import compile_language

        return compile_language(language)

    return prebuilt(language.code, "grammar", compile)
