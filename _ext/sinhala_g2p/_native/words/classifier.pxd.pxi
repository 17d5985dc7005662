"""Declares the classifier, which chooses the phonemes of each unit of a word.

A unit is a letter, or a symbol that the model's rules put in the place of letters. Each way to say
a unit is a choice, and a label is the number of one choice of one unit. The classifier is a
linear-chain model. A label's score at a position comes from the weights of the contexts that match
around it, and two successive decisions add a transition weight for their two labels. The Viterbi
algorithm finds the labels with the highest total.

Label 0 stands for the edge of a word. Then come the labels of the units that have several choices,
up to `label_count`. The labels above those belong to units with one choice, and need no score.

Uses these names from the other fragments:
    contexts.pxd.pxi: ContextTables
"""

from libc.stdint cimport int16_t, int32_t, uint16_t

from sinhala_g2p._native.buffer cimport WordBuffer, symbol_t
from sinhala_g2p._native.rules cimport Stage

cdef enum:
    EDGE_LABEL = 0
    SCORE_PER_NAT = 256  # A lead of this much multiplies a label's odds by e.
    MAX_VIEWS = 8
    MAX_CHOICE_LENGTH = 15  # In phonemes.
    MAX_SEGMENT_LENGTH = 250  # A longer word is scored in segments, which bounds the score matrix.

# The labels of a unit's choices. A symbol with none is not a unit, and cannot be said.
cdef struct LabelRange:
    uint16_t first
    uint16_t count

cdef struct LabelOutput:
    uint16_t length
    symbol_t phonemes[MAX_CHOICE_LENGTH]

# What one view knows of a unit.
cdef struct UnitInView:
    uint16_t symbol  # The symbol that the view sees in its place, or 0 if the view skips it.
    uint16_t dense_label  # The unit's label that has dense weights, or 0.
    uint16_t has_sparse_weights  # Whether any of its labels has a sparse weight.

# A view maps units to symbols of its own, such as C for any consonant, and has contexts of those.
cdef struct ClassifierView:
    UnitInView* units  # [symbol]
    ContextTables contexts

# How the pair chooser treats a unit.
cdef enum:
    ONE_CHOICE
    TWO_CHOICES
    NEEDS_SCORE_MATRIX  # The pair chooser cannot decide a word that has this unit.

# All that the pair chooser needs to know of a unit, so that one lookup finds it.
cdef struct PairChooserUnit:
    uint16_t first_label
    uint16_t view_symbol
    uint16_t treatment  # ONE_CHOICE, TWO_CHOICES or NEEDS_SCORE_MATRIX.


cdef class Classifier(Stage):
    cdef Py_ssize_t alphabet_size
    cdef LabelRange* units  # [symbol]
    cdef PairChooserUnit* pair_chooser_units  # [symbol]
    cdef LabelOutput* outputs  # [label]
    cdef Py_ssize_t max_output_length
    cdef Py_ssize_t label_count  # The number of labels that have scores, including the edge's.
    cdef const int16_t* transitions  # [earlier label * label_count + later label]
    cdef ClassifierView views[MAX_VIEWS]
    cdef Py_ssize_t view_count
    cdef bint takes_maximum  # Whether a label's score is its greatest weight, and not their sum.
    cdef object owners  # Keeps alive what `transitions` and the views point into.

    cdef int32_t log_odds(self, WordBuffer* word) except? -1 nogil
