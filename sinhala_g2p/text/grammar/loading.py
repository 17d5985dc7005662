"""Gets a language's compiled grammar.

The compiler is imported only when it is needed, which it is not at an ordinary start.
"""

import zlib

from sinhala_g2p._native.text import grammar_layout
from sinhala_g2p.text.grammar.program import Program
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
