"""Gets a language's compiled grammar, and adds a user's own forms to it.

The compiler and the gazetteer's builder are imported only when they are needed, which they are not
at an ordinary start.
"""

import zlib
from collections.abc import Mapping

from sinhala_g2p._native.text import grammar_layout
from sinhala_g2p._native.words import Script
from sinhala_g2p.text.grammar.program import GazetteerTables, Program
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.prebuilt import prebuilt


def load_program(language: Language) -> Program:
    """Return the program that the build stored, or compile it if any of its files has changed."""

    def compile_now() -> Program:
        from sinhala_g2p.text.grammar.compiler import compile_language

        return compile_language(language)

    # With the layout in the key, a program that was stored for another extension is not used.
    layout_checksum = zlib.crc32(repr(grammar_layout()).encode())
    return prebuilt(language.code, f"grammar {layout_checksum}", compile_now)


def add_user_forms(
    program: Program, script: Script, abbreviations: Mapping[str, str], listed: Mapping[str, int]
) -> GazetteerTables:
    """Return a program's gazetteers with a user's forms in them.

    `listed` has the entries of a lexicon that are not plain words, with their readings' offsets.
    """
    if not abbreviations and not listed:
        return program.gazetteer
    from sinhala_g2p.text.grammar.gazetteer import Form, GazetteerBuilder

    builder = GazetteerBuilder.unpack(program.packed_gazetteer_builder)
    for written, spoken in abbreviations.items():
        builder.add_form(script, Form("Own", written, spoken))
    for written, offset in listed.items():
        builder.add_form(script, Form("Listed", written, reading=offset))
    return builder.build()
