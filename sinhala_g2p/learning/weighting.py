"""Learns weighted context rules: a conditional random field over the contexts of several views."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p.learning.examples import Examples
from sinhala_g2p.learning.features import Decisions, lay_out
from sinhala_g2p.learning.fitting import Progress, Training, fit_pruned
from sinhala_g2p.learning.lessons import prepare_lessons
from sinhala_g2p.learning.tasks import Task, make_task
from sinhala_g2p.words.models.contexts import Vote, build_trie
from sinhala_g2p.words.models.weighted import SCALE, WeightedModel

FIRM = 0.35  # The most that the second choice of a firm unit is taught to have.
# A taught model sees so many words that it can do with one view and few contexts, and is fast.
STUDENT = Training(epochs=8, rate=0.45, l1=0.4, l2=0.1, smallest=0.1)
STUDENT_SIZES = (80_000, 45_000, 24_000)  # The contexts that it keeps in each round.


def learn_weighted(
    examples: Examples,
    counts: Mapping[str, int],
    progress: Progress = lambda share: None,
    english: Iterable[Sequence[str]] = (),
) -> WeightedModel:
    """The same examples give the same model.

    `counts` has further words, as repaired letters, and `english` the phones of English words.
    """
    task = make_task(examples)
    rest = 1.0
    sizes: Sequence[int] = ()
    if task.guide and counts:
        data = prepare_lessons(
            task, task.guide, counts, english, lambda share: progress(share * 0.4)
        )
        task = task._replace(windows=task.guide.windows, training=STUDENT)
        rest, sizes = 0.2, STUDENT_SIZES
    else:
        data = lay_out(task.samples, task.choices, task.windows, len(task.samples))
    has_choices = data.targets.shape[1] > 1  # In a small lexicon, no unit may have two choices.
    if task.guide and has_choices:
        for unit in task.guide.firm:
            rows = (data.firsts == task.choices.first[unit]) & (data.targets[:, 1] > FIRM)
            data.targets[rows, :2] = 1 - FIRM, FIRM
    return fit_model(examples.lang, task, data, sizes, lambda share: progress(share * rest))


def fit_model(
    lang: str, task: Task, data: Decisions, sizes: Sequence[int], progress: Progress
) -> WeightedModel:
    """`sizes` are the numbers of contexts to keep, as for `fit_pruned`."""
    trainer = fit_pruned(data, task.training, sizes, progress)
    transitions, weights = (
        np.clip(np.round(values * SCALE), -32000, 32000).astype(np.int64)
        for values in trainer.weights()
    )
    for window, votes in zip(task.windows, _votes(data, weights, task), strict=True):
        window.view.trie = build_trie(votes)
    views = [window.view for window in task.windows]
    table = array("h", transitions.tolist())
    return WeightedModel(lang, task.rule_files, task.choices, views, table)


def _votes(data: Decisions, weights: NDArray[np.int64], task: Task) -> list[dict[str, list[Vote]]]:
    """For each view, the weights that matter, by context."""
    found: list[dict[str, list[Vote]]] = [defaultdict(list) for _ in task.windows]
    owners = np.repeat(np.arange(len(data.spans) - 1), np.diff(data.spans))
    # Only differences count, so of a pair one weight can be 0, which halves the work of a search.
    pairs = data.spans[:-1][np.diff(data.spans) == 2]
    units = np.concatenate([[0], *(template.firsts for template in data.templates)])
    is_binary = np.isin(units, data.firsts[data.counts == 2])
    pairs = pairs[is_binary[owners[pairs]]]
    weights[pairs + 1] -= weights[pairs]
    weights[pairs] = 0

    kept = np.flatnonzero(np.abs(weights) >= task.training.smallest * SCALE)
    base = 1
    for view, right, contexts, firsts in data.templates:
        own = kept[(owners[kept] >= base) & (owners[kept] < base + len(firsts))]
        features = owners[own] - base
        labels = firsts[features] + data.choices[own]
        for context, label, weight in zip(
            contexts[features].tolist(), labels.tolist(), weights[own].tolist(), strict=True
        ):
            found[view]["".join(map(chr, context))].append((right, label, weight))
        base += len(firsts)
    return found
