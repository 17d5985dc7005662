"""Explains each spoken word of a text in its context, for the library, the command and the page."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sinhala_g2p.results import Step
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.text.tracing import TracedItem
from sinhala_g2p.words.explanations import SpokenWord, WordExplainer

_TEXT_TITLE = "The text is read as words"
# By an item's kind. Any other kind has `_TEXT_TITLE`.
_WORDING_TITLES = {
    "listed": "Your lexicon gives the words that are said",
    "abbreviation": "An abbreviation is read in full",
    "letters": "Letters are read by their names",
    "address": "An address is read out",
    "symbol": "A symbol is read as words",
    "number": "A number is read as words",
    "ordinal": "An ordinal number is read as words",
    "date": "A date is read as words",
    "time": "A time is read as words",
    "timestamp": "A time is read as words",
    "digits": "Digits are read out",
    "money": "An amount of money is read as words",
    "percent": "A percentage is read as words",
    "measure": "A measurement is read as words",
}
_NONCHARACTERS = re.compile("[\ufdd0-\ufdef]")  # They stand around the content of a `say-as`.


class ExplainedItem(NamedTuple):
    """The steps for an item that has spoken words."""

    wording: Step | None  # From its text to its words, if it is read as other words.
    words: list[tuple[Step, ...]]  # For each spoken word, from its letters to its pronunciation.

    @property
    def steps(self) -> list[Step]:
        """Return all the steps in order."""
        first = [self.wording] if self.wording else []
        return first + [step for steps in self.words for step in steps]


def explain_items(reader: Reader, text: str) -> list[ExplainedItem]:
    """Explain those items of `reader.analyze(text)` that have spoken words, in the same order."""
    visible = reader.render_text(text) if reader.settings.markup else text
    return list(_explain(reader, reader.tracer.items(visible)))


def explain_text(reader: Reader, text: str) -> list[Step]:
    """Return the steps for all the items of a plain text.

    If it is read as other words, the first step has all of those, and the rules of every item.
    """
    items = reader.tracer.items(text)
    steps = [step for item in _explain(reader, items) for step in item.steps]
    spoken = tuple(word.key for item in items for word in item.words)
    is_one_expression = len(items) == 1 and items[0].is_reworded
    if spoken and spoken != (text,) and not is_one_expression:
        trees = tuple(line for item in items for line in item.derivation)
        steps.insert(0, Step(_TEXT_TITLE, (text,), spoken, trees))
    return steps


def _explain(reader: Reader, items: list[TracedItem]) -> Iterator[ExplainedItem]:
    explainer = WordExplainer(reader.pronouncer)

    @cache  # A long text repeats most of its words.
    def explain_word(word: SpokenWord) -> tuple[Step, ...]:
        return tuple(Step(*change) for change in explainer.explain(word))

    for item in items:
        if item.words:
            wording = _explain_wording(item) if item.is_reworded else None
            yield ExplainedItem(wording, [explain_word(word) for word in item.words])


def _explain_wording(item: TracedItem) -> Step:
    return Step(
        _WORDING_TITLES.get(item.kind, _TEXT_TITLE),
        (_NONCHARACTERS.sub("", item.text),),
        tuple(word.key for word in item.words),
        tuple(item.derivation),
    )
