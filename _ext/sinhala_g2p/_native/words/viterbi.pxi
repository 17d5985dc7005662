"""Chooses the labels of one word, for any model: it fills a score matrix, and then runs Viterbi.

The matrix has a row for each position of the word, and a column for each label that has scores.
One more row takes any weights that fall on the word's edges.

Uses these names from the other fragments:
    classifier.pxd.pxi: Classifier, ClassifierView, LabelRange, UnitInView, EDGE_LABEL,
        MAX_SEGMENT_LENGTH
    contexts.pxd.pxi: ContextTables, SparseList, SparseWeight, next_context_state,
        sum_dense_weights, DENSE_OFFSETS, ROOT_STATE
"""

from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport BOUNDARY, Buffer, reserve, symbol_t
from sinhala_g2p._native.platform cimport prefetch

# The result of a view's search through a word. The view sees a boundary, the units that it does
# not skip, and another boundary. An index counts those symbols, and a position counts the word's.
cdef struct ViewSearch:
    Py_ssize_t length  # The number of symbols seen, with both boundaries.
    uint32_t states[MAX_SEGMENT_LENGTH + 2 + DENSE_OFFSETS]  # [index], and then root states
    uint16_t positions[MAX_SEGMENT_LENGTH + 2]  # [index]: its row in the score matrix
    uint16_t dense_indices[MAX_SEGMENT_LENGTH + 1]  # The indices of the units with a dense label.
    Py_ssize_t dense_count
    bint has_sparse_weights  # Whether any of the units has sparse weights.

cdef struct ScoredLabel:
    Py_ssize_t label
    int32_t score


cdef int choose_labels(
    Classifier classifier,
    const symbol_t* symbols,
    Py_ssize_t length,
    Buffer* scratch,
    uint16_t* labels,
) except -1 nogil:
    """Write the best label for each unit of a word of at most MAX_SEGMENT_LENGTH units."""
    cdef uint16_t[MAX_SEGMENT_LENGTH + 1] decisions  # The positions of units with several choices.
    cdef Py_ssize_t position
    cdef Py_ssize_t count = 0
    cdef int32_t* matrix
    for position in range(length):
        labels[position] = classifier.units[symbols[position]].first
        # Which units have a choice is unpredictable, so the list grows without a branch.
        decisions[count] = position
        count += classifier.units[symbols[position]].count > 1
    if count > 0:
        matrix = fill_score_matrix(classifier, symbols, length, scratch)
        run_viterbi(classifier, matrix, symbols, decisions, count, labels)
    return 0


cdef int32_t* fill_score_matrix(
    Classifier classifier, const symbol_t* symbols, Py_ssize_t length, Buffer* scratch
) except NULL nogil:
    """Return the score matrix of a word of at most MAX_SEGMENT_LENGTH units, made in `scratch`."""
    cdef Py_ssize_t label_count = classifier.label_count
    cdef Py_ssize_t size = (length + 1) * label_count * sizeof(int32_t)
    cdef int32_t* matrix = <int32_t*>reserve(scratch, size)
    cdef ClassifierView view
    cdef ViewSearch search
    cdef Py_ssize_t index
    memset(matrix, 0, size)
    for index in range(classifier.view_count):
        view = classifier.views[index]
        search_view(&view, symbols, length, &search)
        add_dense_scores(&view, &search, symbols, matrix, label_count)
        if search.has_sparse_weights:
            add_sparse_scores(
                &view.contexts, &search, matrix, label_count, classifier.takes_maximum
            )
    return matrix


cdef inline void search_view(
    const ClassifierView* view, const symbol_t* symbols, Py_ssize_t length, ViewSearch* search
) noexcept nogil:
    """Run a view's automaton over a word, and note its state after each symbol that it sees."""
    cdef Py_ssize_t position
    cdef Py_ssize_t index = 1, dense_count = 0
    cdef uint16_t has_sparse_weights = False
    cdef UnitInView unit
    cdef uint32_t state = next_context_state(view.contexts.slots, ROOT_STATE, BOUNDARY)
    search.states[0] = state
    search.positions[0] = length
    for position in range(length):
        unit = view.units[symbols[position]]
        if unit.symbol != 0:
            state = next_context_state(view.contexts.slots, state, unit.symbol)
            prefetch(&view.contexts.dense_weights[state])
            search.states[index] = state
            search.positions[index] = position
            # Which units have a dense label is unpredictable, so the list grows without a branch.
            search.dense_indices[dense_count] = index
            dense_count += unit.dense_label != 0
            has_sparse_weights |= unit.has_sparse_weights
            index += 1
    search.states[index] = next_context_state(view.contexts.slots, state, BOUNDARY)
    search.positions[index] = length
    search.length = index + 1
    # `sum_dense_weights` reads past the last symbol, and finds the root, which has no weights.
    memset(&search.states[search.length], ROOT_STATE, DENSE_OFFSETS * sizeof(uint32_t))
    search.dense_count = dense_count
    search.has_sparse_weights = has_sparse_weights


