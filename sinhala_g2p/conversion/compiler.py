"""Compiles a font's glyphs and rules, or the rules for drawn order, to a `Transcoder`'s tables."""

import os
import string
from array import array
from collections.abc import Collection

from sinhala_g2p._native.words import ROLE_CODES, TRANSCODER_TABLE_SIZE
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import (
    LANGUAGES,
    characters_of_every_language,
    read_text,
    settings_by_language,
)
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.clauses import Clause, Rule
from sinhala_g2p.rules.compiler import compile_rules
from sinhala_g2p.rules.parser import RuleParser
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.rules.tables import RuleTables

# The symbols, roles and code points that `transcoder.pxd.pxi` describes, and the compiled rules. It
# is a plain tuple so that loading it from the prebuilt tables does not import this module.
TranscoderTables = tuple[
    "array[int]", "array[int]", "array[int]", tuple[list[RuleTables], "array[int]"]
]

# Beside the letters, rules can match these characters where no glyph has taken their place.
_MATCHED_CHARACTERS = string.digits + "-“"
_WRITTEN_PUNCTUATION = ".,:;/"  # Rules can also write these.


def compile_font(glyphs: dict[str, str], base_path: str, code: str) -> TranscoderTables:
    """Compile a legacy font.

    Args:
        glyphs: What each sequence of the font's characters draws.
        base_path: The path of the font's files, less their suffixes.
        code: The font's language.
    """
    typed_characters = "".join(glyphs)
    for character in typed_characters:
        if ord(character) >= TRANSCODER_TABLE_SIZE:
            limit = f"U+{TRANSCODER_TABLE_SIZE:04X}"
            raise G2PError(
                f"{base_path}.tsv: a glyph is typed as {character!r}, which is not below {limit}"
            )
    # A glyph needs a symbol of its own, because rules can write its character too: in FM Abhaya a
    # full stop draws ග, and an apostrophe draws a full stop.
    glyph_symbols = {character: f"glyph {character}" for character in typed_characters}
    written = _base_symbols().union(*glyphs.values())
    rules = [_make_glyph_rule(glyphs, glyph_symbols, f"{base_path}.tsv")]
    rules += _read_rules(f"{base_path}.rules", code, written)

    roles = {letter: "converted" for letter in _letters() if letter.isalpha()}
    roles |= dict.fromkeys(typed_characters, "convertible")
    return _make_tables(rules, written, glyph_symbols, roles)


def compile_drawn_order() -> TranscoderTables:
    """Compile the `drawn.rules` of all the languages, which apply one after another."""
    written = _base_symbols()
    rules = []
    for code in settings_by_language():
        rules += _read_rules(os.path.join(LANGUAGES, code, "drawn.rules"), code, written)
    signs = characters_of_every_language("drawn_first")
    signs += characters_of_every_language("drawn_around")
    return _make_tables(rules, written, {}, dict.fromkeys(signs, "convertible"))


def _letters() -> str:
    return characters_of_every_language("letters")


def _base_symbols() -> set[str]:
    """Return the symbols that the rules of every source may use."""
    return set(_letters() + _MATCHED_CHARACTERS + _WRITTEN_PUNCTUATION)


def _make_glyph_rule(glyphs: dict[str, str], glyph_symbols: dict[str, str], path: str) -> Rule:
    """Return the rule that replaces each sequence of glyphs with what it draws, longest first."""
    clauses = []
    for typed in sorted(glyphs, key=len, reverse=True):
        target = tuple(frozenset([glyph_symbols[character]]) for character in typed)
        no_context = ()
        clauses.append(Clause(target, tuple(glyphs[typed]), no_context, no_context, path, typed))
    return Rule("Glyphs", clauses)


def _read_rules(path: str, code: str, symbols: Collection[str]) -> list[Rule]:
    """Return the rules of a file, or none if it is absent.

    An included file is sought beside the one that includes it, and then in the language's folder.
    """
    if not os.path.exists(path):
        return []

    def include(name: str, including_path: str) -> tuple[str, str]:
        included_path = os.path.join(os.path.dirname(including_path), name)
        if not os.path.exists(included_path):
            included_path = os.path.join(LANGUAGES, code, name)
        return included_path, read_text(included_path)

    return RuleParser(include, symbols).parse(path, read_text(path)).rules


def _make_tables(
    rules: list[Rule], written: set[str], glyph_symbols: dict[str, str], roles: dict[str, str]
) -> TranscoderTables:
    """Number the symbols, and compile the rules and the tables by code point."""
    input_symbols = {character: character for character in _letters() + _MATCHED_CHARACTERS}
    input_symbols |= glyph_symbols
    outputs = RuleSet(rules).output_symbols
    alphabet = Alphabet([*written, *outputs, *input_symbols.values()])

    symbol_table = _tabulate({c: alphabet.numbers[name] for c, name in input_symbols.items()})
    role_table = _tabulate({character: ROLE_CODES[role] for character, role in roles.items()})
    # A name ends in its character, so a glyph that no rule has replaced is written as it was typed.
    code_points = array("I", [ord(name[-1]) if name else 0 for name in alphabet.names])
    return symbol_table, role_table, code_points, compile_rules(rules, alphabet)


def _tabulate(values: dict[str, int]) -> "array[int]":
    """Return a table by code point, with 0 for the characters that have no value."""
    table = array("H", [0]) * TRANSCODER_TABLE_SIZE
    for character, value in values.items():
        if ord(character) < TRANSCODER_TABLE_SIZE:
            table[ord(character)] = value
    return table
