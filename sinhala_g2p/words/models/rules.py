"""Written rules: reading their files, and running them as a model."""

import os
import unicodedata
from array import array
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from sinhala_g2p._native.rules import Cascade, Stage
from sinhala_g2p.files.loading import MEBIBYTE, FileLoader
from sinhala_g2p.rules.syntax import Alphabet, RuleSet, RuleTables
from sinhala_g2p.words.language import Language, is_vowel
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.phoneset import LINK, MARKS
from sinhala_g2p.words.prebuilt import prebuilt

if TYPE_CHECKING:
    from sinhala_g2p.rules.clauses import Rule, Symbols
    from sinhala_g2p.rules.interpreter import Interpreter

LARGEST_RULE_FILE = MEBIBYTE


class OwnRuleSet(RuleSet):
    """A language's own rules as the build stores them, without their words and stems.

    Their clauses would be slow to load, and stay packed until they are compiled or explained.
    """

    def __init__(self, parsed: RuleSet, code: str, name: str) -> None:
        import pickle

        self.origin, self.words, self.stems = (code, name), [], []
        self._packed, self._written = pickle.dumps(parsed.rules), parsed.written

    @cached_property
    def rules(self) -> list["Rule"]:  # type: ignore[override]
        import pickle

        return list(pickle.loads(self._packed))

    @property
    def written(self) -> set[str]:
        return self._written


class Rules:
    """Rules that are compiled for speed, and interpreted to be explained."""

    def __init__(self, rules: RuleSet, alphabet: Alphabet) -> None:
        self._rule_set = rules
        self._alphabet = alphabet
        code, name = rules.origin or ("", "")
        tables = prebuilt(code, " ".join([name, *alphabet.names]), self._compile)
        self.stage: Stage = Cascade(*tables)

    def _compile(self) -> tuple[list[RuleTables], "array[int]"]:
        if not self._rule_set.rules:
            return [], array("Q")
        from sinhala_g2p.rules.compiler import compile_rules

        return compile_rules(self._rule_set.rules, self._alphabet)

    @cached_property
    def interpreter(self) -> "Interpreter":
        from sinhala_g2p.rules.interpreter import Interpreter

        return Interpreter(self._rule_set.rules, self._alphabet)

    def run(self, word: str) -> str:
        return self.stage.run(word, len(self._alphabet))

    def explain(self, word: str) -> Iterator[Change]:
        for rule, clauses, before, after in self.interpreter.trace(word):
            # A clause without a context, as in a letter map, explains itself.
            telling = [c for c in clauses if not c.keeps and (c.left or c.right or not clauses[1:])]
            reasons = tuple(f"{os.path.basename(c.place)}: {c.text}" for c in telling)
            yield Change(
                rule.name, self._alphabet.decode(before), self._alphabet.decode(after), reasons
            )

    def readings(self, word: str, most: int) -> list[tuple[str, float]]:
        return [(self.run(word), 1.0)]


class RuleModel:
    source = "rules"

    def __init__(self, language: Language, rules: RuleSet, *, is_ours: bool) -> None:
        self.language = language
        self.exceptions = rules
        self.symbols = rules.written
        self.phonemes = set() if is_ours else self.symbols - set(language.script.letters)

    def bind(self, alphabet: Alphabet) -> Rules:
        return Rules(self.exceptions, alphabet)


def read_rules(
    path: str, language: Language, files: FileLoader, classes: Mapping[str, "Symbols"] | None = None
) -> RuleSet:
    """An `include` is sought beside the file that has it, and then among the language's files."""
    from sinhala_g2p.rules.parser import Parser

    ours = files if path.startswith(language.path()) else FileLoader()

    def text(name: str) -> str:
        reader = ours if name.startswith(language.path()) else files
        return reader.text(name, LARGEST_RULE_FILE)

    def include(name: str, including: str) -> tuple[str, str]:
        beside, shipped = os.path.join(os.path.dirname(including), name), language.path(name)
        found = shipped if not files.exists(beside) and os.path.exists(shipped) else beside
        return found, text(found)

    known = [*language.phonemes, *language.aspirates]
    known += [symbol for members in (classes or {}).values() for symbol in members]
    return Parser(include, language.script.letters, known, classes).parse(path, text(path))


def read_own_rules(name: str, language: Language, inventory: Collection[str]) -> RuleSet:
    """One of a language's files that can be absent, and that knows classes of the phonemes."""
    path = language.path(name)
    if not os.path.isfile(path):
        return RuleSet()
    key = " ".join([name, *inventory])

    def read() -> RuleSet:
        parsed = _read_with_classes(path, language, inventory)
        return OwnRuleSet(parsed, language.code, f"compiled {key}")

    return prebuilt(language.code, key, read)


def _read_with_classes(path: str, language: Language, inventory: Collection[str]) -> RuleSet:
    aliases = language.mapping("aliases")
    vowels = frozenset(phoneme for phoneme in inventory if is_vowel(aliases.get(phoneme, phoneme)))
    classes = {
        "V": vowels,
        "C": frozenset(inventory) - vowels,
        "Long": frozenset(vowel for vowel in vowels if "ː" in vowel),
        "Link": frozenset(LINK),
        "Prosody": frozenset(MARKS),
    }
    return read_rules(path, language, FileLoader(), classes)


def spelling_rules(language: Language) -> RuleSet:
    if language.code:
        return read_own_rules("spelling.rules", language, ())
    from sinhala_g2p.rules.clauses import Clause, Rule

    clauses = []
    letters = language.script.letters
    for letter in sorted(set(letters.values())):
        parts = [letters.get(part, letter) for part in unicodedata.normalize("NFD", letter)]
        if parts != [letter]:
            clauses.append(
                Clause(tuple(map(frozenset, parts)), (letter,), (), (), "Unicode", letter)
            )
    clauses.sort(key=lambda clause: -len(clause.target))
    return RuleSet([Rule("A letter typed in parts", clauses)] if clauses else [])
