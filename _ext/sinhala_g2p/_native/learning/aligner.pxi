"""The lattice of ways to share a word's phonemes among its letters."""

from libc.stdint cimport int32_t, int64_t

from sinhala_g2p._native.arrays cimport buffer_address

import numpy as np

# One word, among the tables that `align` describes.
cdef struct Lattice:
    const int32_t* letters
    const int32_t* outputs  # [position * sizes + phonemes]
    Py_ssize_t length
    Py_ssize_t width  # Its positions.
    Py_ssize_t sizes
    Py_ssize_t output_count
    const double* weights
    double* counts  # Or NULL.
    double* forward  # [letters * width + position]
    double* backward


def align(letter_starts, letters, phoneme_starts, outputs, weights, counts=None):
    """How many phonemes each letter takes on its word's best path, or -1 if it has none.

    Given `counts`, it adds to them each pair's expected count instead. Word n has the letters from
    `letter_starts[n]`, and the positions from `phoneme_starts[n]`, which are one more than its
    phonemes. `outputs[position, k]` numbers the k phonemes that end there, or is -1.
    `weights` and `counts` are indexed by letter and output.
    """
    taken = np.full(len(letters), -1, np.int32)
    shape = 2, np.diff(letter_starts).max() + 1, np.diff(phoneme_starts).max()
    forward, backward = np.zeros(shape)
    cdef const int64_t* firsts = <const int64_t*>buffer_address(letter_starts, 8)
    cdef const int64_t* bases = <const int64_t*>buffer_address(phoneme_starts, 8)
    cdef const int32_t* all_letters = <const int32_t*>buffer_address(letters, 4)
    cdef const int32_t* all_outputs = <const int32_t*>buffer_address(outputs, 4)
    cdef int32_t* all_taken = <int32_t*>buffer_address(taken, 4)
    cdef Py_ssize_t word, words = len(letter_starts) - 1
    cdef Lattice lattice
    lattice.sizes, lattice.output_count = outputs.shape[1], weights.shape[1]
    lattice.weights = <const double*>buffer_address(weights, 8)
    lattice.counts = NULL if counts is None else <double*>buffer_address(counts, 8)
    lattice.forward = <double*>buffer_address(forward, 8)
    lattice.backward = <double*>buffer_address(backward, 8)
    with nogil:
        for word in range(words):
            lattice.letters = all_letters + firsts[word]
            lattice.outputs = all_outputs + bases[word] * lattice.sizes
            lattice.length = firsts[word + 1] - firsts[word]
            lattice.width = bases[word + 1] - bases[word]
            if go_forward(&lattice) < 1e-290:
                continue
            if lattice.counts != NULL:
                count_pairs(&lattice)
            else:
                follow_best(&lattice, all_taken + firsts[word])
    return taken


cdef inline Py_ssize_t pair_at(
    const Lattice* lattice, Py_ssize_t i, Py_ssize_t j, Py_ssize_t k
) noexcept nogil:
    """The index of letter i, counted from 1, with the k phonemes that end at j. Or -1."""
    cdef Py_ssize_t output = lattice.outputs[j * lattice.sizes + k]
    return lattice.letters[i - 1] * lattice.output_count + output if output >= 0 else -1


cdef double go_forward(const Lattice* lattice) noexcept nogil:
    """The mass of all paths if it is counting, and else of the best."""
    cdef Py_ssize_t i, j, k, pair, width = lattice.width
    cdef double mass, total = 0
    for i in range(lattice.length + 1):
        for j in range(width):
            total = i == j == 0
            for k in range(lattice.sizes if i else 0):
                pair = pair_at(lattice, i, j, k)
                if pair >= 0:
                    mass = lattice.forward[(i - 1) * width + j - k] * lattice.weights[pair]
                    total = total + mass if lattice.counts != NULL else max(total, mass)
            lattice.forward[i * width + j], lattice.backward[i * width + j] = total, 0
    return total


cdef void count_pairs(const Lattice* lattice) noexcept nogil:
    cdef Py_ssize_t i, j, k, pair, width = lattice.width, last = (lattice.length + 1) * width - 1
    cdef double mass
    lattice.backward[last] = 1 / lattice.forward[last]
    for i in range(lattice.length, 0, -1):
        for j in range(width):
            for k in range(lattice.sizes):
                pair = pair_at(lattice, i, j, k)
                if pair >= 0:
                    mass = lattice.backward[i * width + j] * lattice.weights[pair]
                    lattice.backward[(i - 1) * width + j - k] += mass
                    lattice.counts[pair] += mass * lattice.forward[(i - 1) * width + j - k]


cdef void follow_best(const Lattice* lattice, int32_t* taken) noexcept nogil:
    cdef Py_ssize_t i, pair, width = lattice.width, j = width - 1, k = 0
    cdef double mass
    for i in range(lattice.length, 0, -1):
        # Of paths that tie, as in a doubled letter, the earlier letter gets the phoneme.
        for k in range(lattice.sizes):
            pair = pair_at(lattice, i, j, k)
            if pair >= 0:
                mass = lattice.forward[(i - 1) * width + j - k] * lattice.weights[pair]
                if mass >= lattice.forward[i * width + j] * (1 - 1e-9):
                    break
        taken[i - 1] = k
        j -= k
