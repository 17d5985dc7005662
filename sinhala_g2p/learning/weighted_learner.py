"""The `weighted` method: a linear-chain conditional random field (CRF) over n-gram contexts.

Each unit of a word chooses one of its outputs. A choice's score is the sum of the weights of the
contexts around it, and of the transitions from and to its neighbours' choices. This module states
the problem, trains on it, and turns the weights into a `WeightedModel`.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p._native.words import SCORE_PER_NAT
from sinhala_g2p.learning.distillation import student
from sinhala_g2p.learning.language_problem import UnitInventory, has_unit_inventory
from sinhala_g2p.learning.problem import (
    TrainingProblem,
    equal_word_weights,
    problem_from_alignment,
)
from sinhala_g2p.learning.training import (
    ProgressCallback,
    ignore_progress,
    scale_progress,
    train_and_prune,
)
from sinhala_g2p.learning.training_lexicon import TrainingLexicon, in_notation_of
from sinhala_g2p.learning.training_set import NO_FEATURE, TrainingSet, build_training_set
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.models.contexts import Choices, FeatureWeight, build_trie
from sinhala_g2p.words.models.weighted import WeightedModel

MAX_CAPPED_TARGET = 0.35  # The highest target that the second choice of a capped unit may have.
MAX_QUANTIZED_WEIGHT = 32_000  # A model's transitions are 16-bit integers.
# The shares of the progress bar. The teacher fills its share twice: for its CRF and its networks.
TEACHER_PROGRESS = 0.4
STUDENT_PROGRESS = 0.2


def learn_weighted(
    lexicon: TrainingLexicon,
    word_counts: Mapping[str, int],
    progress: ProgressCallback = ignore_progress,
    english_pronunciations: Iterable[Sequence[str]] = (),
) -> WeightedModel:
    """Learn a weighted model. The same input always gives the same model.

    For a language whose folder has a `UnitInventory`, a word list leads to knowledge distillation.
    `word_counts` then has further words, with their spellings repaired, and
    `english_pronunciations` may have the ARPAbet phones of English words.
    """
    language = load_language(lexicon.lang) if lexicon.lang else None
    entries = lexicon.entries
    if not (language and has_unit_inventory(language) and in_notation_of(language, entries)):
        problem = problem_from_alignment(entries, equal_word_weights(entries))
        training_set = build_training_set(problem.words, problem.choices, problem.windows)
        return train_model(lexicon.lang, problem, training_set, (), progress)

    inventory = UnitInventory(language)
    problem = inventory.make_problem(entries)
    pruning_schedule: Sequence[int] = ()
    if word_counts:
        teacher_progress = scale_progress(progress, TEACHER_PROGRESS)
        problem, training_set = student.prepare_student(
            problem, inventory, word_counts, english_pronunciations, teacher_progress
        )
        pruning_schedule = student.PRUNING_SCHEDULE
        progress = scale_progress(progress, STUDENT_PROGRESS)
    else:
        training_set = build_training_set(problem.words, problem.choices, problem.windows)
    _cap_targets(training_set, problem.choices, inventory.capped_units)
    return train_model(lexicon.lang, problem, training_set, pruning_schedule, progress)


def _cap_targets(training_set: TrainingSet, choices: Choices, units: Iterable[str]) -> None:
    """Lower the target of these units' second choice, so that it never becomes the best."""
    if training_set.choice_counts.max() == 1:  # A small lexicon may have nothing to decide.
        return
    targets = training_set.targets
    for unit in units:
        is_unit = training_set.first_labels == choices.first_label[unit]
        is_too_high = is_unit & (targets[:, 1] > MAX_CAPPED_TARGET)
        targets[is_too_high, 0] = 1 - MAX_CAPPED_TARGET
        targets[is_too_high, 1] = MAX_CAPPED_TARGET


def train_model(
    lang: str,
    problem: TrainingProblem,
    training_set: TrainingSet,
    pruning_schedule: Sequence[int],
    progress: ProgressCallback = ignore_progress,
) -> WeightedModel:
    """Train on a problem's training set, and return the model. See `train_and_prune`."""
    trainer = train_and_prune(training_set, problem.hyperparameters, pruning_schedule, progress)
    weights = _quantize(trainer.feature_weights())
    _zero_first_of_pairs(training_set, weights)
    views = [window.view for window in problem.windows]
    for view, weights_by_context in zip(
        views, _weights_by_view(problem, training_set, weights), strict=True
    ):
        view.trie = build_trie(weights_by_context)
    transitions = array("h", _quantize(trainer.transition_weights()).ravel().tolist())
    return WeightedModel(lang, problem.rule_files, problem.choices, views, transitions)


def _quantize(weights: NDArray[np.float32]) -> NDArray[np.int64]:
    rounded = np.round(weights * SCORE_PER_NAT)
    return np.asarray(np.clip(rounded, -MAX_QUANTIZED_WEIGHT, MAX_QUANTIZED_WEIGHT), np.int64)


def _zero_first_of_pairs(training_set: TrainingSet, weights: NDArray[np.int64]) -> None:
    """For each feature of a unit with two choices, move all its weight onto the second choice.

    Only the difference between the two counts, and a weight of 0 need not be stored or added.
    That halves the work of reading a word.
    """
    templates = training_set.templates
    first_labels = np.concatenate([[0], *(template.first_labels for template in templates)])
    binary_units = training_set.first_labels[training_set.choice_counts == 2]
    has_two_parameters = np.diff(training_set.parameter_starts) == 2
    is_pair = has_two_parameters & np.isin(first_labels, binary_units)
    first_parameters = training_set.parameter_starts[:-1][is_pair]
    weights[first_parameters + 1] -= weights[first_parameters]
    weights[first_parameters] = 0


def _weights_by_view(
    problem: TrainingProblem, training_set: TrainingSet, weights: NDArray[np.int64]
) -> list[dict[str, list[FeatureWeight]]]:
    """Return for each view the weights that are large enough to keep, by their contexts."""
    weights_by_view: list[dict[str, list[FeatureWeight]]] = [
        defaultdict(list) for _ in problem.windows
    ]
    kept_parameters = np.flatnonzero(
        np.abs(weights) >= problem.hyperparameters.min_weight * SCORE_PER_NAT
    )
    kept_features = training_set.parameter_features()[kept_parameters]
    first_feature = NO_FEATURE + 1
    for template in training_set.templates:
        end_feature = first_feature + len(template.contexts)
        is_in_template = (kept_features >= first_feature) & (kept_features < end_feature)
        parameters = kept_parameters[is_in_template]
        features = kept_features[is_in_template] - first_feature
        contexts = template.contexts[features].tolist()
        labels = template.first_labels[features] + training_set.parameter_choices[parameters]
        weights_by_context = weights_by_view[template.window_index]
        for symbols, label, weight in zip(
            contexts, labels.tolist(), weights[parameters].tolist(), strict=True
        ):
            weights_by_context["".join(map(chr, symbols))].append(
                FeatureWeight(template.right_length, label, weight)
            )
        first_feature = end_feature
    return weights_by_view
