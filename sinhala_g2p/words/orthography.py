"""Loads a spelling, which says how `normalize` and the other outputs write a spoken word.

Every spelling but `written` starts from the letters that a word is said as. For a word of the
language, those are its repaired and respelt letters. For any other, such as an English one, the
language's `from-phonemes.rules` give them. The spelling's own files, both optional, are in the
language's folder `spellings/`:

    NAME.rules   changes the letters, as by writing out the inherent vowel
    NAME.tsv     says how each letter or mark is written

The table's row `@marks` lists the only marks that may be written.
"""

import os
from typing import TYPE_CHECKING

from sinhala_g2p._native import words as native
from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.characters import PAUSES, STOPS
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.models.rule_files import read_language_rules
from sinhala_g2p.words.models.rules import CompiledRules
from sinhala_g2p.words.settings import WRITTEN

if TYPE_CHECKING:
    from sinhala_g2p.words.pronouncer import Pronouncer

STANDARD = "standard"  # Every language has it, with or without files.
_FOLDER = "spellings"
_FROM_PHONEMES = "from-phonemes.rules"
_MARKS_ROW = "@marks"
_DOTTED_CIRCLE = "◌"  # A table shows a sign on it.
_NOTHING = "∅"


def spelling_names(language: Language) -> list[str]:
    """Return the names of a language's spellings, with the default first."""
    folder = language.path(_FOLDER)
    files = os.listdir(folder) if os.path.isdir(folder) else []
    tables = sorted(name.removesuffix(".tsv") for name in files if name.endswith(".tsv"))
    return list(dict.fromkeys([WRITTEN, STANDARD, *tables]))


def load_orthography(name: str, pronouncer: "Pronouncer") -> native.Orthography:
    """Return what writes words in a spelling other than `written`."""
    language = pronouncer.language
    if name not in (names := spelling_names(language)):
        raise G2PError(f"spelling is {name!r}; for {language.name} choose {', '.join(names)}")

    def compile_rules(file_name: str) -> CompiledRules:
        rules = read_language_rules(file_name, language, pronouncer.inventory)
        return CompiledRules(rules, pronouncer.alphabet)

    table = {
        key.removeprefix(_DOTTED_CIRCLE): "" if text == _NOTHING else text
        for key, text in language.rows(os.path.join(_FOLDER, f"{name}.tsv"), columns=2)
    }
    # The first two symbols are those that a notation writes before and after each word.
    texts = ["", "", *(table.get(letter, letter) for letter in pronouncer.alphabet.names[2:])]
    stage = compile_rules(os.path.join(_FOLDER, f"{name}.rules")).stage
    has_phoneme_rules = os.path.exists(language.path(_FROM_PHONEMES))
    return native.Orthography(
        pronouncer=pronouncer.native,
        from_phonemes=compile_rules(_FROM_PHONEMES).stage if has_phoneme_rules else None,
        notation=native.Notation(stage, texts, [""] * len(texts)),
        marks=_compile_marks(table) if _MARKS_ROW in table else None,
    )


def _compile_marks(table: dict[str, str]) -> native.Trie:
    """Return the mark that is written for each. Other stops and pauses get the plainest."""
    allowed = table[_MARKS_ROW]
    replacements = dict.fromkeys(PAUSES, ",") | dict.fromkeys(STOPS, ".")
    replacements |= {mark: mark for mark in allowed} | table
    written = set(allowed)
    return native.Trie({mark: ord(new) for mark, new in replacements.items() if new in written}, {})
