"""What every kind of model offers."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from sinhala_g2p._native.rules import Stage
from sinhala_g2p.rules.syntax import Alphabet, RuleSet
from sinhala_g2p.words.language import Language


class Change(NamedTuple):
    """What users see as a `Step`, which would be slow to import."""

    rule: str
    before: tuple[str, ...]
    after: tuple[str, ...]
    reasons: tuple[str, ...] = ()


class Converter(Protocol):
    """A model that is bound to an alphabet. Words are strings of symbols."""

    stage: Stage

    def explain(self, word: str) -> Iterator[Change]: ...

    def readings(self, word: str, most: int) -> list[tuple[str, float]]:
        """The likeliest outputs, best first, each with its probability."""


class Model(Protocol):
    source: str
    language: Language
    exceptions: RuleSet
    symbols: set[str]  # All that a word can hold while the model works on it.
    phonemes: set[str]  # What it can write, beyond those that the language lists.

    def bind(self, alphabet: Alphabet) -> Converter: ...
