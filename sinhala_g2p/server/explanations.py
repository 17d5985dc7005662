"""The steps behind each spoken word, as the JSON route gives them."""

from collections.abc import Iterable
from typing import Any

from sinhala_g2p.results import Step
from sinhala_g2p.text.explanations import explain_items
from sinhala_g2p.text.reader import Reader


def add_steps(items: Iterable[dict[str, Any]], reader: Reader, text: str) -> None:
    """Give each JSON item that a reader made of a text its `steps`: a list for each spoken word.

    Every word of an expression starts with the step that words the expression, since the page
    opens each word's row by itself.
    """
    explanations = iter(explain_items(reader, text))
    for item in items:
        item["steps"] = []
        if item["words"]:
            wording, words = next(explanations)
            first = [wording] if wording else []
            item["steps"] = [[_step_as_json(step) for step in (*first, *own)] for own in words]


def _step_as_json(step: Step) -> dict[str, object]:
    return {"rule": step.rule, "before": step.before, "after": step.after, "reasons": step.reasons}
