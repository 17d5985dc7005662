"""Runs the trainer over its samples."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from sinhala_g2p._native.learning import Trainer
from sinhala_g2p.learning.features import Decisions

BATCH = 1000
FEWEST_STEPS = 20_000  # A small lexicon gets more epochs.

# Told of each further share of a stage that is done.
Progress = Callable[[float], object]
T = TypeVar("T")


class Training(NamedTuple):
    epochs: int
    rate: float
    l1: float
    l2: float
    smallest: float  # A weight below this is dropped.


def repeat_important(weighted: Iterable[tuple[T, float]]) -> Iterator[tuple[T, float]]:
    """Share a large weight among copies, because the trainer's steps hardly grow with a weight."""
    for sample, weight in weighted:
        times = max(1, round(weight))
        yield from [(sample, weight / times)] * times


def fit(data: Decisions, count: int, training: Training, progress: Progress) -> Trainer:
    """Learn from the first `count` samples."""
    trainer = Trainer(data, training.rate, training.l1, training.l2)
    shuffler = np.random.RandomState(0)  # NumPy promises that its numbers will never change.
    epochs = max(training.epochs, FEWEST_STEPS // count)
    order = np.concatenate([shuffler.permutation(count) for _ in range(epochs)]).astype(np.int64)
    for start in range(0, len(order), BATCH):
        trainer.learn(batch := order[start : start + BATCH])
        progress(len(batch) / len(order))
    return trainer


def fit_pruned(
    data: Decisions, training: Training, sizes: Sequence[int], progress: Progress
) -> Trainer:
    """Cut the features of `data` down to each size in turn, and learn again from what is left.

    A feature is worth its squared weight times the doubt of its decisions, which is about what
    the loss would rise by without it.
    """

    def fit_once() -> Trainer:
        return fit(data, len(data.importance), training, lambda s: progress(s / (len(sizes) + 1)))

    count = len(data.spans) - 1
    owners = np.repeat(np.arange(count), np.diff(data.spans))
    importance = np.repeat(data.importance, np.diff(data.samples))
    trainer = fit_once()
    for size in sizes:
        doubts = importance * (1 - (trainer.probabilities() ** 2).sum(1))
        worth = np.bincount(owners, trainer.weights()[1] ** 2, count)
        worth *= sum(np.bincount(column, doubts, count) for column in data.features.T)
        is_kept = np.zeros(count, bool)
        is_kept[np.argsort(-worth, kind="stable")[:size]] = True
        data.features[:] *= (is_kept & (worth > 0))[data.features]
        trainer = fit_once()
    return trainer