cdef inline void add_dense_scores(
    const ClassifierView* view,
    const ViewSearch* search,
    const symbol_t* symbols,
    int32_t* matrix,
    Py_ssize_t label_count,
) noexcept nogil:
    """Add to the score matrix the dense weights of the contexts that a search found."""
    cdef Py_ssize_t number, index, position, label
    for number in range(search.dense_count):
        index = search.dense_indices[number]
        position = search.positions[index]
        label = view.units[symbols[position]].dense_label
        matrix[position * label_count + label] += sum_dense_weights(
            view.contexts.dense_weights, &search.states[index]
        )


cdef inline void add_sparse_scores(
    const ContextTables* contexts,
    const ViewSearch* search,
    int32_t* matrix,
    Py_ssize_t label_count,
    bint takes_maximum,
) noexcept nogil:
    """Add to the score matrix the sparse weights of the contexts that a search found."""
    cdef Py_ssize_t index, position
    cdef uint32_t list_id, weight_id
    cdef SparseList sparse_list
    cdef SparseWeight sparse
    cdef int32_t* score
    for index in range(search.length):
        list_id = contexts.first_lists[search.states[index]]
        while list_id != 0:
            sparse_list = contexts.sparse_lists[list_id]
            for weight_id in range(sparse_list.start, sparse_list.end):
                sparse = contexts.sparse_weights[weight_id]
                position = search.positions[index - sparse.offset]
                score = &matrix[position * label_count + sparse.label]
                if takes_maximum:
                    score[0] = max(score[0], sparse.weight)
                else:
                    score[0] += sparse.weight
            list_id = sparse_list.next


cdef void run_viterbi(
    Classifier classifier,
    int32_t* matrix,
    const symbol_t* symbols,
    const uint16_t* decisions,
    Py_ssize_t count,
    uint16_t* labels,
) noexcept nogil:
    """Write the best label at each of the positions in `decisions`. This overwrites the matrix.

    A backward pass adds to each label's score that of the best way to finish the word after it. A
    forward pass can then take the best label at each step, so no back-pointers are needed.
    """
    cdef Py_ssize_t label_count = classifier.label_count
    cdef const int16_t* transitions = classifier.transitions
    cdef Py_ssize_t index, label
    cdef LabelRange choices
    cdef ScoredLabel best_next
    cdef int32_t* row
    cdef int32_t edge_score = 0
    cdef LabelRange next_choices = LabelRange(first=EDGE_LABEL, count=1)
    cdef const int32_t* next_row = &edge_score
    for index in range(count - 1, -1, -1):
        choices = classifier.units[symbols[decisions[index]]]
        row = matrix + decisions[index] * label_count
        for label in range(choices.first, choices.first + choices.count):
            best_next = best_label(next_choices, next_row, transitions + label * label_count)
            row[label] += best_next.score
        next_choices = choices
        next_row = row

    label = EDGE_LABEL
    for index in range(count):
        choices = classifier.units[symbols[decisions[index]]]
        row = matrix + decisions[index] * label_count
        label = best_label(choices, row, transitions + label * label_count).label
        labels[decisions[index]] = label


cdef inline ScoredLabel best_label(
    LabelRange choices, const int32_t* scores, const int16_t* transitions
) noexcept nogil:
    """Return the choice with the highest sum of score and transition. The first wins a tie."""
    cdef Py_ssize_t label
    cdef int32_t score
    cdef ScoredLabel best
    best.label = choices.first
    best.score = scores[choices.first] + transitions[choices.first]
    for label in range(choices.first + 1, choices.first + choices.count):
        score = scores[label] + transitions[label]
        best.label = label if score > best.score else best.label
        best.score = max(score, best.score)
    return best
