"""Declares what every kind of model offers."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from sinhala_g2p._native.rules import Stage
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.words.language import Language


class Change(NamedTuple):
    """One step of an explanation. Users get it as a `Step`, whose module is slow to import."""

    rule: str  # The step's title.
    before: tuple[str, ...]
    after: tuple[str, ...]
    reasons: tuple[str, ...] = ()  # The clauses that applied, or the contexts that decided.


class Converter(Protocol):
    """A model that is compiled for one alphabet. It takes and gives words encoded in that."""

    stage: Stage  # Gives a word's best reading, in the extension.

    def explain(self, word: str) -> Iterator[Change]:
        """Yield the steps that lead from a word's letters to its best reading."""

    def readings(self, word: str, limit: int) -> list[tuple[str, float]]:
        """Return up to `limit` readings of a word, best first, each with its probability."""


class Model(Protocol):
    """A model as it is loaded, before the alphabet is known."""

    source: str  # What `Pronunciation.source` says of its readings: "rules" or "model".
    language: Language
    exceptions: RuleSet  # Its words and stems override what the model would say.
    symbols: set[str]  # The symbols that it can put into a word, even for a time.
    phonemes: set[str]  # The phonemes that it can give, beyond those that the language lists.

    def bind(self, alphabet: Alphabet) -> Converter:
        """Compile the model for an alphabet that has its symbols and the language's letters."""
