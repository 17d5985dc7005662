"""Dynamic programming over the ways to share a word's phonemes among its letters.

The node (i, j) of a word's lattice stands for its first i letters having said its first j phonemes.
An arc to it from (i - 1, j - k) has the i-th letter say an output of k phonemes, and has the weight
of that letter and output. So `ax` as /a k s/ is the path (0, 0), (1, 1), (2, 3).

The forward-backward algorithm gives the expected count of each letter and output, which is the
E-step of `learning.alignment`. The Viterbi algorithm gives the best path.

Uses these names from the other fragments:
    numpy_arrays.pxi: array_data
"""

from libc.stdint cimport int32_t, int64_t

import numpy as np

cdef enum:
    NO_ARC = -1

NO_OUTPUT = NO_ARC  # What Python puts in `output_ids` where there is no arc.

cdef double MIN_PATH_WEIGHT = 1e-290  # A word with less is skipped, as its inverse could overflow.
cdef double TIE_TOLERANCE = 1e-9  # Paths whose weights differ by a smaller fraction are tied.

cdef struct Lattice:
    # These describe the current word.
    const int32_t* letter_ids
    const int32_t* output_ids  # [j * output_lengths + k]: the k phonemes that end at j, or NO_ARC
    Py_ssize_t letter_count
    Py_ssize_t width  # How many values j has, which is one more than the word has phonemes.
    double* forward  # [i * width + j]: the weight of the paths from the start to this node
    # [i * width + j]: the weight from this node to the end, over that of all paths
    double* backward
    # These describe the whole lexicon.
    Py_ssize_t output_lengths  # How many values k has.
    Py_ssize_t output_count
    const double* weights  # [letter * output_count + output]


cdef class Aligner:
    """Aligns the words of a `learning.alignment.EncodedLexicon`, which describes the arrays.

    `weights` and `counts` are arrays of float64, indexed by a letter's ID and an output's ID.
    """

    cdef const int64_t* letter_starts
    cdef const int64_t* position_starts
    cdef const int32_t* letter_ids
    cdef const int32_t* output_ids
    cdef Py_ssize_t word_count
    cdef Lattice lattice
    cdef object lexicon, forward, backward  # They keep alive what the pointers point into.

    def __cinit__(self, lexicon):
        self.lexicon = lexicon
        self.letter_starts = <const int64_t*>array_data(lexicon.letter_starts, np.int64)
        self.position_starts = <const int64_t*>array_data(lexicon.position_starts, np.int64)
        self.letter_ids = <const int32_t*>array_data(lexicon.letter_ids, np.int32)
        self.output_ids = <const int32_t*>array_data(lexicon.output_ids, np.int32)
        self.word_count = len(lexicon.letter_starts) - 1
        max_letters = np.diff(lexicon.letter_starts).max()
        max_width = np.diff(lexicon.position_starts).max()
        self.forward = np.zeros((max_letters + 1, max_width))
        self.backward = np.zeros((max_letters + 1, max_width))
        self.lattice.forward = <double*>array_data(self.forward, np.float64)
        self.lattice.backward = <double*>array_data(self.backward, np.float64)
        self.lattice.output_lengths = lexicon.output_ids.shape[1]

    def add_expected_counts(self, weights, counts):
        """Add to `counts` how often each letter is expected to say each output."""
        if counts.shape != weights.shape:
            raise ValueError("the counts and the weights differ in shape")
        cdef double* totals = <double*>array_data(counts, np.float64)
        cdef Py_ssize_t word
        self.set_weights(weights)
        with nogil:
            for word in range(self.word_count):
                self.set_word(word)
                if forward_pass(&self.lattice, False) >= MIN_PATH_WEIGHT:
                    backward_pass(&self.lattice, totals)

    def best_output_lengths(self, weights):
        """Return how many phonemes each letter says on its word's best path, or -1 with no path."""
        result = np.full(len(self.lexicon.letter_ids), -1, np.int32)
        cdef int32_t* lengths = <int32_t*>array_data(result, np.int32)
        cdef Py_ssize_t word
        self.set_weights(weights)
        with nogil:
            for word in range(self.word_count):
                self.set_word(word)
                if forward_pass(&self.lattice, True) >= MIN_PATH_WEIGHT:
                    trace_best_path(&self.lattice, lengths + self.letter_starts[word])
        return result

    cdef int set_weights(self, weights) except -1:
        self.lattice.weights = <const double*>array_data(weights, np.float64)
        self.lattice.output_count = weights.shape[1]
        return 0

    cdef void set_word(self, Py_ssize_t word) noexcept nogil:
        cdef Lattice* lattice = &self.lattice
        lattice.letter_ids = self.letter_ids + self.letter_starts[word]
        lattice.output_ids = self.output_ids + self.position_starts[word] * lattice.output_lengths
        lattice.letter_count = self.letter_starts[word + 1] - self.letter_starts[word]
        lattice.width = self.position_starts[word + 1] - self.position_starts[word]


