"""A model turns a word's repaired letters into phonemes."""

import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from sinhala_g2p._automaton import Stage
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import MEBIBYTE, Files
from sinhala_g2p.language import Language, load_language
from sinhala_g2p.results import Step
from sinhala_g2p.rules.compiler import compile_rules
from sinhala_g2p.rules.parser import Parser
from sinhala_g2p.rules.syntax import Alphabet, RuleSet, Symbols

if TYPE_CHECKING:
    from sinhala_g2p.rules.interpreter import Interpreter

LARGEST_RULE_FILE = MEBIBYTE


class Converter(Protocol):
    """A model that is bound to an alphabet. Words are strings of symbols."""

    stage: Stage

    def explain(self, word: str) -> Iterator[Step]: ...

    def readings(self, word: str, most: int) -> list[tuple[str, float]]:
        """The likeliest outputs, best first, each with its probability."""


class Model(Protocol):
    source: str
    language: Language
    exceptions: RuleSet

    @property
    def symbols(self) -> set[str]:
        """All that a word can hold while the model works on it."""

    @property
    def phonemes(self) -> set[str]:
        """What it can write that the language does not list."""

    def bind(self, alphabet: Alphabet) -> Converter: ...


class Rules:
    """Rules that are compiled for speed, and interpreted to be explained."""

    def __init__(self, rules: RuleSet, alphabet: Alphabet) -> None:
        self._rules = rules.rules
        self._alphabet = alphabet
        self.stage: Stage = compile_rules(rules.rules, alphabet)

    @cached_property
    def interpreter(self) -> "Interpreter":
        from sinhala_g2p.rules.interpreter import Interpreter

        return Interpreter(self._rules, self._alphabet)

    def run(self, word: str) -> str:
        return self.stage.run(word, len(self._alphabet))

    def explain(self, word: str) -> Iterator[Step]:
        for rule, clauses, before, after in self.interpreter.trace(word):
            reasons = tuple(f"{os.path.basename(c.place)}: {c.text}" for c in clauses)
            yield Step(rule.name, *map(self._alphabet.decode, (before, after)), reasons)

    def readings(self, word: str, most: int) -> list[tuple[str, float]]:
        return [(self.run(word), 1.0)]


class RuleModel:
    source = "rules"

    def __init__(self, language: Language, rules: RuleSet, *, is_ours: bool) -> None:
        self.language = language
        self.exceptions = rules
        self.symbols = rules.written
        self.phonemes = set() if is_ours else self.symbols - set(language.script.letters)

    def bind(self, alphabet: Alphabet) -> Converter:
        return Rules(self.exceptions, alphabet)


def read_rules(
    path: str, language: Language, files: Files, classes: Mapping[str, Symbols] | None = None
) -> RuleSet:
    """An `include` is sought beside the file that has it, and then among the language's files."""
    ours = Files()

    def text(name: str) -> str:
        reader = ours if name.startswith(language.path()) else files
        return reader.text(name, LARGEST_RULE_FILE)

    def include(name: str, including: str) -> tuple[str, str]:
        beside, shipped = os.path.join(os.path.dirname(including), name), language.path(name)
        found = shipped if not files.exists(beside) and os.path.exists(shipped) else beside
        return found, text(found)

    phonemes = [*language.phonemes, *language.aspirates, *frozenset().union(*(classes or {}).values())]
    return Parser(include, language.script.letters, phonemes, classes).parse(path, text(path))


def load_model(name: str, lang: str, files: Files) -> Model:
    language = load_language(lang)
    shipped = language.mapping("models")
    if name not in shipped and not files.exists(name):
        raise G2PError(f"{name}: no such file, and not a model of {lang}: {', '.join(shipped)}")
    if name in shipped:
        rules = read_rules(language.path(shipped[name]), language, Files())
        return RuleModel(language, rules, is_ours=True)
    files.read(name, LARGEST_RULE_FILE)
    return RuleModel(language, read_rules(name, language, files), is_ours=False)
