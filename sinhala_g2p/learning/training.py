"""Trains a CRF on a training set by stochastic gradient steps, and prunes its features."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from sinhala_g2p._native.learning import CrfTrainer
from sinhala_g2p.learning.training_set import NO_FEATURE, TrainingSet

MIN_STEPS = 20_000  # A small lexicon gets more epochs.
STEPS_PER_REPORT = 1000  # Between two reports of progress.

# Is called with each further share of the work that is done. The shares add up to about 1.
ProgressCallback = Callable[[float], object]
_Example = TypeVar("_Example")


class Hyperparameters(NamedTuple):
    """The settings of one training run."""

    epochs: int
    learning_rate: float
    l1: float  # The strengths of the two kinds of regularisation.
    l2: float
    min_weight: float  # A smaller weight is left out of the model.


def ignore_progress(share: float) -> None:
    """Do nothing, for a caller that shows no progress."""


def scale_progress(progress: ProgressCallback, share_of_whole: float) -> ProgressCallback:
    """Return the callback for a stage that is only a share of the whole work."""
    return lambda share: progress(share * share_of_whole)


def oversample(examples: Iterable[tuple[_Example, float]]) -> Iterator[tuple[_Example, float]]:
    """Yield each example with its sample weight, but a heavy one as copies that weigh about 1.

    The optimiser scales its steps by the size of the gradients, so one heavy example would count
    for far less than its weight.
    """
    for example, sample_weight in examples:
        copies = max(1, round(sample_weight))
        for _ in range(copies):
            yield example, sample_weight / copies


def train(
    training_set: TrainingSet,
    hyperparameters: Hyperparameters,
    progress: ProgressCallback,
    labelled_count: int | None = None,
) -> CrfTrainer:
    """Return a trainer that has learned from all the words, or from the first `labelled_count`."""
    word_count = len(training_set.sample_weights) if labelled_count is None else labelled_count
    epochs = max(hyperparameters.epochs, MIN_STEPS // word_count)
    random = np.random.RandomState(0)  # NumPy promises that its numbers will never change.
    order = np.concatenate([random.permutation(word_count) for _ in range(epochs)], dtype=np.int64)
    trainer = CrfTrainer(
        training_set, hyperparameters.learning_rate, hyperparameters.l1, hyperparameters.l2
    )
    for start in range(0, len(order), STEPS_PER_REPORT):
        words = order[start : start + STEPS_PER_REPORT]
        trainer.train_on(words)
        progress(len(words) / len(order))
    return trainer


def train_and_prune(
    training_set: TrainingSet,
    hyperparameters: Hyperparameters,
    pruning_schedule: Sequence[int],
    progress: ProgressCallback = ignore_progress,
) -> CrfTrainer:
    """Train, and then for each number in the schedule keep so many features and train anew.

    The pruned features are removed from `training_set` itself.
    """
    progress_of_round = scale_progress(progress, 1 / (len(pruning_schedule) + 1))
    trainer = train(training_set, hyperparameters, progress_of_round)
    for max_features in pruning_schedule:
        _prune(training_set, trainer, max_features)
        trainer = train(training_set, hyperparameters, progress_of_round)
    return trainer


def _prune(training_set: TrainingSet, trainer: CrfTrainer, max_features: int) -> None:
    """Remove all but the most salient features from a training set.

    As in Optimal Brain Damage, a feature's saliency is its squared weights times the curvature of
    the loss, which is about what the loss would rise by without it. The curvature is large where
    the feature's decisions are uncertain.
    """
    feature_count = training_set.feature_count
    uncertainties = 1 - (trainer.probabilities() ** 2).sum(axis=1)
    decision_curvatures = training_set.decision_weights() * uncertainties
    curvatures = np.zeros(feature_count)
    for column in training_set.features.T:
        curvatures += np.bincount(column, decision_curvatures, feature_count)
    squared_weights = np.bincount(
        training_set.parameter_features(), trainer.feature_weights() ** 2, feature_count
    )
    saliencies = squared_weights * curvatures

    is_pruned = saliencies <= 0
    is_pruned[np.argsort(-saliencies, kind="stable")[max_features:]] = True
    training_set.features[is_pruned[training_set.features]] = NO_FEATURE
