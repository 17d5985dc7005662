"""The CRF's training set, its trainer, and pruning."""

import math
from itertools import product

import numpy as np
import pytest

from sinhala_g2p._native.learning import UNKNOWN_TARGET
from sinhala_g2p.learning.problem import DEFAULT_HYPERPARAMETERS
from sinhala_g2p.learning.training import ignore_progress, oversample, train, train_and_prune
from sinhala_g2p.learning.training_set import (
    NO_FEATURE,
    UNKNOWN_CHOICE,
    ContextWindow,
    TrainingWord,
    build_training_set,
)
from sinhala_g2p.words.models.contexts import Choices, View

# The letter c says s before e, and k elsewhere.
CHOICES = Choices({"a": [("a",)], "c": [("k",), ("s",)], "e": [("e",)]})
WORDS = [
    TrainingWord("ca", [0, 0], 1.0),
    TrainingWord("ce", [1, 0], 1.0),
    TrainingWord("acce", [0, 0, 1, 0], 1.0),
    TrainingWord("ecec", [0, 1, 0, 0], 1.0),
    TrainingWord("ac", [0, UNKNOWN_CHOICE], 1.0),
]


@pytest.fixture
def training_set():
    window = ContextWindow(View({letter: letter for letter in "ace"}), 2, 3, 1)
    return build_training_set(WORDS, CHOICES, [window])


def test_a_word_has_a_decision_for_each_open_unit_and_for_its_end(training_set):
    assert training_set.word_starts.tolist() == [0, 2, 4, 7, 10, 12]
    assert training_set.choice_counts[:4].tolist() == [2, 1, 2, 1]
    assert training_set.targets[[0, 2, 10]].tolist() == [[1, 0], [0, 1], [UNKNOWN_TARGET] * 2]


def test_the_marginals_are_those_of_summing_over_every_path(training_set):
    trainer = train(training_set, DEFAULT_HYPERPARAMETERS._replace(l1=5.0), ignore_progress)
    weights, transitions = trainer.feature_weights(), trainer.transition_weights()
    decisions = range(*training_set.word_starts[2:4])  # Those of "acce".
    expected = np.zeros((len(decisions), 2))
    for path in product(*(range(training_set.choice_counts[row]) for row in decisions)):
        score = 0.0
        previous_label = 0
        for row, choice in zip(decisions, path, strict=True):
            label = training_set.first_labels[row] + choice
            is_active = np.isin(training_set.parameter_features(), training_set.features[row])
            score += weights[is_active & (training_set.parameter_choices == choice)].sum()
            score += transitions[previous_label, label]
            previous_label = label
        expected[range(len(decisions)), path] += math.exp(score)
    expected /= expected.sum(axis=1, keepdims=True)
    assert trainer.probabilities()[decisions] == pytest.approx(expected, rel=1e-4)


def test_pruning_keeps_the_few_features_that_decide(training_set):
    assert training_set.feature_count > 8
    trainer = train_and_prune(training_set, DEFAULT_HYPERPARAMETERS, [8, 3])
    assert len(set(training_set.features.ravel()) - {NO_FEATURE}) == 3
    is_known = training_set.targets[:, 0] != UNKNOWN_TARGET
    predicted = trainer.probabilities().argmax(axis=1)[is_known]
    assert predicted.tolist() == training_set.targets.argmax(axis=1)[is_known].tolist()


def test_the_trainer_refuses_an_array_of_another_type(training_set):
    same_size = training_set._replace(targets=training_set.targets.astype(np.int32))
    with pytest.raises(TypeError, match="expected an array of float32, not of int32"):
        train(same_size, DEFAULT_HYPERPARAMETERS, ignore_progress)


def test_a_heavy_example_becomes_copies_of_the_same_total_weight():
    assert list(oversample([("a", 0.2), ("b", 2.25)])) == [("a", 0.2), ("b", 1.125), ("b", 1.125)]
