"""Extracts the features of a lexicon's words, as the arrays that the CRF's trainer takes.

A word is a string of units, which are its letters or what a language's rules make of them. A unit
that has several choices of output is a decision, and each choice of each such unit has a label.
A feature is a decision's unit together with one context: an n-gram around it, as one view sees the
word. A feature template is a view and a shape of n-gram. For the `c` of `cena`:

    template                           context
    letters, 0 left and 1 right        c e
    letters, 1 left and 2 right        # c e n
    consonant or vowel, the same       # C V C

A lexicon has millions of features, so each template is extracted from all the words at once, with
NumPy. The words are laid end to end, each between two boundaries.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p._native.learning import UNKNOWN_TARGET
from sinhala_g2p._native.rules import BOUNDARY_SYMBOL
from sinhala_g2p.words.models.contexts import Choices, View

UNKNOWN_CHOICE = -1
NO_FEATURE = 0
# A feature has a weight for every choice if its unit has few choices, or if it occurs often.
# Otherwise it has one only for each choice that it occurs with.
MAX_DENSE_CHOICES = 5
MIN_DENSE_COUNT = 12
MAX_UNFILTERED_WIDTH = 3  # A context that is no wider is kept however rare it is.

_WORD_START, _WORD_END, _FIRST_UNIT_ID = range(3)  # The IDs of the boundaries, and of the units.
_SKIPPED = 0  # The symbol of a unit that a view does not see.

Indexes = NDArray[np.int64]


class TrainingWord(NamedTuple):
    """A word to learn from."""

    units: Sequence[str]
    gold_choices: Sequence[int]  # For each unit, the index of its output, or UNKNOWN_CHOICE.
    sample_weight: float


class ContextWindow(NamedTuple):
    """The feature templates of one view: every shape of n-gram within these limits."""

    view: View
    reach: int  # How far a context may go to either side of its decision.
    max_width: int
    min_count: int  # A context that occurs less often is no feature.


class FeatureTemplate(NamedTuple):
    """The features that have one view and one shape of context."""

    window_index: int
    right_length: int  # How many of a context's symbols follow the decision.
    contexts: NDArray[np.uint16]  # [feature, position]: the view's symbols
    first_labels: NDArray[np.int32]  # [feature]: the label of its unit's first choice


class TrainingSet(NamedTuple):
    """The decisions of all the words, in order. The trainer checks each array's type.

    A word ends with one more decision, for its boundary, whose only choice has the label 0.
    An array of starts has one more item than there are things, so the next start is a thing's end.
    """

    label_count: int
    word_starts: Indexes  # [word]: its first decision
    sample_weights: NDArray[np.float64]  # [word]
    first_labels: NDArray[np.int32]  # [decision]: the label of its first choice
    choice_counts: NDArray[np.int32]  # [decision]
    targets: NDArray[np.float32]  # [decision, choice]: the probability to learn, or UNKNOWN_TARGET
    features: NDArray[np.int32]  # [decision, column]: a feature's ID, or NO_FEATURE
    parameter_starts: Indexes  # [feature]: its first parameter. NO_FEATURE has none.
    parameter_choices: NDArray[np.int32]  # [parameter]: the choice that its weight is added to
    templates: list[FeatureTemplate]  # Their features have the IDs from 1 on, in this order.

    @property
    def feature_count(self) -> int:
        """Return the number of feature IDs, with NO_FEATURE among them."""
        return len(self.parameter_starts) - 1

    def parameter_features(self) -> Indexes:
        """Return the ID of the feature that each parameter belongs to."""
        return np.repeat(np.arange(self.feature_count), np.diff(self.parameter_starts))

    def decision_weights(self) -> NDArray[np.float64]:
        """Return for each decision the sample weight of its word."""
        return np.repeat(self.sample_weights, np.diff(self.word_starts))


class _Decisions:
    """The units of all the words, end to end, and the decisions among them."""

    def __init__(self, words: Sequence[TrainingWord], choices: Choices) -> None:
        self.label_count = choices.label_count
        self.unit_names = list(choices.options)
        ids = {name: unit_id for unit_id, name in enumerate(self.unit_names, _FIRST_UNIT_ID)}
        unit_ids = []
        gold_choices = []
        for word in words:
            unit_ids += [_WORD_START, *[ids[unit] for unit in word.units], _WORD_END]
            gold_choices += [0, *word.gold_choices, 0]
        self.unit_ids = np.array(unit_ids)

        # These are indexed by a unit's ID. The two boundaries have one choice, with the label 0.
        first_labels = [0, 0, *(choices.first_label.get(name, 0) for name in self.unit_names)]
        choice_counts = [1, 1, *(len(choices.options[name]) for name in self.unit_names)]
        has_choices = np.array(choice_counts)[self.unit_ids] > 1

        # The rest are indexed by decision.
        self.positions = np.flatnonzero(has_choices | (self.unit_ids == _WORD_END))
        decision_units = self.unit_ids[self.positions]
        self.first_labels = np.array(first_labels, np.int32)[decision_units]
        self.choice_counts = np.array(choice_counts, np.int32)[decision_units]
        self.gold_choices = np.array(gold_choices, np.int32)[self.positions]
        self.all_choices = np.arange(self.choice_counts.max())
        self.word_starts = np.concatenate([[0], np.flatnonzero(decision_units == _WORD_END) + 1])

    def hard_targets(self) -> NDArray[np.float32]:
        """Return targets that give all of each decision's probability to its gold choice."""
        targets = (self.gold_choices[:, None] == self.all_choices).astype(np.float32)
        targets[self.gold_choices == UNKNOWN_CHOICE] = UNKNOWN_TARGET
        return np.asarray(targets)


