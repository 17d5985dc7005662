"""Shows how a text was read: the words that the pronouncer got, and the rules that matched."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from sinhala_g2p._native.text import Derivation, Derivations, Engine, Grammar, RowViews, Scanner
from sinhala_g2p.text.grammar.program import GazetteerTables, Program
from sinhala_g2p.words.pronouncer import Pronouncer

_INDENT = "  "


class TracedRow(NamedTuple):
    """A word or a mark of the table. An expression has one for each word that it is read as."""

    key: str  # What the pronouncer knows it by.
    has_phonemes: bool
    reading: int  # The offset of the reading that the grammar gave it, or 0.
    rule: str  # The location and the text of the grammar rule that made or last changed it, if any.


class Tracer:
    """Reads texts as an engine does, and reports on the reading. It takes the engine's parts."""

    def __init__(
        self,
        engine: Engine,
        scanner: Scanner,
        program: Program,
        gazetteer: GazetteerTables,
        pronouncer: Pronouncer,
    ) -> None:
        self._engine = engine
        self._scanner = scanner
        self._program = program
        self._gazetteer = gazetteer
        self._pronouncer = pronouncer
        self._listed_keys = {offset: key for key, offset in pronouncer.non_words.items()}

    def rows(self, text: str) -> list[TracedRow]:
        return [
            TracedRow(
                key=self._key(view.text, view.reading),
                has_phonemes=view.has_phonemes,
                reading=view.reading,
                rule=self._cite_rule(view.rule - 1) if view.rule else "",
            )
            for view in self._engine.read(RowViews(), text)
        ]

    def describe_derivations(self, text: str) -> list[str]:
        """Return a line for each rule that matched a part of an item, indented as a tree.

        A line has the rule's phrase, the input that it took, its location and its text.
        """
        derivations = self._recording_engine.read(Derivations(), text)
        return [line for derivation in derivations for line in self._describe(derivation, depth=0)]

    @cached_property
    def _recording_engine(self) -> Engine:
        """A second engine that notes the rules of each item, so that the first one never has to."""
        readings = self._pronouncer.chosen
        grammar = Grammar(self._program, self._gazetteer, readings, records_derivations=True)
        return Engine(self._scanner, grammar)

    def _describe(self, derivation: Derivation, depth: int) -> Iterator[str]:
        phrase = self._program.describe_rule(derivation.rule).phrase
        taken = f"“{derivation.text}”" if derivation.text else "nothing"
        yield f"{_INDENT * depth}{phrase} took {taken} by {self._cite_rule(derivation.rule)}"
        for child in derivation.children:
            yield from self._describe(child, depth + 1)

    def _cite_rule(self, index: int) -> str:
        description = self._program.describe_rule(index)
        return f"{description.location}: {description.text}"

    def _key(self, text: str, reading: int) -> str:
        """Return the lexicon's own spelling of a row that it lists, or else the row's text."""
        if reading in self._listed_keys:
            return self._listed_keys[reading]
        return text.lower() if text.lower() in self._pronouncer.non_words else text
