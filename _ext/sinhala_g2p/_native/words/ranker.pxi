"""Finds a weighted model's likeliest readings of a word, and the probability of each.

A path is a label for each decision of the word. The search is the k-best Viterbi algorithm: after
each decision it keeps the k best paths that end in each label. Beside that it runs the forward
algorithm, which sums exp(score) over all paths, kept or not. A path's probability is its own term
divided by that sum.

Uses these names from the other fragments:
    classifier.pxd.pxi: Classifier, LabelRange, EDGE_LABEL, MAX_CHOICE_LENGTH, MAX_SEGMENT_LENGTH,
        SCORE_PER_NAT
    classifier.pxi: has_only_units, write_label_outputs
    reading_list.pxd.pxi: ReadingList, ScoredReading, and its functions
    viterbi.pxi: fill_score_matrix
"""

cimport cython
from libc.math cimport exp
from libc.stdint cimport INT64_MIN, int32_t, int64_t, uint16_t

from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    append,
    begin_rewrite,
    end_rewrite,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
    length_of,
    reserve,
    set_word,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.rules cimport Stage, dump_word, load_word

cdef enum:
    MAX_RANKED_PATHS = 512

# These keep the forward sums finite and above zero, however extreme a model's weights are.
cdef double MAX_FORWARD_EXPONENT = 600.0
cdef double MIN_FORWARD_SUM = 1e-250

# The last step of a path. A decision's nodes form a column of the lattice, in which those with the
# same label stand together, best first.
cdef struct PathNode:
    int64_t score  # The score of the whole path so far.
    Py_ssize_t previous  # The index of the path's node in the column before.
    Py_ssize_t label
    # In a label's first node: the sum of exp(score) over all paths that end in the label, divided
    # by the term of the column's best path. It is 0 in the other nodes.
    double forward_sum

cdef struct PathLattice:
    WordBuffer word  # Working space for the stages.
    Buffer units  # The word's units, as symbols.
    Buffer nodes  # Every column of `PathNode`s so far.
    Py_ssize_t column_start  # The index of the first node of the latest column.
    int64_t best_score  # The highest score in the latest column.