class _ViewedText:
    """The units of all the words as the symbols of one view, without the units that it skips."""

    def __init__(self, decisions: _Decisions, view: View) -> None:
        unit_symbols = [view.numbers.get(name, _SKIPPED) for name in decisions.unit_names]
        symbols = np.array([BOUNDARY_SYMBOL, BOUNDARY_SYMBOL, *unit_symbols])[decisions.unit_ids]
        is_seen = symbols != _SKIPPED
        self.symbols = symbols[is_seen].astype(np.uint16)
        self._word_numbers = np.cumsum(decisions.unit_ids == _WORD_START)[is_seen]
        # For each decision: its position among the symbols, and whether it has contexts here.
        self.positions = (np.cumsum(is_seen) - 1)[decisions.positions]
        self._has_contexts = is_seen[decisions.positions] & (decisions.choice_counts > 1)

    def contexts(self, window: ContextWindow) -> Iterator["_Contexts"]:
        """Yield the decisions' contexts for each shape that a window allows.

        Equal n-grams get equal IDs. The ID of an n-gram is made from that of the n-gram one symbol
        shorter and its last symbol, so each width takes only one pass.
        """
        size = len(self.symbols)
        symbol_count = int(self.symbols.max()) + 1
        ngram_ids = np.zeros(size, np.int64)  # Of the n-gram that starts at each position.
        for width in range(1, window.max_width + 1):
            ends = np.arange(size) + width
            lasts = np.minimum(ends, size) - 1
            keys = ngram_ids * symbol_count + self.symbols[lasts]
            _, ngram_ids = np.unique(keys, return_inverse=True)
            is_within_word = (self._word_numbers[lasts] == self._word_numbers) & (ends <= size)
            for left_length in range(width):
                right_length = width - 1 - left_length
                if max(left_length, right_length) > window.reach:
                    continue
                starts = self.positions - left_length
                fits = (starts >= 0) & is_within_word[np.maximum(starts, 0)]
                rows = np.flatnonzero(self._has_contexts & fits)
                yield _Contexts(left_length, right_length, rows, ngram_ids[starts[rows]])


class _Contexts(NamedTuple):
    """The contexts of one shape, for the decisions whose words have room for it."""

    left_length: int
    right_length: int
    rows: Indexes  # The indexes of those decisions.
    ngram_ids: Indexes  # One for each of them.


