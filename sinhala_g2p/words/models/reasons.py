"""Puts the decisions of a learned model into words, for `explain`."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from sinhala_g2p._native.words import SCORE_PER_NAT
from sinhala_g2p.rules.tables import IntArray
from sinhala_g2p.words.models.contexts import EDGE_LABEL, Choices, Phonemes, View

MAX_CONTEXTS_SHOWN = 3
UNITS_SHOWN_BEFORE = 3
UNITS_SHOWN_AFTER = 2
TRANSITIONS_NAME = "the neighbouring choices"  # Listed among the contexts, for the transitions.


def describe_unit(units: Sequence[str], position: int) -> str:
    """Return a unit in brackets among its neighbours, as in `කə[ර]ə`."""
    before = units[max(0, position - UNITS_SHOWN_BEFORE) : position]
    after = units[position + 1 : position + 1 + UNITS_SHOWN_AFTER]
    return f"{''.join(before)}[{units[position]}]{''.join(after)}"


def describe_phonemes(phonemes: Phonemes) -> str:
    """Return some phonemes with spaces between them, or ∅ if there are none."""
    return " ".join(phonemes) or "∅"


def describe_weighted_decisions(
    choices: Choices,
    views: Sequence[View],
    transitions: IntArray,
    units: Sequence[str],
    path: Sequence[int],
    scores: Sequence[Sequence[int]],
) -> Iterator[str]:
    """Yield for each decision in a word its lead over the runner-up, and what gave that lead.

    `path` has the index of each unit's choice, and `scores` the scores of all of its choices.
    """
    weights = _weights_by_context(views, units)
    positions = [position for position, unit in enumerate(units) if unit in choices.first_label]
    decided = [choices.first_label[units[position]] + path[position] for position in positions]
    labels = [EDGE_LABEL, *decided, EDGE_LABEL]
    for index, position in enumerate(positions):
        previous, chosen, following = labels[index : index + 3]
        first_label = choices.first_label[units[position]]
        totals = {}
        for label, score in enumerate(scores[position], first_label):
            transition_weight = transitions[previous * choices.label_count + label]
            transition_weight += transitions[label * choices.label_count + following]
            weights[position, label][TRANSITIONS_NAME] = transition_weight
            totals[label] = score + transition_weight
        runner_up = max((label for label in totals if label != chosen), key=totals.__getitem__)
        options = choices.options[units[position]]
        lead = (totals[chosen] - totals[runner_up]) / SCORE_PER_NAT
        evidence = _describe_evidence(weights[position, chosen], weights[position, runner_up])
        # The page's `explain.js` parses this sentence, up to the colon.
        yield (
            f"{describe_unit(units, position)} "
            f"is {describe_phonemes(options[chosen - first_label])}, "
            f"not {describe_phonemes(options[runner_up - first_label])}, by {lead:.1f}: {evidence}"
        )


def _weights_by_context(
    views: Sequence[View], units: Sequence[str]
) -> dict[tuple[int, int], dict[str, int]]:
    """Return for each position and label the weight that each matching context gives it."""
    weights: dict[tuple[int, int], dict[str, int]] = defaultdict(dict)
    for view in views:
        for position, label, weight, context in view.matches(units):
            by_context = weights[position, label]
            by_context[context] = by_context.get(context, 0) + weight
    return weights


def _describe_evidence(chosen: Mapping[str, int], runner_up: Mapping[str, int]) -> str:
    """Name the contexts that favour a choice most, given their weights for it and for its rival."""
    leads = {
        context: chosen.get(context, 0) - runner_up.get(context, 0)
        for context in [*chosen, *runner_up]
    }
    favourable = [context for context, lead in leads.items() if lead > 0]
    strongest = sorted(favourable, key=leads.__getitem__, reverse=True)[:MAX_CONTEXTS_SHOWN]
    if not strongest:
        return "no context favours it"
    parts = [f"{context} ({leads[context] / SCORE_PER_NAT:+.1f})" for context in strongest]
    return "the lead comes mostly from " + ", ".join(parts)
