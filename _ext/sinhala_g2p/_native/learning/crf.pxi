"""Trains the weights of a linear-chain conditional random field (CRF), one word at a time.

A word is a chain of decisions. The score of a path through their choices is the sum of the weights
of each choice's features, and of each transition from one choice to the next. A training step has
three parts:

1. Compute the potential, the exponential of the score, of each pair of neighbouring choices.
2. Run the forward-backward algorithm, for the marginal probability of each choice and each pair.
3. Update the weights. The gradient of the cross-entropy is the marginal less the target.

The optimiser is FTRL-Proximal (follow the regularised leader), which gives each weight its own
learning rate, and whose L1 penalty leaves most weights at exactly 0.

Uses these names from the other fragments:
    numpy_arrays.pxi: array_data
"""

cimport cython
from libc.math cimport copysign, exp, fabs, sqrt
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy, memset

import numpy as np

cdef enum:
    UNKNOWN = -1

UNKNOWN_TARGET = UNKNOWN  # What Python puts in `targets` for a decision whose answer is unknown.

cdef double MAX_SCORE = 100  # Scores are clipped, so that their exponentials stay finite.
cdef double MIN_GRADIENT = 1e-4  # A smaller one is not worth an update's two square roots.

# A weight, and the state that FTRL-Proximal keeps for it.
cdef struct Parameter:
    float weight
    float z  # The sum of its gradients, less the pull of its earlier values.
    float squared_gradients  # The sum of its squared gradients, which slows its learning.


