"""Shows how a text was read: the words that the pronouncer got, and the rules that matched."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from sinhala_g2p._native.text import (
    Derivation,
    Derivations,
    Engine,
    Grammar,
    Output,
    ReadingChoice,
    RenderedText,
    RowView,
    RowViews,
    Scanner,
)
from sinhala_g2p.text.grammar.program import GazetteerTables, Program
from sinhala_g2p.text.kinds import KINDS
from sinhala_g2p.words.explanations import Choice, SpokenWord
from sinhala_g2p.words.pronouncer import Pronouncer

_INDENT = "  "

_Result = TypeVar("_Result")


class TracedRow(NamedTuple):
    """A word or a mark of the table. An expression has one for each word that it is read as."""

    key: str  # What the pronouncer knows it by.
    has_phonemes: bool


class TracedItem(NamedTuple):
    """An item of the table, with what the grammar did to it."""

    text: str  # Without any markup.
    kind: str  # One of `KINDS`.
    is_reworded: bool  # Whether it is read as something other than its own text.
    words: list[SpokenWord]
    # A line for each rule that matched a part of it, indented as a tree. A line has the rule's
    # phrase, the input that it took, its location and its text.
    derivation: list[str]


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
        self._row_views = RowViews(pronouncer.native)
        self._listed_keys = {offset: key for key, offset in pronouncer.non_words.items()}

    def rows(self, text: str) -> list[TracedRow]:
        views = self._engine.read(self._row_views, text)
        return [TracedRow(self._key(view), view.has_phonemes) for view in views]

    def items(self, text: str | RenderedText) -> list[TracedItem]:
        """Return the items of a plain or a rendered text, with its line breaks among them."""
        views = _read(self._engine, self._row_views, text)
        derivations, choices = _read(self._recording_engine, Derivations(), text)
        pending_derivations = deque(derivations)
        pending_choices = deque(choices)
        items: list[TracedItem] = []
        for index, view in enumerate(views):
            if view.item_text is not None:
                tree: list[str] = []
                while pending_derivations and pending_derivations[0].start < view.item_end:
                    tree += self._describe(pending_derivations.popleft(), depth=0)
                has_more_rows = index + 1 < len(views) and views[index + 1].item_text is None
                is_reworded = has_more_rows or view.text != view.item_text
                items.append(TracedItem(view.item_text, KINDS[view.kind], is_reworded, [], tree))
            # Each choice left its rule in one row, and both lists are in text order.
            choice = None
            if pending_choices and pending_choices[0].rule == view.rule - 1:
                choice = self._describe_choice(pending_choices.popleft())
            if view.has_phonemes:
                items[-1].words.append(self._spoken_word(views, index, choice))
        return items

    @cached_property
    def _recording_engine(self) -> Engine:
        """A second engine that notes the rules of each item, so that the first one never has to."""
        readings = self._pronouncer.chosen
        grammar = Grammar(self._program, self._gazetteer, readings, records_derivations=True)
        return Engine(self._scanner, grammar)

    def _spoken_word(
        self, views: Sequence[RowView], index: int, choice: Choice | None
    ) -> SpokenWord:
        view = views[index]
        return SpokenWord(
            key=self._key(view),
            symbols=view.symbols,
            is_given=view.is_given,
            reading=view.reading,
            choice=choice,
            joined_before=views[index - 1].text if view.joins_previous else "",
            joined_after=views[index + 1].text if view.joins_next else "",
        )

    def _describe(self, derivation: Derivation, depth: int) -> Iterator[str]:
        phrase = self._program.describe_rule(derivation.rule).phrase
        taken = f"“{derivation.text}”" if derivation.text else "nothing"
        yield f"{_INDENT * depth}{phrase} took {taken} by {self._cite_rule(derivation.rule)}"
        for child in derivation.children:
            yield from self._describe(child, depth + 1)

    def _describe_choice(self, choice: ReadingChoice) -> Choice:
        return Choice(self._cite_rule(choice.rule), choice.before, choice.after)

    def _cite_rule(self, index: int) -> str:
        description = self._program.describe_rule(index)
        return f"{description.location}: {description.text}"

    def _key(self, view: RowView) -> str:
        """Return the lexicon's own spelling of a row that it lists, or else the row's text."""
        if view.reading in self._listed_keys:
            return self._listed_keys[view.reading]
        lowered = view.text.lower()
        return lowered if lowered in self._pronouncer.non_words else view.text


def _read(engine: Engine, output: "Output[_Result]", text: str | RenderedText) -> _Result:
    if isinstance(text, RenderedText):
        return engine.read_rendered(output, text)
    return engine.read(output, text)
