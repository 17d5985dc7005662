"""Runs the trainer over its samples."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sinhala_g2p._native.learning import Trainer
from sinhala_g2p.learning.features import Decisions

BATCH = 1000
FEWEST_STEPS = 20_000  # A small lexicon gets more epochs.

# Told of each further share of a stage that is done.
Progress = Callable[[float], object]


class Training(NamedTuple):
    epochs: int
    rate: float
    l1: float
    l2: float
    smallest: float  # A weight below this is dropped.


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
