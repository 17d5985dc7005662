"""Trains the weights of a linear-chain conditional random field, by FTRL-Proximal."""

cimport cython
from libc.math cimport copysign, exp, fabs, sqrt
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.arrays cimport buffer_address

import numpy as np

cdef struct Parameter:
    float weight
    float z  # The sum of the gradients, less the pull of the earlier weights.
    float squares


@cython.final
cdef class Trainer:
    """`data` is a `learning.features.Decisions`, which says how its arrays are indexed."""

    cdef const int64_t* samples
    cdef const int64_t* spans
    cdef const int32_t* firsts
    cdef const int32_t* counts
    cdef const int32_t* choices
    cdef const float* targets  # [decision * most + choice]
    cdef const int32_t* features  # [decision * columns + column]
    cdef const double* importance
    cdef Py_ssize_t labels, most, columns
    cdef double rate, l1, l2
    cdef Parameter* parameters  # The transitions, and then the features' parameters.
    # For the sample in hand: [decision * most + choice], and for links that with a previous choice.
    cdef double* scores
    cdef double* forward
    cdef double* backward
    cdef double* shares
    cdef double* links
    cdef object data, table, work  # They keep alive what the pointers point into.

    def __init__(self, data, double rate, double l1, double l2):
        self.data, self.labels, self.rate, self.l1, self.l2 = data, data.labels, rate, l1, l2
        self.most, self.columns = data.targets.shape[1], data.features.shape[1]
        self.samples = <const int64_t*>buffer_address(data.samples, 8)
        self.spans = <const int64_t*>buffer_address(data.spans, 8)
        self.firsts = <const int32_t*>buffer_address(data.firsts, 4)
        self.counts = <const int32_t*>buffer_address(data.counts, 4)
        self.choices = <const int32_t*>buffer_address(data.choices, 4)
        self.targets = <const float*>buffer_address(data.targets, 4)
        self.features = <const int32_t*>buffer_address(data.features, 4)
        self.importance = <const double*>buffer_address(data.importance, 8)
        self.table = np.zeros((self.labels * self.labels + len(data.choices), 3), np.float32)
        self.parameters = <Parameter*>buffer_address(self.table, 4)
        cdef Py_ssize_t size = np.diff(data.samples).max() * self.most
        self.work = np.zeros(size * (4 + self.most))
        self.scores = <double*>buffer_address(self.work, 8)
        self.forward, self.backward = self.scores + size, self.scores + 2 * size
        self.shares, self.links = self.scores + 3 * size, self.scores + 4 * size

    def weights(self):
        """Those of the transitions, and those of the features."""
        return np.split(self.table[:, 0].copy(), [self.labels * self.labels])

    def learn(self, samples):
        """Take a step on each of these."""
        cdef const int64_t* order = <const int64_t*>buffer_address(samples, 8)
        cdef Py_ssize_t index, start, length, count = len(samples)
        with nogil:
            for index in range(count):
                start = self.samples[order[index]]
                length = self.samples[order[index] + 1] - start
                self.score(start, length)
                self.expect(start, length)
                self.descend(start, length, self.importance[order[index]])

    def probabilities(self):
        """Of each choice of each decision."""
        found = np.zeros(self.data.targets.shape)
        cdef double* rows = <double*>buffer_address(found, 8)
        cdef Py_ssize_t sample, start, length
        for sample in range(len(self.data.samples) - 1):
            start, length = self.samples[sample], self.samples[sample + 1] - self.samples[sample]
            self.score(start, length)
            self.expect(start, length)
            memcpy(rows + start * self.most, self.shares, length * self.most * sizeof(double))
        return found

    cdef inline Py_ssize_t cell(self, Py_ssize_t row, Py_ssize_t choice) noexcept nogil:
        return row * self.most + choice

    cdef inline double* link_at(
        self, Py_ssize_t at, Py_ssize_t before, Py_ssize_t choice
    ) noexcept nogil:
        return self.links + self.cell(self.cell(at, before), choice)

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
            memset(self.scores + self.cell(at, 0), 0, self.most * sizeof(double))
            for column in range(self.columns):
                feature = self.features[(start + at) * self.columns + column]
                for index in range(self.spans[feature], self.spans[feature + 1]):
                    choice = self.choices[index]
                    self.scores[self.cell(at, choice)] += self.parameters[base + index].weight
            for before in range(self.count_before(start, at)):
                for choice in range(self.counts[start + at]):
                    weight = self.parameters[self.link(start, at, before, choice)].weight
                    weight = min(max(weight + self.scores[self.cell(at, choice)], -100.0), 100.0)
                    self.link_at(at, before, choice)[0] = exp(weight)

    cdef void expect(self, Py_ssize_t start, Py_ssize_t length) noexcept nogil:
        """Turn `links` into the probability of each pair of choices, and fill `shares`."""
        cdef Py_ssize_t at, choice, before, cell
        cdef double total, mass
        cdef double* link
        for at in range(length):
            total = 0
            for choice in range(self.counts[start + at]):
                mass = 0
                for before in range(self.count_before(start, at)):
                    mass += self.link_at(at, before, choice)[0] * (
                        self.forward[self.cell(at - 1, before)] if at else 1
                    )
                self.forward[self.cell(at, choice)] = mass
                total += mass
            for choice in range(self.counts[start + at]):
                self.forward[self.cell(at, choice)] /= total
                self.backward[self.cell(at, choice)] = at == length - 1
            self.scores[self.cell(at, 0)] = total

        for at in range(length - 1, -1, -1):
            memset(self.shares + self.cell(at, 0), 0, self.most * sizeof(double))
            for choice in range(self.counts[start + at]):
                cell = self.cell(at, choice)
                self.shares[cell] = self.forward[cell] * self.backward[cell]
                total = self.backward[cell] / self.scores[self.cell(at, 0)]
                for before in range(self.count_before(start, at)):
                    link = self.link_at(at, before, choice)
                    link[0] *= total
                    if at:
                        self.backward[self.cell(at - 1, before)] += link[0]
                        link[0] *= self.forward[self.cell(at - 1, before)]

    cdef void descend(self, Py_ssize_t start, Py_ssize_t length, double importance) noexcept nogil:
        """The gradient is what the model expects, less what the targets say."""
        cdef Py_ssize_t at, column, feature, index, choice, before, base = self.labels * self.labels
        cdef double wanted, expected
        cdef bint is_known = True, was_known
        for at in range(length):
            is_known, was_known = self.targets[self.cell(start + at, 0)] >= 0, is_known
            for column in range(self.columns * is_known):
                feature = self.features[(start + at) * self.columns + column]
                for index in range(self.spans[feature], self.spans[feature + 1]):
                    choice = self.choices[index]
                    wanted = self.targets[self.cell(start + at, choice)]
                    expected = self.shares[self.cell(at, choice)]
                    self.update(base + index, importance * (expected - wanted))
            for before in range(self.count_before(start, at) * (is_known and was_known)):
                for choice in range(self.counts[start + at]):
                    wanted = self.targets[self.cell(start + at, choice)]
                    wanted *= self.targets[self.cell(start + at - 1, before)] if at else 1
                    index = self.link(start, at, before, choice)
                    expected = self.link_at(at, before, choice)[0]
                    self.update(index, importance * (expected - wanted))

    cdef inline void update(self, Py_ssize_t index, double gradient) noexcept nogil:
        if fabs(gradient) < 1e-4:
            return
        cdef Parameter* parameter = &self.parameters[index]
        cdef double before = sqrt(parameter.squares)
        parameter.squares += gradient * gradient
        cdef double after = sqrt(parameter.squares)
        parameter.z += gradient - (after - before) / self.rate * parameter.weight
        parameter.weight = -copysign(max(fabs(parameter.z) - self.l1, 0.0), parameter.z) / (
            (1 + after) / self.rate + self.l2
        )
