"""Trains the weights of a linear-chain conditional random field, by FTRL-Proximal."""

cimport cython
from libc.math cimport copysign, exp, fabs, sqrt
from libc.stdint cimport int32_t, int64_t

import numpy as np

cdef struct Parameter:
    float weight
    float z  # The sum of the gradients, less the pull of the earlier weights.
    float squares


@cython.final
cdef class Trainer:
    """`data` is a `learning.features.Decisions`, which says how its arrays are indexed."""

    cdef const int64_t[::1] samples, spans
    cdef const int32_t[::1] firsts, counts, choices
    cdef const float[:, ::1] targets
    cdef const int32_t[:, ::1] features
    cdef const double[::1] importance
    cdef Py_ssize_t labels
    cdef double rate, l1, l2
    cdef float[:, ::1] parameters  # The transitions, and then the features' parameters.
    # For the sample in hand: [decision, choice], and [decision, previous choice, choice].
    cdef double[:, ::1] scores, forward, backward, shares
    cdef double[:, :, ::1] links

    def __init__(self, data, double rate, double l1, double l2):
        self.samples, self.importance = data.samples, data.importance
        self.firsts, self.counts, self.targets = data.firsts, data.counts, data.targets
        self.features, self.spans, self.choices = data.features, data.spans, data.choices
        self.labels, self.rate, self.l1, self.l2 = data.labels, rate, l1, l2
        self.parameters = np.zeros((self.labels ** 2 + len(data.choices), 3), np.float32)
        length, count = np.diff(data.samples).max(), data.counts.max()
        self.scores, self.forward, self.backward, self.shares = np.zeros((4, length, count))
        self.links = np.zeros((length, count, count))

    def weights(self):
        """Those of the transitions, and those of the features."""
        return np.split(np.asarray(self.parameters)[:, 0].copy(), [self.labels ** 2])

    def learn(self, const int64_t[::1] order):
        """Take a step on each of these samples."""
        cdef Py_ssize_t index, start, length
        with nogil:
            for index in range(order.shape[0]):
                start = self.samples[order[index]]
                length = self.samples[order[index] + 1] - start
                self.score(start, length)
                self.expect(start, length)
                self.descend(start, length, self.importance[order[index]])

    def probabilities(self):
        """Of each choice of each decision."""
        cdef double[:, ::1] found = np.zeros_like(self.targets, float)
        cdef Py_ssize_t sample, start, length
        for sample in range(self.samples.shape[0] - 1):
            start, length = self.samples[sample], self.samples[sample + 1] - self.samples[sample]
            self.score(start, length)
            self.expect(start, length)
            found[start : start + length, :] = self.shares[:length, :]
        return np.asarray(found)

    cdef inline Py_ssize_t count_before(self, Py_ssize_t start, Py_ssize_t at) noexcept nogil:
        return self.counts[start + at - 1] if at else 1

    cdef inline Py_ssize_t link(
        self, Py_ssize_t start, Py_ssize_t at, Py_ssize_t before, Py_ssize_t choice
    ) noexcept nogil:
        cdef Py_ssize_t label = self.firsts[start + at - 1] + before if at else 0
        return label * self.labels + self.firsts[start + at] + choice

    cdef void score(self, Py_ssize_t start, Py_ssize_t length) noexcept nogil:
        cdef Py_ssize_t at, column, feature, index, choice, before, base = self.labels * self.labels
        cdef double weight
        for at in range(length):
            self.scores[at, :] = 0
            for column in range(self.features.shape[1]):
                feature = self.features[start + at, column]
                for index in range(self.spans[feature], self.spans[feature + 1]):
                    self.scores[at, self.choices[index]] += self.parameters[base + index, 0]
            for before in range(self.count_before(start, at)):
                for choice in range(self.counts[start + at]):
                    weight = self.parameters[self.link(start, at, before, choice), 0]
                    weight = min(max(weight + self.scores[at, choice], -100.0), 100.0)
                    self.links[at, before, choice] = exp(weight)

    cdef void expect(self, Py_ssize_t start, Py_ssize_t length) noexcept nogil:
        """Turn `links` into the probability of each pair of choices, and fill `shares`."""
        cdef Py_ssize_t at, choice, before
        cdef double total, mass
        for at in range(length):
            total = 0
            for choice in range(self.counts[start + at]):
                mass = 0
                for before in range(self.count_before(start, at)):
                    mass += self.links[at, before, choice] * (
                        self.forward[at - 1, before] if at else 1
                    )
                self.forward[at, choice] = mass
                total += mass
            for choice in range(self.counts[start + at]):
                self.forward[at, choice] /= total
                self.backward[at, choice] = at == length - 1
            self.scores[at, 0] = total

        for at in range(length - 1, -1, -1):
            self.shares[at, :] = 0
            for choice in range(self.counts[start + at]):
                self.shares[at, choice] = self.forward[at, choice] * self.backward[at, choice]
                total = self.backward[at, choice] / self.scores[at, 0]
                for before in range(self.count_before(start, at)):
                    self.links[at, before, choice] *= total
                    if at:
                        self.backward[at - 1, before] += self.links[at, before, choice]
                        self.links[at, before, choice] *= self.forward[at - 1, before]

    cdef void descend(self, Py_ssize_t start, Py_ssize_t length, double importance) noexcept nogil:
        """The gradient is what the model expects, less what the targets say."""
        cdef Py_ssize_t at, column, feature, index, choice, before, base = self.labels * self.labels
        cdef double wanted
        cdef bint is_known = True, was_known
        for at in range(length):
            is_known, was_known = self.targets[start + at, 0] >= 0, is_known
            for column in range(self.features.shape[1] * is_known):
                feature = self.features[start + at, column]
                for index in range(self.spans[feature], self.spans[feature + 1]):
                    choice = self.choices[index]
                    wanted = self.targets[start + at, choice]
                    self.update(base + index, importance * (self.shares[at, choice] - wanted))
            for before in range(self.count_before(start, at) * (is_known and was_known)):
                for choice in range(self.counts[start + at]):
                    wanted = self.targets[start + at, choice]
                    wanted *= self.targets[start + at - 1, before] if at else 1
                    index = self.link(start, at, before, choice)
                    self.update(index, importance * (self.links[at, before, choice] - wanted))

    cdef inline void update(self, Py_ssize_t index, double gradient) noexcept nogil:
        if fabs(gradient) < 1e-4:
            return
        cdef Parameter* parameter = <Parameter*>&self.parameters[index, 0]
        cdef double before = sqrt(parameter.squares)
        parameter.squares += gradient * gradient
        cdef double after = sqrt(parameter.squares)
        parameter.z += gradient - (after - before) / self.rate * parameter.weight
        parameter.weight = -copysign(max(fabs(parameter.z) - self.l1, 0.0), parameter.z) / (
            (1 + after) / self.rate + self.l2
        )