@cython.final
cdef class CrfTrainer:
    """Learns from a `learning.training_set.TrainingSet`, which says how the arrays are indexed."""

    # The training set.
    cdef const int64_t* word_starts
    cdef const double* sample_weights
    cdef const int32_t* first_labels
    cdef const int32_t* choice_counts
    cdef const float* targets  # [decision * max_choices + choice]
    cdef const int32_t* features  # [decision * feature_columns + column]
    cdef const int64_t* parameter_starts
    cdef const int32_t* parameter_choices
    cdef Py_ssize_t label_count, max_choices, feature_columns

    # The model.
    cdef double learning_rate, l1, l2
    cdef Parameter* transition_parameters  # [previous label * label_count + label]
    cdef Parameter* feature_parameters

    # The current word. A position counts its decisions from 0, and `cell` indexes most arrays.
    cdef Py_ssize_t start  # Its first decision in the training set.
    cdef Py_ssize_t length
    cdef double* scores  # [choice]: the sum of its features' weights, at one position
    cdef double* forward  # [cell]
    cdef double* backward  # [cell]
    cdef double* scales  # [position]: what `forward` was divided by there, so that it sums to 1
    cdef double* marginals  # [cell]
    cdef double* pairs  # See `pair`. They hold the potentials, and then the pairs' marginals.

    cdef object training_set
    cdef list arrays  # With the training set, it keeps alive what the pointers point into.

    def __cinit__(self, training_set, double learning_rate, double l1, double l2):
        self.training_set = training_set
        self.word_starts = <const int64_t*>array_data(training_set.word_starts, np.int64)
        self.sample_weights = <const double*>array_data(training_set.sample_weights, np.float64)
        self.first_labels = <const int32_t*>array_data(training_set.first_labels, np.int32)
        self.choice_counts = <const int32_t*>array_data(training_set.choice_counts, np.int32)
        self.targets = <const float*>array_data(training_set.targets, np.float32)
        self.features = <const int32_t*>array_data(training_set.features, np.int32)
        self.parameter_starts = <const int64_t*>array_data(training_set.parameter_starts, np.int64)
        self.parameter_choices = <const int32_t*>array_data(
            training_set.parameter_choices, np.int32
        )
        self.label_count = training_set.label_count
        self.max_choices = training_set.targets.shape[1]
        self.feature_columns = training_set.features.shape[1]

        self.learning_rate = learning_rate
        self.l1 = l1
        self.l2 = l2
        self.arrays = []
        self.transition_parameters = <Parameter*>self.allocate(
            self.label_count * self.label_count, sizeof(Parameter)
        )
        self.feature_parameters = <Parameter*>self.allocate(
            len(training_set.parameter_choices), sizeof(Parameter)
        )

        cdef Py_ssize_t max_length = np.diff(training_set.word_starts).max()
        cdef Py_ssize_t cells = max_length * self.max_choices
        self.scores = <double*>self.allocate(self.max_choices, sizeof(double))
        self.forward = <double*>self.allocate(cells, sizeof(double))
        self.backward = <double*>self.allocate(cells, sizeof(double))
        self.scales = <double*>self.allocate(max_length, sizeof(double))
        self.marginals = <double*>self.allocate(cells, sizeof(double))
        self.pairs = <double*>self.allocate(cells * self.max_choices, sizeof(double))

    cdef void* allocate(self, Py_ssize_t count, Py_ssize_t item_size) except? NULL:
        """Return zeroed memory that lives as long as the trainer does."""
        array = np.zeros(count * item_size, np.uint8)
        self.arrays.append(array)
        return array_data(array, np.uint8)

    def transition_weights(self):
        """Return the weights of the transitions, indexed by the previous label and the label."""
        weights = copy_weights(self.transition_parameters, self.label_count * self.label_count)
        return weights.reshape(self.label_count, self.label_count)

    def feature_weights(self):
        """Return the weight of each of the features' parameters."""
        return copy_weights(self.feature_parameters, len(self.training_set.parameter_choices))

    def train_on(self, words):
        """Take one training step on each word, given as an array of indices."""
        cdef const int64_t* order = <const int64_t*>array_data(words, np.int64)
        cdef Py_ssize_t count = len(words)
        cdef Py_ssize_t index
        with nogil:
            for index in range(count):
                self.compute_marginals(order[index])
                self.update_weights(self.sample_weights[order[index]])

    def probabilities(self):
        """Return the marginal probability of each choice of each decision in the training set."""
        result = np.zeros(self.training_set.targets.shape)
        cdef double* rows = <double*>array_data(result, np.float64)
        cdef Py_ssize_t word, size
        for word in range(len(self.training_set.word_starts) - 1):
            self.compute_marginals(word)
            size = self.length * self.max_choices * sizeof(double)
            memcpy(rows + self.start * self.max_choices, self.marginals, size)
        return result

    cdef inline Py_ssize_t cell(self, Py_ssize_t position, Py_ssize_t choice) noexcept nogil:
        return position * self.max_choices + choice

    cdef inline double* pair(
        self, Py_ssize_t position, Py_ssize_t previous, Py_ssize_t choice
    ) noexcept nogil:
        """Return the item of `pairs` for a choice at a position and the choice before it."""
        return self.pairs + self.cell(position, previous) * self.max_choices + choice

    cdef inline Py_ssize_t choices_at(self, Py_ssize_t position) noexcept nogil:
        return self.choice_counts[self.start + position]

    cdef inline Py_ssize_t choices_before(self, Py_ssize_t position) noexcept nogil:
        """Return how many choices precede a position. The word's boundary counts as one."""
        return self.choices_at(position - 1) if position > 0 else 1

    cdef inline double target(self, Py_ssize_t position, Py_ssize_t choice) noexcept nogil:
        return self.targets[self.cell(self.start + position, choice)]

    cdef inline const int32_t* features_at(self, Py_ssize_t position) noexcept nogil:
        return self.features + (self.start + position) * self.feature_columns

    cdef inline Parameter* transition(
        self, Py_ssize_t position, Py_ssize_t previous, Py_ssize_t choice
    ) noexcept nogil:
        """Return the parameter of the transition into a choice. Label 0 is the word's boundary."""
        cdef Py_ssize_t decision = self.start + position
        cdef Py_ssize_t label = self.first_labels[decision] + choice
        cdef Py_ssize_t previous_label = 0
        if position > 0:
            previous_label = self.first_labels[decision - 1] + previous
        return &self.transition_parameters[previous_label * self.label_count + label]

    cdef void compute_marginals(self, Py_ssize_t word) noexcept nogil:
        """Make a word the current one, and fill `marginals` and `pairs` with its probabilities."""
        self.start = self.word_starts[word]
        self.length = self.word_starts[word + 1] - self.start
        self.compute_potentials()
        self.forward_pass()
        self.backward_pass()

    cdef void compute_potentials(self) noexcept nogil:
        """Fill `pairs` with the exponential of each choice's score plus that of its transition."""
        cdef Py_ssize_t position, previous, choice
        cdef double score
        for position in range(self.length):
            self.score_features(position)
            for previous in range(self.choices_before(position)):
                for choice in range(self.choices_at(position)):
                    score = self.transition(position, previous, choice).weight + self.scores[choice]
                    score = min(max(score, -MAX_SCORE), MAX_SCORE)
                    self.pair(position, previous, choice)[0] = exp(score)

    cdef inline void score_features(self, Py_ssize_t position) noexcept nogil:
        """Fill `scores` with the summed weights that a position's features give each choice."""
        cdef const int32_t* features = self.features_at(position)
        cdef Py_ssize_t column, feature, index
        memset(self.scores, 0, self.max_choices * sizeof(double))
        for column in range(self.feature_columns):
            feature = features[column]
            for index in range(self.parameter_starts[feature], self.parameter_starts[feature + 1]):
                self.scores[self.parameter_choices[index]] += self.feature_parameters[index].weight

    cdef void forward_pass(self) noexcept nogil:
        """Fill `forward`, scaled at each position so that a long word cannot overflow it."""
        cdef Py_ssize_t position, previous, choice
        cdef double weight, weight_of_choice, total
        for position in range(self.length):
            total = 0
            for choice in range(self.choices_at(position)):
                weight_of_choice = 0
                for previous in range(self.choices_before(position)):
                    weight = self.pair(position, previous, choice)[0]
                    if position > 0:
                        weight *= self.forward[self.cell(position - 1, previous)]
                    weight_of_choice += weight
                self.forward[self.cell(position, choice)] = weight_of_choice
                total += weight_of_choice
            for choice in range(self.choices_at(position)):
                self.forward[self.cell(position, choice)] /= total
            self.scales[position] = total

    cdef void backward_pass(self) noexcept nogil:
        """Fill `backward` and `marginals`, and turn the potentials in `pairs` into marginals."""
        cdef Py_ssize_t position, previous, choice, cell
        cdef double weight_to_end
        cdef double* pair
        memset(self.marginals, 0, self.length * self.max_choices * sizeof(double))
        memset(self.backward, 0, self.length * self.max_choices * sizeof(double))
        for choice in range(self.choices_at(self.length - 1)):
            self.backward[self.cell(self.length - 1, choice)] = 1

        for position in range(self.length - 1, -1, -1):
            for choice in range(self.choices_at(position)):
                cell = self.cell(position, choice)
                self.marginals[cell] = self.forward[cell] * self.backward[cell]
                weight_to_end = self.backward[cell] / self.scales[position]
                for previous in range(self.choices_before(position)):
                    pair = self.pair(position, previous, choice)
                    pair[0] *= weight_to_end
                    if position > 0:
                        self.backward[self.cell(position - 1, previous)] += pair[0]
                        pair[0] *= self.forward[self.cell(position - 1, previous)]

    cdef void update_weights(self, double sample_weight) noexcept nogil:
        """Update every weight of the current word for which the targets are known."""
        cdef Py_ssize_t position
        cdef bint is_known
        cdef bint is_previous_known = True
        for position in range(self.length):
            is_known = self.target(position, 0) != UNKNOWN
            if is_known:
                self.update_features(position, sample_weight)
                if is_previous_known:
                    self.update_transitions(position, sample_weight)
            is_previous_known = is_known

    cdef inline void update_features(
        self, Py_ssize_t position, double sample_weight
    ) noexcept nogil:
        """Update the parameters of the features that a position has."""
        cdef const int32_t* features = self.features_at(position)
        cdef Py_ssize_t column, feature, index, choice
        cdef double error
        for column in range(self.feature_columns):
            feature = features[column]
            for index in range(self.parameter_starts[feature], self.parameter_starts[feature + 1]):
                choice = self.parameter_choices[index]
                error = self.marginals[self.cell(position, choice)] - self.target(position, choice)
                self.update(&self.feature_parameters[index], sample_weight * error)

    cdef inline void update_transitions(
        self, Py_ssize_t position, double sample_weight
    ) noexcept nogil:
        """Update the transitions into a position. A pair's target is the product of its two."""
        cdef Py_ssize_t previous, choice
        cdef double target, error
        for previous in range(self.choices_before(position)):
            for choice in range(self.choices_at(position)):
                target = self.target(position, choice)
                if position > 0:
                    target *= self.target(position - 1, previous)
                error = self.pair(position, previous, choice)[0] - target
                self.update(self.transition(position, previous, choice), sample_weight * error)

    cdef inline void update(self, Parameter* parameter, double gradient) noexcept nogil:
        """Apply one step of FTRL-Proximal to a parameter."""
        if fabs(gradient) < MIN_GRADIENT:
            return
        cdef double old_norm = sqrt(parameter.squared_gradients)
        parameter.squared_gradients += gradient * gradient
        cdef double new_norm = sqrt(parameter.squared_gradients)
        parameter.z += gradient - (new_norm - old_norm) / self.learning_rate * parameter.weight
        cdef double shrunk_z = copysign(max(fabs(parameter.z) - self.l1, 0.0), parameter.z)
        parameter.weight = -shrunk_z / ((1 + new_norm) / self.learning_rate + self.l2)


cdef object copy_weights(const Parameter* parameters, Py_ssize_t count):
    """Return the parameters' weights as a new array of float32."""
    result = np.zeros(count, np.float32)
    cdef float* weights = <float*>array_data(result, np.float32)
    cdef Py_ssize_t index
    for index in range(count):
        weights[index] = parameters[index].weight
    return result
