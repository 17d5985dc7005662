"""Binary logistic regression with sparse features, by the trainer of the weighted models.

A CRF over a chain of one decision with two choices is a logistic regression. So each example
becomes a word of one such decision, followed like every word by the decision for its boundary.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p.learning.training import Hyperparameters, oversample, train_and_prune
from sinhala_g2p.learning.training_set import NO_FEATURE, TrainingSet

BOUNDARY_LABEL, NEGATIVE_LABEL, POSITIVE_LABEL = LABELS = range(3)
DECISIONS_PER_EXAMPLE = 2


class SparseExample(NamedTuple):
    """One example of either class."""

    features: Sequence[int]  # The indexes, from 0, of the features that it has.
    sample_weight: float


class LogisticModel(NamedTuple):
    """The log odds of the positive class are the intercept plus the weights of the features."""

    intercept: float
    weights: NDArray[np.float32]


def fit_logistic_regression(
    negatives: Iterable[SparseExample],
    positives: Iterable[SparseExample],
    hyperparameters: Hyperparameters,
    pruning_schedule: Sequence[int] = (),
) -> LogisticModel:
    """Learn to tell two classes apart. `train_and_prune` describes the pruning schedule."""
    training_set = _build_training_set(_oversampled(negatives), _oversampled(positives))
    trainer = train_and_prune(training_set, hyperparameters, pruning_schedule)
    # A class's bias is the weight of the transition into its label plus that of the one out of it.
    transitions = trainer.transition_weights()
    intercept = (
        transitions[BOUNDARY_LABEL, POSITIVE_LABEL]
        + transitions[POSITIVE_LABEL, BOUNDARY_LABEL]
        - transitions[BOUNDARY_LABEL, NEGATIVE_LABEL]
        - transitions[NEGATIVE_LABEL, BOUNDARY_LABEL]
    )
    return LogisticModel(float(intercept), trainer.feature_weights())


def _oversampled(examples: Iterable[SparseExample]) -> list[SparseExample]:
    return [SparseExample(features, weight) for features, weight in oversample(examples)]


def _build_training_set(
    negatives: list[SparseExample], positives: list[SparseExample]
) -> TrainingSet:
    """Return a training set in which each feature has one parameter, for the positive choice."""
    examples = negatives + positives
    decision_count = DECISIONS_PER_EXAMPLE * len(examples)
    column_count = max(len(example.features) for example in examples)
    features = np.full((decision_count, column_count), NO_FEATURE, np.int32)
    for row, example in zip(features[::DECISIONS_PER_EXAMPLE], examples, strict=True):
        row[: len(example.features)] = np.add(example.features, NO_FEATURE + 1)
    parameter_count = int(features.max())

    # The first choice is right for every boundary and every negative example.
    targets = np.tile(np.array([1, 0], np.float32), (decision_count, 1))
    first_positive = DECISIONS_PER_EXAMPLE * len(negatives)
    targets[first_positive::DECISIONS_PER_EXAMPLE] = 0, 1
    return TrainingSet(
        label_count=len(LABELS),
        word_starts=np.arange(0, decision_count + 1, DECISIONS_PER_EXAMPLE),
        sample_weights=np.array([example.sample_weight for example in examples], np.float64),
        first_labels=np.tile(np.array([NEGATIVE_LABEL, BOUNDARY_LABEL], np.int32), len(examples)),
        choice_counts=np.tile(np.array([2, 1], np.int32), len(examples)),
        targets=targets,
        features=features,
        parameter_starts=np.array([0, *range(parameter_count + 1)]),
        parameter_choices=np.ones(parameter_count, np.int32),
        templates=[],
    )