cdef inline Py_ssize_t arc_into(
    const Lattice* lattice, Py_ssize_t i, Py_ssize_t j, Py_ssize_t k
) noexcept nogil:
    """Return the index in `weights` of the arc of k phonemes into the node (i, j), or NO_ARC."""
    cdef Py_ssize_t output = lattice.output_ids[j * lattice.output_lengths + k]
    if output == NO_ARC:
        return NO_ARC
    return lattice.letter_ids[i - 1] * lattice.output_count + output


cdef double forward_pass(const Lattice* lattice, bint is_viterbi) noexcept nogil:
    """Fill `forward`, and return the weight of all paths, or for Viterbi that of the best."""
    cdef Py_ssize_t i, j, k, arc
    cdef Py_ssize_t width = lattice.width
    cdef double weight, total
    lattice.forward[0] = 1
    for j in range(1, width):
        lattice.forward[j] = 0
    for i in range(1, lattice.letter_count + 1):
        for j in range(width):
            total = 0
            for k in range(lattice.output_lengths):
                arc = arc_into(lattice, i, j, k)
                if arc != NO_ARC:
                    weight = lattice.forward[(i - 1) * width + j - k] * lattice.weights[arc]
                    total = max(total, weight) if is_viterbi else total + weight
            lattice.forward[i * width + j] = total
    return lattice.forward[(lattice.letter_count + 1) * width - 1]


cdef void backward_pass(const Lattice* lattice, double* counts) noexcept nogil:
    """Fill `backward`, and add the posterior probability of each arc to its count."""
    cdef Py_ssize_t i, j, k, arc, node
    cdef Py_ssize_t width = lattice.width
    cdef Py_ssize_t last_node = (lattice.letter_count + 1) * width - 1
    cdef double weight
    for node in range(last_node):
        lattice.backward[node] = 0
    lattice.backward[last_node] = 1 / lattice.forward[last_node]
    for i in range(lattice.letter_count, 0, -1):
        for j in range(width):
            for k in range(lattice.output_lengths):
                arc = arc_into(lattice, i, j, k)
                if arc != NO_ARC:
                    node = (i - 1) * width + j - k  # Where the arc comes from.
                    weight = lattice.backward[i * width + j] * lattice.weights[arc]
                    lattice.backward[node] += weight
                    counts[arc] += weight * lattice.forward[node]


cdef void trace_best_path(const Lattice* lattice, int32_t* lengths) noexcept nogil:
    """Go back along the best path, and write how many phonemes each letter says on it.

    Of paths that tie, as in a doubled letter, the one wins in which the earlier letter is said.
    """
    cdef Py_ssize_t i, arc
    cdef Py_ssize_t width = lattice.width
    cdef Py_ssize_t j = width - 1
    cdef Py_ssize_t k = 0
    cdef double weight
    for i in range(lattice.letter_count, 0, -1):
        for k in range(lattice.output_lengths):
            arc = arc_into(lattice, i, j, k)
            if arc != NO_ARC:
                weight = lattice.forward[(i - 1) * width + j - k] * lattice.weights[arc]
                if weight >= lattice.forward[i * width + j] * (1 - TIE_TOLERANCE):
                    break
        lengths[i - 1] = k
        j -= k
