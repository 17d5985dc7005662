"""Chooses the labels of a whole batch of words at once, where no unit has over two choices.

The pair chooser is the classifier's fast path, and gives the same labels as viterbi.pxi. In a
model with one view, nearly every decision is between two choices, such as a and ə, and depends
only on dense weights. One number then describes it: the margin by which the second choice leads.
So no score matrix is filled, and Viterbi's algorithm carries just two scores from step to step.

The batch is treated as one long sequence. A boundary counts as a decision whose first choice is the
edge's label and whose second can never win, so the loops need no branch at the end of a word.

Uses these names from the other fragments:
    classifier.pxd.pxi: Classifier, LabelRange, PairChooserUnit, UnitInView, EDGE_LABEL,
        NEEDS_SCORE_MATRIX, ONE_CHOICE, TWO_CHOICES
    contexts.pxd.pxi: ContextTables, DenseWeights, SearchCursor, next_context_state,
        search_interleaved, sum_dense_weights, DENSE_OFFSETS, ROOT_STATE
"""

from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memset

from sinhala_g2p._native.bits cimport find_symbol
from sinhala_g2p._native.buffer cimport BOUNDARY, symbol_t

cdef enum:
    # With at most so many symbols in a batch, no sum of weights comes near IMPOSSIBLE_SCORE.
    MAX_PAIR_CHOOSER_LENGTH = 1024
    IMPOSSIBLE_SCORE = -(1 << 29)
    PAIR_CHOOSER_PADDING = 32  # `find_symbol` reads this many items past the end of an array.


cdef PairChooserUnit describe_for_pair_chooser(Classifier classifier, Py_ssize_t symbol) noexcept:
    """Return what the pair chooser needs to know of a symbol, which includes how to treat it."""
    cdef LabelRange labels = classifier.units[symbol]
    cdef UnitInView unit
    cdef uint16_t treatment = NEEDS_SCORE_MATRIX
    if symbol == BOUNDARY:
        return PairChooserUnit(EDGE_LABEL, BOUNDARY, TWO_CHOICES)
    if classifier.view_count == 0:
        return PairChooserUnit(labels.first, 0, NEEDS_SCORE_MATRIX)
    unit = classifier.views[0].units[symbol]
    if unit.symbol != 0 and not unit.has_sparse_weights:
        if labels.count == 1:
            treatment = ONE_CHOICE
        elif unit.dense_label != 0:
            treatment = TWO_CHOICES
    return PairChooserUnit(labels.first, unit.symbol, treatment)


cdef Py_ssize_t choose_pairs(
    Classifier classifier,
    const symbol_t* symbols,
    Py_ssize_t length,
    uint16_t* labels,
    uint32_t* undecided,
) noexcept nogil:
    """Write a label for each symbol of a batch that ends with a boundary.

    List in `undecided` the positions of the units that need the score matrix, and return how many
    there are. The labels of a word that has such a unit mean nothing.
    """
    cdef uint16_t[MAX_PAIR_CHOOSER_LENGTH + PAIR_CHOOSER_PADDING] view_symbols, treatments
    cdef uint32_t[MAX_PAIR_CHOOSER_LENGTH + DENSE_OFFSETS] states
    cdef uint32_t[MAX_PAIR_CHOOSER_LENGTH] decisions  # The positions that have two choices.
    cdef int32_t[MAX_PAIR_CHOOSER_LENGTH] margins  # [decision]
    cdef const PairChooserUnit* units = classifier.pair_chooser_units
    cdef const ContextTables* contexts = &classifier.views[0].contexts
    cdef const DenseWeights* dense_weights = contexts.dense_weights
    cdef PairChooserUnit unit
    cdef Py_ssize_t position, index, count

    for position in range(length):
        unit = units[symbols[position]]
        labels[position] = unit.first_label
        view_symbols[position] = unit.view_symbol
        treatments[position] = unit.treatment
    count = find_symbol(treatments, length, TWO_CHOICES, decisions)
    search_batch_contexts(contexts, view_symbols, length, states)
    for index in range(count):
        position = decisions[index]
        margins[index] = sum_dense_weights(dense_weights, &states[position])
        # A product, since a branch here would be mispredicted at the end of most words.
        margins[index] += IMPOSSIBLE_SCORE * (labels[position] == EDGE_LABEL)
    run_viterbi_on_pairs(classifier, decisions, margins, count, labels)
    return find_symbol(treatments, length, NEEDS_SCORE_MATRIX, undecided)


cdef inline void search_batch_contexts(
    const ContextTables* contexts, const uint16_t* view_symbols, Py_ssize_t length, uint32_t* states
) noexcept nogil:
    """Write the automaton's state after each symbol of a batch. Each word is searched afresh."""
    cdef uint32_t[MAX_PAIR_CHOOSER_LENGTH] boundaries
    cdef SearchCursor[MAX_PAIR_CHOOSER_LENGTH] cursors
    cdef Py_ssize_t word_count = find_symbol(view_symbols, length, BOUNDARY, boundaries)
    cdef uint32_t start_state = next_context_state(contexts.slots, ROOT_STATE, BOUNDARY)
    cdef uint32_t start_base = contexts.slots[start_state].base
    cdef uint32_t word_start = 0
    cdef uint32_t word_end
    cdef Py_ssize_t index
    for index in range(word_count):
        word_end = boundaries[index] + 1
        cursors[index] = SearchCursor(position=word_start, end=word_end, base=start_base)
        word_start = word_end
    search_interleaved(contexts, view_symbols, cursors, word_count, states)
    # `sum_dense_weights` reads past the last symbol, and finds the root, which has no weights.
    memset(&states[length], ROOT_STATE, DENSE_OFFSETS * sizeof(uint32_t))


cdef inline void run_viterbi_on_pairs(
    Classifier classifier,
    const uint32_t* decisions,
    const int32_t* margins,
    Py_ssize_t count,
    uint16_t* labels,
) noexcept nogil:
    """Change each label at `decisions` from the first choice to the second, where that is better.

    A backward pass finds, for both choices of each decision, the best choice of the next. A forward
    pass follows those. A choice is 0 or 1, and is used as a number, since a branch on it
    would often be mispredicted.
    """
    cdef uint8_t[MAX_PAIR_CHOOSER_LENGTH] best_next  # Bit n is the best choice after choice n.
    cdef Py_ssize_t label_count = classifier.label_count
    cdef const int16_t* all_transitions = classifier.transitions
    cdef const int16_t* from_first
    cdef const int16_t* from_second
    cdef Py_ssize_t index, label
    # The first label of the next decision, and the best score from there on for each choice of it.
    cdef Py_ssize_t next_label = EDGE_LABEL
    cdef int32_t next_first = 0, next_second = IMPOSSIBLE_SCORE
    cdef int32_t first_first, first_second, second_first, second_second
    for index in range(count - 1, -1, -1):
        label = labels[decisions[index]]
        from_first = all_transitions + label * label_count + next_label
        from_second = from_first + label_count
        # These are the four ways to make this decision and then the next.
        first_first = from_first[0] + next_first
        first_second = from_first[1] + next_second
        second_first = from_second[0] + next_first
        second_second = from_second[1] + next_second
        best_next[index] = (first_second > first_first) | ((second_second > second_first) << 1)
        next_first = max(first_first, first_second)
        next_second = margins[index] + max(second_first, second_second)
        next_label = label

    cdef const int16_t* from_edge = all_transitions + EDGE_LABEL * label_count + next_label
    cdef int choice = from_edge[1] + next_second > from_edge[0] + next_first
    for index in range(count):
        labels[decisions[index]] += choice
        choice = (best_next[index] >> choice) & 1
