"""Finds and reads rule files: a user's, and those in a language's folder.

The parser is imported only when a file must be parsed, since prebuilt rules start without it.
"""

import os
import pickle
import unicodedata
from collections.abc import Collection, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from sinhala_g2p.files.loading import MEBIBYTE, FileLoader
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.words.ipa import is_vowel
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.phoneset import LINK, MARKS
from sinhala_g2p.words.prebuilt import prebuilt

if TYPE_CHECKING:
    from sinhala_g2p.rules.clauses import Rule, SymbolSet

MAX_RULE_FILE_SIZE = MEBIBYTE


class PrebuiltRuleSet(RuleSet):
    """A language's rules as the build stores them, without their words and stems.

    The compiled tables are stored too, so the clauses are seldom needed. They would be slow to
    load, and stay pickled until something compiles or explains them.
    """

    def __init__(self, parsed: RuleSet, code: str, name: str) -> None:
        self.origin = (code, name)
        self.words = []
        self.stems = []
        self._pickled_rules = pickle.dumps(parsed.rules)
        self._output_symbols = parsed.output_symbols

    @cached_property
    def rules(self) -> list["Rule"]:  # type: ignore[override]
        return list(pickle.loads(self._pickled_rules))

    @property
    def output_symbols(self) -> set[str]:
        return self._output_symbols


def read_rules(
    path: str,
    language: Language,
    files: FileLoader,
    classes: Mapping[str, "SymbolSet"] | None = None,
) -> RuleSet:
    """Parse a rule file, in which some `classes` may be defined already.

    An included file is sought beside the file that includes it, and then in the language's folder.
    """
    from sinhala_g2p.rules.parser import RuleParser

    # A saved phonemizer holds copies of all that `files` has read. The language's files that a
    # user's rules include are not the user's, so another loader reads those.
    language_files = files if path.startswith(language.path()) else FileLoader()

    def read_text(file_path: str) -> str:
        loader = language_files if file_path.startswith(language.path()) else files
        return loader.text(file_path, MAX_RULE_FILE_SIZE)

    def resolve_include(name: str, including_path: str) -> tuple[str, str]:
        found = os.path.join(os.path.dirname(including_path), name)
        if not files.exists(found) and os.path.exists(language.path(name)):
            found = language.path(name)
        return found, read_text(found)

    phonemes = [*language.phonemes, *language.aspirates]
    for members in (classes or {}).values():
        phonemes += members
    parser = RuleParser(resolve_include, language.script.letters, phonemes, classes)
    return parser.parse(path, read_text(path))


def read_language_rules(name: str, language: Language, inventory: Collection[str]) -> RuleSet:
    """Return the rules of a file in a language's folder, or no rules if it has no such file.

    The file can use the classes that `_phoneme_classes` makes of the `inventory` of phonemes.
    """
    path = language.path(name)
    if not os.path.isfile(path):
        return RuleSet()
    key = " ".join([name, *inventory])

    def parse() -> RuleSet:
        parsed = read_rules(path, language, FileLoader(), _phoneme_classes(language, inventory))
        return PrebuiltRuleSet(parsed, language.code, f"compiled {key}")

    return prebuilt(language.code, key, parse)


def _phoneme_classes(language: Language, inventory: Collection[str]) -> dict[str, "SymbolSet"]:
    """Return the classes that a language's rules for phonemes can use without defining them."""
    aliases = language.mapping("aliases")
    vowels = frozenset(phoneme for phoneme in inventory if is_vowel(aliases.get(phoneme, phoneme)))
    return {
        "V": vowels,
        "C": frozenset(inventory) - vowels,
        "Long": frozenset(vowel for vowel in vowels if "ː" in vowel),
        "Link": frozenset(LINK),  # Stands at an edge where the word joins its neighbour.
        "Prosody": frozenset(MARKS),  # The marks of syllables and stress.
    }


def spelling_rules(language: Language) -> RuleSet:
    """Return the rules that repair a word's spelling before a model sees it."""
    if language.code:
        return read_language_rules("spelling.rules", language, ())
    return _unicode_composition_rules(language)


def _unicode_composition_rules(language: Language) -> RuleSet:
    """Return a rule that composes each letter of a language that is typed as a base and accents."""
    from sinhala_g2p.rules.clauses import Clause, Rule

    letters = language.script.letters
    clauses = []
    for letter in sorted(set(letters.values())):
        parts = [letters.get(part, letter) for part in unicodedata.normalize("NFD", letter)]
        if parts != [letter]:
            target = tuple(frozenset([part]) for part in parts)
            clauses.append(Clause(target, (letter,), (), (), location="Unicode", text=letter))
    if not clauses:
        return RuleSet()
    clauses.sort(key=lambda clause: -len(clause.target))
    return RuleSet([Rule("A letter typed in parts is put together", clauses)])
