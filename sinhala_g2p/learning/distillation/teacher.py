"""The teacher: an ensemble that learns from the lexicon, and predicts soft targets for any word.

One member is a CRF with the ordinary context features, and the vowel features too. It predicts
every decision. The others are neural networks, which predict only the commonest one, the unwritten
vowel. There the log odds are half the CRF's and half the mean of the networks'.
"""

from array import array
from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p._native.learning import UNKNOWN_TARGET
from sinhala_g2p._native.rules import BOUNDARY_SYMBOL
from sinhala_g2p.learning.distillation.network import EPOCHS, BinaryNetwork, Floats, Ids, sigmoid
from sinhala_g2p.learning.distillation.vowel_features import (
    FEATURE_COUNT,
    PARADIGM_SIZE,
    VowelFeatureExtractor,
)
from sinhala_g2p.learning.language_problem import UnitInventory
from sinhala_g2p.learning.problem import TrainingProblem
from sinhala_g2p.learning.training import Hyperparameters, ProgressCallback, train
from sinhala_g2p.learning.training_set import (
    NO_FEATURE,
    Indexes,
    TrainingSet,
    TrainingWord,
    build_training_set,
)

CRF_HYPERPARAMETERS = Hyperparameters(epochs=5, learning_rate=0.04, l1=0.05, l2=0.1, min_weight=0)
NETWORK_COUNT = 4
NETWORK_REACH = 7  # A network sees so many units on each side of the vowel.
MAX_NETWORK_FEATURE_VALUES = 200  # The networks would overfit a feature that has more.
EPSILON = 1e-9  # Keeps the logarithm of a probability finite.


def predict_soft_targets(
    problem: TrainingProblem,
    inventory: UnitInventory,
    extractor: VowelFeatureExtractor,
    unlabelled: Sequence[TrainingWord],
    progress: ProgressCallback,
) -> Floats:
    """Train on a problem's words, and return the probability of each choice of each decision.

    The rows are those of a training set of the problem's words followed by the unlabelled ones.
    """
    words = [*problem.words, *unlabelled]
    labelled_count = len(problem.words)
    training_set = build_training_set(words, problem.choices, problem.windows, labelled_count)
    vowel_label = problem.choices.first_label[inventory.unwritten_vowel]
    vowel_rows = np.flatnonzero(training_set.first_labels == vowel_label)
    encoded_words = [inventory.alphabet.encode(word.units) for word in words]
    vowel_features = _encode_vowel_features(encoded_words, extractor)

    extended_set = _add_vowel_features(training_set, vowel_rows, vowel_features)
    crf = train(extended_set, CRF_HYPERPARAMETERS, progress, labelled_count)
    probabilities = crf.probabilities().astype(np.float32)

    # From here on an example is one unwritten vowel, which has the choices 0 and 1.
    labelled_examples = np.flatnonzero(training_set.targets[vowel_rows, 0] != UNKNOWN_TARGET)
    if len(labelled_examples) == 0:
        return probabilities
    targets = training_set.targets[vowel_rows, 1]
    sample_weights = training_set.decision_weights()[vowel_rows].astype(np.float32)
    vowel = inventory.alphabet.encode([inventory.unwritten_vowel])
    contexts = _contexts_around(vowel, encoded_words)
    features = _network_features(encoded_words, extractor, vowel_features)
    after_epoch = partial(progress, 1 / (NETWORK_COUNT * EPOCHS))

    log_probabilities = np.log(probabilities[vowel_rows] + EPSILON)
    summed_log_odds = log_probabilities[:, 1] - log_probabilities[:, 0]
    for seed in range(NETWORK_COUNT):
        network = BinaryNetwork(contexts, features, seed)
        network.train(labelled_examples, targets, sample_weights, after_epoch)
        summed_log_odds += network.logits() / NETWORK_COUNT
    probabilities[vowel_rows, 0] = sigmoid(-summed_log_odds / 2)
    probabilities[vowel_rows, 1] = sigmoid(summed_log_odds / 2)
    return probabilities


def _encode_vowel_features(
    words: Sequence[str], extractor: VowelFeatureExtractor
) -> NDArray[np.int32]:
    """Return the vowel features by vowel and feature. Each feature numbers its values from 0."""
    ids_by_feature: list[dict[Hashable, int]] = [{} for _ in range(FEATURE_COUNT)]
    encoded = array("i")
    for word in words:
        for values in extractor.features(word):
            for ids, value in zip(ids_by_feature, values, strict=True):
                encoded.append(ids.setdefault(value, len(ids)))
    return np.array(encoded, np.int32).reshape(-1, FEATURE_COUNT)


def _one_hot_ids(columns: NDArray[np.int32]) -> NDArray[np.int32]:
    """Renumber the values of categorical features, so that no two columns share a number."""
    value_counts = columns.max(axis=0, initial=0) + 1
    first_ids = np.cumsum(value_counts) - value_counts
    return np.asarray(columns + first_ids, np.int32)


def _add_vowel_features(
    training_set: TrainingSet, vowel_rows: Indexes, vowel_features: NDArray[np.int32]
) -> TrainingSet:
    """Return a training set with a further feature for each value of each vowel feature."""
    new_ids = _one_hot_ids(vowel_features)
    new_count = int(new_ids.max(initial=0)) + 1
    columns = np.full((len(training_set.features), FEATURE_COUNT), NO_FEATURE, np.int32)
    columns[vowel_rows] = training_set.feature_count + new_ids
    # Each new feature has a parameter for both choices.
    both_choices = np.array([0, 1], np.int32)
    new_ends = training_set.parameter_starts[-1] + len(both_choices) * np.arange(1, new_count + 1)
    new_choices = np.tile(both_choices, new_count)
    return training_set._replace(
        features=np.hstack([training_set.features, columns]),
        parameter_starts=np.concatenate([training_set.parameter_starts, new_ends]),
        parameter_choices=np.concatenate([training_set.parameter_choices, new_choices]),
    )


def _contexts_around(vowel: str, words: Sequence[str]) -> Ids:
    """Return a row of symbols for each occurrence of a vowel, with the vowel in the middle."""
    padding = chr(BOUNDARY_SYMBOL) * NETWORK_REACH
    text = padding + padding.join(words) + padding
    symbols = np.frombuffer(text.encode("utf-16-le"), np.uint16)
    positions = np.flatnonzero(symbols == ord(vowel))
    offsets = np.arange(-NETWORK_REACH, NETWORK_REACH + 1)
    return np.asarray(symbols[positions[:, None] + offsets])


def _network_features(
    words: Sequence[str], extractor: VowelFeatureExtractor, vowel_features: NDArray[np.int32]
) -> Ids:
    """Return for each vowel the IDs of its features that have few values, and of its paradigm."""
    has_few_values = vowel_features.max(axis=0, initial=0) < MAX_NETWORK_FEATURE_VALUES
    packed_paradigms = b"".join(row for word in words for row in extractor.paradigms(word))
    paradigms = np.frombuffer(packed_paradigms, np.uint8).reshape(-1, PARADIGM_SIZE)
    columns = np.hstack([vowel_features[:, has_few_values], paradigms])
    return _one_hot_ids(columns).astype(np.uint16)