class _TemplateFeatures(NamedTuple):
    """The features of one template, numbered from 0, and where they occur."""

    rows: Indexes  # The indexes of the decisions that have one.
    ids: Indexes  # The feature of each of those decisions.
    example_rows: Indexes  # [feature]: a decision that has it
    counts: Indexes  # [feature]


def build_training_set(
    words: Sequence[TrainingWord],
    choices: Choices,
    windows: Sequence[ContextWindow],
    labelled_count: int | None = None,
) -> TrainingSet:
    """Return the training set of these words.

    If `labelled_count` is given, only so many words at the start bring features of their own. The
    rest are there to be predicted.
    """
    decisions = _Decisions(words, choices)
    counted_rows = decisions.word_starts[len(words) if labelled_count is None else labelled_count]
    columns = []
    templates = []
    parameter_counts = [np.zeros(1, np.int64)]  # For NO_FEATURE.
    parameter_choices = []
    next_feature_id = NO_FEATURE + 1
    for window_index, window in enumerate(windows):
        text = _ViewedText(decisions, window.view)
        for contexts in text.contexts(window):
            offsets = np.arange(-contexts.left_length, contexts.right_length + 1)
            min_count = window.min_count if len(offsets) > MAX_UNFILTERED_WIDTH else 1
            features = _select_features(decisions, contexts, counted_rows, min_count)

            column = np.full(len(decisions.positions), NO_FEATURE, np.int32)
            column[features.rows] = next_feature_id + features.ids
            columns.append(column)
            next_feature_id += len(features.counts)

            has_parameter = _choose_parameters(decisions, features)
            parameter_counts.append(np.count_nonzero(has_parameter, axis=1))
            _, choices_with_parameter = np.nonzero(has_parameter)
            parameter_choices.append(choices_with_parameter.astype(np.int32))

            examples = features.example_rows
            symbols = text.symbols[text.positions[examples, None] + offsets]
            first_labels = decisions.first_labels[examples]
            templates.append(
                FeatureTemplate(window_index, contexts.right_length, symbols, first_labels)
            )

    return TrainingSet(
        label_count=decisions.label_count,
        word_starts=decisions.word_starts,
        sample_weights=np.array([word.sample_weight for word in words], np.float64),
        first_labels=decisions.first_labels,
        choice_counts=decisions.choice_counts,
        targets=decisions.hard_targets(),
        features=np.stack(columns, axis=1),
        parameter_starts=np.cumsum(np.concatenate([[0], *parameter_counts])),
        parameter_choices=np.concatenate(parameter_choices),
        templates=templates,
    )


def _select_features(
    decisions: _Decisions, contexts: _Contexts, counted_rows: int, min_count: int
) -> _TemplateFeatures:
    """Number the pairs of a unit and a context that occur often enough in the first decisions."""
    rows = contexts.rows
    keys = contexts.ngram_ids * decisions.label_count + decisions.first_labels[rows]
    _, first_occurrences, candidate_ids = np.unique(keys, return_index=True, return_inverse=True)
    counts = np.bincount(candidate_ids[rows < counted_rows], minlength=len(first_occurrences))
    is_kept = counts >= min_count
    kept_ids = np.cumsum(is_kept) - 1
    has_feature = is_kept[candidate_ids]
    return _TemplateFeatures(
        rows=rows[has_feature],
        ids=kept_ids[candidate_ids[has_feature]],
        example_rows=rows[first_occurrences[is_kept]],
        counts=counts[is_kept],
    )


def _choose_parameters(decisions: _Decisions, features: _TemplateFeatures) -> NDArray[np.bool_]:
    """Return, by feature and choice, whether the feature has a weight for the choice."""
    choice_counts = decisions.choice_counts[features.example_rows]
    is_dense = (choice_counts <= MAX_DENSE_CHOICES) | (features.counts >= MIN_DENSE_COUNT)
    has_parameter = is_dense[:, None] & (decisions.all_choices < choice_counts[:, None])
    gold_choices = decisions.gold_choices[features.rows]
    is_known = gold_choices != UNKNOWN_CHOICE
    has_parameter[features.ids[is_known], gold_choices[is_known]] = True
    return np.asarray(has_parameter)
