"""Builds a classifier's tables, and rewrites words with it. classifier.pxd.pxi has the model.

Uses these names from the other fragments:
    contexts.pxd.pxi: ContextAutomaton
    pair_chooser.pxi: choose_pairs, describe_for_pair_chooser, MAX_PAIR_CHOOSER_LENGTH
    viterbi.pxi: choose_labels, fill_score_matrix
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    WordBuffer,
    begin_rewrite,
    end_rewrite,
    free_word,
    init_word,
    length_of,
    symbol_t,
    symbols_of,
    terminate_words,
)
from sinhala_g2p._native.rules cimport Stage, load_word

cdef enum:
    SHORT_CHOICE_LENGTH = 8  # So many phonemes are copied with one 16-byte move.

# The models import these constants, so that each has one definition.
globals().update(MAX_CHOICE_LENGTH=MAX_CHOICE_LENGTH, SCORE_PER_NAT=SCORE_PER_NAT)


@cython.final
cdef class Classifier(Stage):
    """A stage that rewrites each unit of a word as the choice that its contexts score highest.

    Args:
        units: For each symbol of the alphabet, the `range` of its labels.
        outputs: For each label, its phonemes as a word of symbols.
        label_count: How many labels have scores.
        transitions: The weight of each pair of those labels, row by row.
        views: For each view, the symbol that it sees for each of the alphabet's, and its automaton.
        takes_maximum: Whether a label's score is its greatest weight, and not their sum.
    """

    def __cinit__(
        self,
        *,
        list units not None,
        list outputs not None,
        Py_ssize_t label_count,
        transitions,
        list views not None,
        bint takes_maximum,
    ):
        cdef Py_ssize_t symbol
        if len(transitions) != label_count * label_count:
            raise ValueError("the transitions do not fit the labels")
        self.owners = views, transitions
        self.label_count = label_count
        self.transitions = <const int16_t*>buffer_address(transitions, 2)
        self.takes_maximum = takes_maximum
        self.alphabet_size = len(units)
        self.units = <LabelRange*>allocate_zeros(self.alphabet_size, sizeof(LabelRange))
        for symbol, labels in enumerate(units):
            self.units[symbol] = LabelRange(first=labels.start, count=len(labels))
        load_label_outputs(self, outputs)
        for view_symbols, automaton in views:
            add_classifier_view(self, view_symbols, automaton)
        self.pair_chooser_units = <PairChooserUnit*>allocate_zeros(
            self.alphabet_size, sizeof(PairChooserUnit)
        )
        for symbol in range(self.alphabet_size):
            self.pair_chooser_units[symbol] = describe_for_pair_chooser(self, symbol)

    def __dealloc__(self):
        cdef Py_ssize_t index
        for index in range(self.view_count):
            PyMem_Free(self.views[index].units)
        PyMem_Free(self.units)
        PyMem_Free(self.pair_chooser_units)
        PyMem_Free(self.outputs)

    def scores(self, str symbols not None):
        """Return for each unit of a word the scores of its choices, or [0] if it has no rivals."""
        cdef WordBuffer word
        cdef const symbol_t* segment
        cdef const int32_t* matrix
        cdef const int32_t* row
        cdef Py_ssize_t start, length, position, choice
        cdef LabelRange labels
        scores = []
        init_word(&word)
        try:
            load_word(&word, symbols, self.alphabet_size)
            for start in range(0, length_of(&word), MAX_SEGMENT_LENGTH):
                segment = symbols_of(&word) + start
                length = min(<Py_ssize_t>MAX_SEGMENT_LENGTH, length_of(&word) - start)
                matrix = fill_score_matrix(self, segment, length, &word.scratch)
                for position in range(length):
                    labels = self.units[segment[position]]
                    row = matrix + position * self.label_count
                    if labels.count > 1:
                        row += labels.first
                        scores.append([row[choice] for choice in range(labels.count)])
                    else:
                        scores.append([0])
            return scores
        finally:
            free_word(&word)

    cdef int32_t log_odds(self, WordBuffer* word) except? -1 nogil:
        """Return the total lead of the second choices in a word whose units all have two.

        A logistic regression over whole words is stored as such a model. This sum is then its log
        odds, times SCORE_PER_NAT.
        """
        cdef const symbol_t* symbols = symbols_of(word)
        cdef Py_ssize_t length = min(<Py_ssize_t>MAX_SEGMENT_LENGTH, length_of(word))
        cdef const int32_t* matrix = fill_score_matrix(self, symbols, length, &word.scratch)
        cdef const int32_t* pair
        cdef Py_ssize_t position
        cdef int32_t total = 0
        for position in range(length):
            pair = matrix + position * self.label_count + self.units[symbols[position]].first
            total += pair[1] - pair[0]
        return total

    cdef int apply(self, WordBuffer* word) except -1 nogil:
        """Rewrite a word or a batch as phonemes, by the pair chooser where the model suits it."""
        cdef Py_ssize_t length = terminate_words(word)
        cdef symbol_t* out = begin_rewrite(word, length * self.max_output_length)
        cdef Py_ssize_t max_length = MAX_SEGMENT_LENGTH
        if word.count > 1:
            max_length = MAX_PAIR_CHOOSER_LENGTH
        # Beside the edge's label, the pair chooser needs at least one pair.
        if self.view_count == 1 and self.label_count > 2 and length <= max_length:
            out = classify_by_pairs(self, word, length, out)
        else:
            out = classify_each_word(self, word, length, out)
        end_rewrite(word, out - 1)  # Drop the boundary that `terminate_words` added.
        return 0


cdef void* allocate_zeros(size_t count, size_t item_size) except NULL:
    """Return an array filled with zeros, for `PyMem_Free` to release."""
    cdef void* items = PyMem_Calloc(count, item_size)
    if items == NULL:
        raise MemoryError
    return items


cdef int load_label_outputs(Classifier classifier, list outputs) except -1:
    """Store the phonemes of each label."""
    cdef Py_ssize_t label, index
    cdef str phonemes
    classifier.outputs = <LabelOutput*>allocate_zeros(len(outputs), sizeof(LabelOutput))
    for label, phonemes in enumerate(outputs):
        if len(phonemes) > MAX_CHOICE_LENGTH:
            raise ValueError("a choice has too many phonemes")
        classifier.outputs[label].length = len(phonemes)
        for index in range(len(phonemes)):
            classifier.outputs[label].phonemes[index] = ord(phonemes[index])
        classifier.max_output_length = max(classifier.max_output_length, len(phonemes))
    return 0


cdef int add_classifier_view(
    Classifier classifier, list view_symbols, ContextAutomaton automaton
) except -1:
    """Add a view, and note for each unit which kinds of weight the view has for it."""
    cdef Py_ssize_t symbol, label
    cdef LabelRange labels
    cdef UnitInView* unit
    if classifier.view_count == MAX_VIEWS:
        raise ValueError("there are too many views")
    if len(view_symbols) != classifier.alphabet_size or max(view_symbols) >= automaton.symbol_count:
        raise ValueError("a view does not fit the alphabet")
    if automaton.label_count > classifier.label_count:
        raise ValueError("a view has weights for unknown labels")
    cdef ClassifierView* view = &classifier.views[classifier.view_count]
    view.contexts = automaton.tables
    view.units = <UnitInView*>allocate_zeros(classifier.alphabet_size, sizeof(UnitInView))
    classifier.view_count += 1
    for symbol in range(classifier.alphabet_size):
        labels = classifier.units[symbol]
        unit = &view.units[symbol]
        unit.symbol = view_symbols[symbol]
        if labels.count == 2 and automaton.dense_labels[unit.symbol] == labels.first + 1:
            unit.dense_label = labels.first + 1
        for label in range(labels.first, labels.first + labels.count):
            if automaton.has_sparse_weights[label]:
                unit.has_sparse_weights = True
    return 0


cdef symbol_t* classify_by_pairs(
    Classifier classifier, WordBuffer* batch, Py_ssize_t length, symbol_t* out
) except NULL nogil:
    """Write the phonemes of a batch by the pair chooser, and return the end of the output.

    A word that the pair chooser cannot decide goes to `classify_word`.
    """
    cdef const symbol_t* symbols = symbols_of(batch)
    cdef uint16_t[MAX_PAIR_CHOOSER_LENGTH] labels
    cdef uint32_t[MAX_PAIR_CHOOSER_LENGTH] undecided
    cdef Py_ssize_t undecided_count = choose_pairs(classifier, symbols, length, labels, undecided)
    cdef Py_ssize_t index, word_start, word_end
    cdef Py_ssize_t pending = 0  # The start of the first word that is not yet in the output.
    for index in range(undecided_count):
        if undecided[index] < pending:
            continue
        word_start = undecided[index]
        while word_start > pending and symbols[word_start - 1] != BOUNDARY:
            word_start -= 1
        word_end = next_word_boundary(symbols, undecided[index])
        out = write_label_outputs(classifier, labels + pending, word_start - pending, out)
        out = classify_word(classifier, symbols + word_start, word_end - word_start, batch, out)
        pending = word_end + 1
    return write_label_outputs(classifier, labels + pending, length - pending, out)


cdef symbol_t* classify_each_word(
    Classifier classifier, WordBuffer* batch, Py_ssize_t length, symbol_t* out
) except NULL nogil:
    """Write the phonemes of a batch a word at a time, and return the end of the output."""
    cdef const symbol_t* symbols = symbols_of(batch)
    cdef Py_ssize_t word_start = 0
    cdef Py_ssize_t word_end
    while word_start < length:
        word_end = next_word_boundary(symbols, word_start)
        out = classify_word(classifier, symbols + word_start, word_end - word_start, batch, out)
        word_start = word_end + 1
    return out


cdef inline Py_ssize_t next_word_boundary(
    const symbol_t* symbols, Py_ssize_t position
) noexcept nogil:
    while symbols[position] != BOUNDARY:
        position += 1
    return position


cdef symbol_t* classify_word(
    Classifier classifier,
    const symbol_t* symbols,
    Py_ssize_t length,
    WordBuffer* batch,
    symbol_t* out,
) except NULL nogil:
    """Write the phonemes of one word of a batch and a boundary, and return the end of the output.

    A word with a symbol that is not a unit gets no phonemes, and so is reported as unsaid.
    """
    cdef uint16_t[MAX_SEGMENT_LENGTH] labels
    cdef Py_ssize_t segment_length
    cdef const symbol_t* end = symbols + length
    if has_only_units(classifier, symbols, length):
        while symbols < end:
            segment_length = min(<Py_ssize_t>MAX_SEGMENT_LENGTH, end - symbols)
            choose_labels(classifier, symbols, segment_length, &batch.scratch, labels)
            out = write_label_outputs(classifier, labels, segment_length, out)
            symbols += segment_length
    out[0] = BOUNDARY
    return out + 1


cdef inline bint has_only_units(
    Classifier classifier, const symbol_t* symbols, Py_ssize_t length
) noexcept nogil:
    """Return whether every symbol of a word has at least one choice."""
    cdef Py_ssize_t position
    for position in range(length):
        if classifier.units[symbols[position]].count == 0:
            return False
    return True


cdef inline symbol_t* write_label_outputs(
    Classifier classifier, const uint16_t* labels, Py_ssize_t count, symbol_t* out
) noexcept nogil:
    """Write the phonemes of some labels, and return the end of the output.

    A copy of a fixed size needs no loop. What it writes past the real length is overwritten next,
    or lies in the buffer's padding.
    """
    cdef const LabelOutput* outputs = classifier.outputs
    cdef const LabelOutput* output
    cdef Py_ssize_t index
    for index in range(count):
        output = &outputs[labels[index]]
        memcpy(out, output.phonemes, SHORT_CHOICE_LENGTH * sizeof(symbol_t))
        if output.length > SHORT_CHOICE_LENGTH:
            memcpy(out, output.phonemes, MAX_CHOICE_LENGTH * sizeof(symbol_t))
        out += output.length
    return out