@cython.final
cdef class Ranker:
    """Ranks the readings that a classifier can give a word.

    The stage `before` turns letters into the classifier's units, and `after` finishes its output.
    """

    cdef Stage before
    cdef Classifier classifier
    cdef Stage after

    def __cinit__(
        self, Stage before not None, Classifier classifier not None, Stage after not None
    ):
        self.before = before
        self.classifier = classifier
        self.after = after

    def paths(self, str letters not None, Py_ssize_t limit):
        """Return a word's best paths, best first, each as the index of every unit's choice."""
        cdef PathLattice lattice
        cdef const PathNode* paths
        cdef Py_ssize_t count, rank
        init_lattice(&lattice)
        try:
            load_word(&lattice.word, letters, self.classifier.alphabet_size)
            count = self.fill_lattice(&lattice, limit)
            paths = latest_column(&lattice)
            return [self.choices_of(&lattice, &paths[rank]) for rank in range(count)]
        finally:
            free_lattice(&lattice)

    def readings(self, str letters not None, Py_ssize_t limit):
        """Return the phonemes of a word's best paths, each with its probability.

        Paths that sound the same count as one. The reading that the classifier gives comes first.
        """
        cdef WordBuffer word
        cdef ReadingList readings
        init_word(&word)
        init_readings(&readings)
        try:
            load_word(&word, letters, self.classifier.alphabet_size)
            self.rank(&word, limit, &readings)
            return dict(readings_as_list(&readings, &word))
        finally:
            free_word(&word)
            free_readings(&readings)

    cdef int rank(
        self, const WordBuffer* letters, Py_ssize_t limit, ReadingList* readings
    ) except -1:
        """Add to an empty list what the method `readings` returns."""
        cdef PathLattice lattice
        cdef const PathNode* paths
        cdef Py_ssize_t count, rank
        cdef double probability
        cdef bint is_tied
        cdef ScoredReading* same
        init_lattice(&lattice)
        try:
            set_word(&lattice.word, symbols_of(letters), length_of(letters))
            count = self.fill_lattice(&lattice, limit)
            paths = latest_column(&lattice)
            is_tied = count > 1 and paths[0].score == paths[1].score
            if is_tied or length_of(&lattice.word) > MAX_SEGMENT_LENGTH:
                # The classifier may break a tie differently, and decides each segment on its own.
                self.classifier.apply(&lattice.word)
                self.after.apply(&lattice.word)
                add_reading(readings, &lattice.word, 0.0)
            for rank in range(count):
                self.write_phonemes(&lattice, &paths[rank])
                self.after.apply(&lattice.word)
                probability = exp(score_in_nats(paths[rank].score - lattice.best_score))
                probability /= paths[0].forward_sum
                same = find_reading(readings, &lattice.word)
                if same == NULL:
                    add_reading(readings, &lattice.word, min(1.0, probability))
                else:
                    same.confidence = min(1.0, probability + same.confidence)
        finally:
            free_lattice(&lattice)
        return 0

    cdef Py_ssize_t fill_lattice(self, PathLattice* lattice, Py_ssize_t limit) except -1:
        """Search a word, and return the number of whole paths, which form the latest column.

        `lattice.word` has the word's letters, and is left with its units.
        """
        cdef Classifier classifier = self.classifier
        cdef PathNode start = PathNode(score=0, previous=0, label=EDGE_LABEL, forward_sum=1)
        cdef int32_t edge_score = 0
        cdef const int32_t* matrix = NULL
        cdef Py_ssize_t position, row, segment_length
        cdef LabelRange choices
        self.before.apply(&lattice.word)
        cdef const symbol_t* units = symbols_of(&lattice.word)
        cdef Py_ssize_t length = length_of(&lattice.word)
        append(&lattice.units, units, length * sizeof(symbol_t))
        append(&lattice.nodes, &start, sizeof(PathNode))
        limit = min(max(limit, 1), <Py_ssize_t>MAX_RANKED_PATHS)
        for position in range(length):
            row = position % MAX_SEGMENT_LENGTH
            if row == 0:
                segment_length = min(<Py_ssize_t>MAX_SEGMENT_LENGTH, length - position)
                matrix = fill_score_matrix(
                    classifier, units + position, segment_length, &lattice.word.scratch
                )
            choices = classifier.units[units[position]]
            if choices.count > 1:
                self.add_column(lattice, choices, matrix + row * classifier.label_count, limit)
        self.add_column(lattice, LabelRange(first=EDGE_LABEL, count=1), &edge_score, limit)
        return lattice_size(lattice) - lattice.column_start

    cdef int add_column(
        self, PathLattice* lattice, LabelRange choices, const int32_t* scores, Py_ssize_t limit
    ) except -1:
        """Extend the paths by one decision, and keep the `limit` best that end in each label."""
        reserve(&lattice.nodes, choices.count * (limit + 1) * sizeof(PathNode))
        cdef PathNode* nodes = <PathNode*>lattice.nodes.data
        cdef Py_ssize_t column_end = lattice_size(lattice)
        cdef Py_ssize_t label, previous, kept
        cdef int64_t step
        cdef int64_t best_score = INT64_MIN
        cdef double forward_sum, exponent
        cdef PathNode node
        for label in range(choices.first, choices.first + choices.count):
            for previous in range(lattice.column_start, column_end):
                step = scores[label] + self.transition(nodes[previous].label, label)
                best_score = max(best_score, nodes[previous].score + step)

        cdef PathNode* ranking = nodes + column_end  # The new nodes of one label.
        for label in range(choices.first, choices.first + choices.count):
            kept = 0
            forward_sum = 0
            for previous in range(lattice.column_start, column_end):
                step = scores[label] + self.transition(nodes[previous].label, label)
                if nodes[previous].forward_sum != 0:
                    exponent = score_in_nats(lattice.best_score + step - best_score)
                    exponent = min(exponent, MAX_FORWARD_EXPONENT)
                    forward_sum += nodes[previous].forward_sum * exp(exponent)
                node = PathNode(nodes[previous].score + step, previous, label, 0)
                insert_path_node(ranking, kept, node)
                kept = min(kept + 1, limit)
            ranking[0].forward_sum = max(forward_sum, MIN_FORWARD_SUM)
            ranking += kept
        lattice.column_start = column_end
        lattice.best_score = best_score
        lattice.nodes.size = (ranking - nodes) * sizeof(PathNode)
        return 0

    cdef inline int32_t transition(self, Py_ssize_t earlier, Py_ssize_t later) noexcept:
        return self.classifier.transitions[earlier * self.classifier.label_count + later]

    cdef const uint16_t* labels_of(self, PathLattice* lattice, const PathNode* node) except NULL:
        """Return each unit's label on a whole path, given the path's last node.

        The labels are valid until `lattice.word` goes through a stage, or until the next call.
        """
        cdef const PathNode* nodes = <const PathNode*>lattice.nodes.data
        cdef const symbol_t* units = <const symbol_t*>lattice.units.data
        cdef Py_ssize_t length = lattice.units.size // sizeof(symbol_t)
        cdef uint16_t* labels = <uint16_t*>reserve(&lattice.word.scratch, length * sizeof(uint16_t))
        cdef Py_ssize_t position
        cdef LabelRange choices
        for position in range(length - 1, -1, -1):
            choices = self.classifier.units[units[position]]
            labels[position] = choices.first
            if choices.count > 1:
                node = &nodes[node.previous]
                labels[position] = node.label
        return labels

    cdef list choices_of(self, PathLattice* lattice, const PathNode* node):
        """Return the index of each unit's choice on a whole path, given the path's last node."""
        cdef const symbol_t* units = <const symbol_t*>lattice.units.data
        cdef const uint16_t* labels = self.labels_of(lattice, node)
        cdef Py_ssize_t position
        return [
            labels[position] - self.classifier.units[units[position]].first
            for position in range(lattice.units.size // sizeof(symbol_t))
        ]

    cdef int write_phonemes(self, PathLattice* lattice, const PathNode* node) except -1:
        """Leave in `lattice.word` the phonemes of a whole path, given the path's last node."""
        cdef const symbol_t* units = <const symbol_t*>lattice.units.data
        cdef Py_ssize_t length = lattice.units.size // sizeof(symbol_t)
        cdef symbol_t* out = begin_rewrite(&lattice.word, length * MAX_CHOICE_LENGTH)
        if has_only_units(self.classifier, units, length):
            out = write_label_outputs(self.classifier, self.labels_of(lattice, node), length, out)
        end_rewrite(&lattice.word, out)
        return 0


cdef list readings_as_list(const ReadingList* readings, WordBuffer* scratch):
    """Return the symbols and the confidence of each reading, for Python."""
    cdef Py_ssize_t index
    pairs = []
    for index in range(count_readings(readings)):
        load_reading(scratch, readings, index)
        pairs.append((dump_word(scratch), reading_at(readings, index).confidence))
    return pairs


cdef inline double score_in_nats(int64_t score) noexcept:
    return <double>score / <double>SCORE_PER_NAT


cdef inline void insert_path_node(PathNode* ranking, Py_ssize_t count, PathNode node) noexcept:
    """Insert a node among `count` that are in order of falling score, after any that it ties."""
    cdef Py_ssize_t index = count
    while index > 0 and ranking[index - 1].score < node.score:
        ranking[index] = ranking[index - 1]
        index -= 1
    ranking[index] = node


cdef inline Py_ssize_t lattice_size(const PathLattice* lattice) noexcept:
    """Return the number of nodes in all the columns."""
    return lattice.nodes.size // sizeof(PathNode)


cdef inline const PathNode* latest_column(const PathLattice* lattice) noexcept:
    return <const PathNode*>lattice.nodes.data + lattice.column_start


cdef void init_lattice(PathLattice* lattice) noexcept:
    init_word(&lattice.word)
    init_buffer(&lattice.units)
    init_buffer(&lattice.nodes)
    lattice.column_start = 0
    lattice.best_score = 0


cdef void free_lattice(PathLattice* lattice) noexcept:
    free_word(&lattice.word)
    free_buffer(&lattice.units)
    free_buffer(&lattice.nodes)
