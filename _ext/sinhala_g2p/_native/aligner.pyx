"""The lattice of ways to share a word's phonemes among its letters."""

from libc.stdint cimport int32_t, int64_t

import numpy as np


def align(
    const int64_t[::1] letter_starts,
    const int32_t[::1] letters,
    const int64_t[::1] phoneme_starts,
    const int32_t[:, ::1] outputs,
    const double[:, ::1] weights,
    double[:, ::1] counts=None,
):
    """How many phonemes each letter takes on its word's best path, or -1 if it has none.

    Given `counts`, it adds to them each pair's expected count instead. Word n has the letters from
    `letter_starts[n]`, and the positions from `phoneme_starts[n]`, which are one more than its
    phonemes. `outputs[position, k]` numbers the k phonemes that end there, or is -1.
    `weights` and `counts` are indexed by letter and output.
    """
    cdef int32_t[::1] taken = np.full(letters.shape[0], -1, np.int32)
    shape = 2, np.diff(letter_starts).max() + 1, np.diff(phoneme_starts).max()
    cdef double[:, ::1] forward, backward
    forward, backward = np.zeros(shape)
    cdef Py_ssize_t word, first, base, length, width, i, j, output, k = 0
    cdef double mass, total
    cdef bint is_counting = counts is not None

    with nogil:
        for word in range(letter_starts.shape[0] - 1):
            first, base = letter_starts[word], phoneme_starts[word]
            length, width = letter_starts[word + 1] - first, phoneme_starts[word + 1] - base
            for i in range(length + 1):
                for j in range(width):
                    total = i == j == 0
                    for k in range(outputs.shape[1] if i else 0):
                        output = outputs[base + j, k]
                        if output >= 0:
                            mass = forward[i - 1, j - k] * weights[letters[first + i - 1], output]
                            total = total + mass if is_counting else max(total, mass)
                    forward[i, j], backward[i, j] = total, 0
            total = forward[length, width - 1]
            if total < 1e-290:
                continue

            if is_counting:
                backward[length, width - 1] = 1 / total
                for i in range(length, 0, -1):
                    for j in range(width):
                        for k in range(outputs.shape[1]):
                            output = outputs[base + j, k]
                            if output >= 0:
                                mass = backward[i, j] * weights[letters[first + i - 1], output]
                                backward[i - 1, j - k] += mass
                                counts[letters[first + i - 1], output] += (
                                    mass * forward[i - 1, j - k]
                                )
                continue

            j = width - 1
            for i in range(length, 0, -1):
                # Of paths that tie, as in a doubled letter, the earlier letter gets the phoneme.
                for k in range(outputs.shape[1]):
                    output = outputs[base + j, k]
                    if output >= 0:
                        mass = forward[i - 1, j - k] * weights[letters[first + i - 1], output]
                        if mass >= forward[i, j] * (1 - 1e-9):
                            break
                taken[first + i - 1] = k
                j -= k
    return np.asarray(taken)
