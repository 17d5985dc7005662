"""Lays out a lexicon's decisions and their contexts as the arrays that the trainer takes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p.words.models.contexts import Choices, View

# A context has a weight for each choice if its unit has so few, or if it is seen so often.
# Otherwise it has one for each choice that it was seen with.
FEW_CHOICES = 5
OFTEN = 12

Integers = NDArray[np.int64]


class Sample(NamedTuple):
    units: Sequence[str]
    gold: Sequence[int]  # Each unit's choice, or -1 if that is unknown.
    importance: float


class Window(NamedTuple):
    """The contexts to take from a view."""

    view: View
    reach: int  # To either side.
    widest: int
    fewest: int  # A context that is seen less often is left out.


class Template(NamedTuple):
    """The features that have one view and one shape."""

    view: int
    right: int
    contexts: NDArray[np.uint16]  # [feature, place]: the view's symbols
    firsts: Integers  # [feature]: the first label of its unit


class Decisions(NamedTuple):
    """Sample n has the decisions from `samples[n]` to `samples[n + 1]`, the last being its edge.

    Decision d is among `counts[d]` labels from `firsts[d]`, and has the features `features[d]`.
    `targets[d]` has the probability that it should give each, or -1 if that is unknown.
    Feature f has the parameters from `spans[f]` to `spans[f + 1]`, and feature 0 has none.
    Parameter p votes for the choice `choices[p]`.
    """

    labels: int
    samples: Integers
    importance: NDArray[np.float64]
    firsts: NDArray[np.int32]
    counts: NDArray[np.int32]
    targets: NDArray[np.float32]
    features: NDArray[np.int32]
    spans: Integers
    choices: NDArray[np.int32]
    templates: list[Template]  # Their features are numbered in this order, from 1.


def lay_out(
    samples: Sequence[Sample], choices: Choices, windows: Sequence[Window], learned: int
) -> Decisions:
    """Only the first `learned` samples bring features of their own."""
    names = ["", "", *choices.options]  # Before and after a word.
    numbers = {name: number for number, name in enumerate(names)}
    units = np.array([n for s in samples for n in (0, *map(numbers.__getitem__, s.units), 1)])
    gold = np.array([choice for sample in samples for choice in (0, *sample.gold, 0)], np.int32)
    first_of = np.array([choices.first.get(name, 0) for name in names], np.int32)
    count_of = np.array([len(choices.options.get(name, [()])) for name in names], np.int32)
    places = np.flatnonzero((count_of[units] > 1) | (units == 1))
    firsts, counts, gold = first_of[units[places]], count_of[units[places]], gold[places]
    starts = np.concatenate([[0], np.flatnonzero(units[places] == 1) + 1])

    columns, templates = [], []
    sizes, voted = [np.zeros(2, np.int64)], []
    total = 1
    for index, window in enumerate(windows):
        symbol_of = np.array([1, 1, *(window.view.numbers.get(name, 0) for name in names[2:])])
        is_seen = symbol_of[units] > 0
        seen, at = symbol_of[units][is_seen].astype(np.uint16), (np.cumsum(is_seen) - 1)[places]
        is_open = is_seen[places] & (counts > 1)
        for left, right, grams in _grams(seen, at, np.cumsum(units == 0)[is_seen], window):
            rows = np.flatnonzero(is_open & (grams >= 0))
            keys = grams[rows] * choices.scored + firsts[rows]
            _, example, feature = np.unique(keys, return_index=True, return_inverse=True)
            times = np.bincount(feature[rows < starts[learned]], minlength=len(example))
            is_kept = times >= (window.fewest if left + right > 2 else 1)
            renumbered = np.cumsum(is_kept) - 1
            example, times = rows[example[is_kept]], times[is_kept]
            rows, feature = rows[is_kept[feature]], renumbered[feature[is_kept[feature]]]
            columns.append(np.zeros(len(places), np.int32))
            columns[-1][rows] = total + feature
            total += len(example)

            has = np.arange(counts.max()) < counts[example, None]
            has &= ((counts[example] <= FEW_CHOICES) | (times >= OFTEN))[:, None]
            has[feature[gold[rows] >= 0], gold[rows][gold[rows] >= 0]] = True
            sizes.append(has.sum(1))
            voted.append(np.nonzero(has)[1].astype(np.int32))
            contexts = seen[at[example, None] + np.arange(-left, right + 1)]
            templates.append(Template(index, right, contexts, firsts[example].astype(np.int64)))

    return Decisions(
        choices.scored,
        starts,
        np.array([sample.importance for sample in samples], np.float64),
        firsts,
        counts,
        np.where(gold[:, None] < 0, -1, gold[:, None] == np.arange(counts.max())).astype(
            np.float32
        ),
        np.stack(columns, axis=1),
        np.cumsum(np.concatenate(sizes)),
        np.concatenate(voted),
        templates,
    )


def _grams(
    seen: NDArray[np.uint16], at: Integers, words: Integers, window: Window
) -> Iterator[tuple[int, int, Integers]]:
    """For each shape of context, a number for the one round each place, or -1 past its word."""
    grams = np.zeros(len(seen), np.int64)
    for width in range(1, window.widest + 1):
        ends = np.minimum(np.arange(len(seen)) + width - 1, len(seen) - 1)
        grams = np.unique(grams * (int(seen.max()) + 1) + seen[ends], return_inverse=True)[1]
        fits = (words[ends] == words) & (np.arange(len(seen)) + width <= len(seen))
        for left in range(max(0, width - 1 - window.reach), min(width - 1, window.reach) + 1):
            starts = np.maximum(at - left, 0)
            yield left, width - 1 - left, np.where(fits[starts] & (at >= left), grams[starts], -1)
