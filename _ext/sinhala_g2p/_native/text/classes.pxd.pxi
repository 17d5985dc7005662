"""The classes of atoms: which of the grammar's tests each passes, and which rules it allows.

A test is a set of traits, such as "is spelt `km`" or "matches /0?[1-9]/", and an atom passes it if
it has any of them. Millions of distinct atoms fall into a few thousand combinations of traits.
Each combination gets a class ID when it is first seen, and a `ClassProfile` with the answer to
every test. The matcher then tests an atom by reading one bit, and never looks at its text.

Uses nothing from the other fragments.
"""

from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from sinhala_g2p._native.words cimport BMP_SIZE, Trie, TrieMatch

cdef enum:
    MAX_CLASS_IDS = 1 << 14  # 35 MB of news has about 2,400, and more text keeps adding a few.
    CLASS_ID_SLOTS = 2 * MAX_CLASS_IDS  # So the hash table is never more than half full.
    TESTS_PER_WORD = 64
    MAX_TEST_WORDS = 32
    RULES_PER_GROUP = 64  # The rules of a group have their bits in one machine word.
    # With this many, a profile fills an odd number of the processor's cache lines, so the same
    # field of different profiles does not always compete for the same part of that cache.
    MAX_RULE_GROUPS = 15

# The columns of the prefilter. Four atoms decide whether a rule is worth trying: the one before the
# rule's start, and the next three. Each has two columns: this one if no space comes before the
# atom, and the next if one does. For the previous atom, it is the space after it that counts.
cdef enum:
    PREVIOUS_ATOM = 0
    FIRST_ATOM = 2
    SECOND_ATOM = 4
    THIRD_ATOM = 6
    PREFILTER_COLUMNS = 8

# A signature is all that an atom's class depends on, in 64 bits. Each of its six fields is the
# index of a set of tests in `Classes.test_sets`, and these are where the fields start.
cdef enum:
    CATEGORY_SHIFT = 0
    KIND_SHIFT = 8
    ANCHORED_REGEX_SHIFT = 16
    UNANCHORED_REGEX_SHIFT = 28
    SPELLING_SHIFT = 40
    STEM_SHIFT = 52

cdef enum:
    SIGNATURE_FIELDS = 6
    SHORT_FIELD_MASK = 0xFF  # The category and the kind have 8 bits each.
    MAX_TEST_SETS = 1 << 12  # The other fields have 12.

# Where an atom's spelling leads in the two automata of the grammar's regular expressions.
cdef struct RegexState:
    uint16_t anchored  # The state for the alternatives that fix how the spelling starts.
    uint16_t unanchored  # The state for the alternatives that start with `.*` or `.+`.

# Some rules that an atom allows from one column of the prefilter, if it passes a certain test.
cdef struct PrefilterMask:
    uint64_t column  # The rules' group times PREFILTER_COLUMNS, plus the column.
    uint64_t rules  # A bit for each rule of that group.

# All that the matcher needs to know about the atoms with one class ID.
cdef struct ClassProfile:
    uint64_t passed_tests[MAX_TEST_WORDS]  # A bit for each test.
    # [group][column]: a bit for each rule that can match when such an atom is in that column.
    uint64_t rules[MAX_RULE_GROUPS][PREFILTER_COLUMNS]


cdef class Classes:
    # [set * words_per_set + word]: a bit for each test that the atoms of the set pass.
    cdef const uint64_t* test_sets
    cdef Py_ssize_t words_per_set
    cdef Py_ssize_t first_category_set  # The sets of the categories follow one another from here.
    cdef Py_ssize_t first_kind_set  # The sets of the kinds of item follow one another from here.

    # A name ID is the number of a spelling that the grammar quotes or has in a table. This trie
    # gives a spelling's name ID, and the set of tests of the longest stem that it starts with.
    cdef Trie names
    cdef const uint16_t* name_sets  # [name ID]: the set of tests that the spelling passes

    # The automata of the regular expressions, which share one numbering of states. Each state's
    # targets lie together, so the few states that most words pass take few cache lines.
    cdef uint16_t* character_classes  # [code point]: its class, or 0 if no expression names it
    cdef const uint16_t* transitions  # [state * character_class_count + class]: the next state
    cdef Py_ssize_t character_class_count
    cdef RegexState start
    cdef const uint16_t* state_sets  # [state]: the set of tests that a spelling ending there passes

    cdef const PrefilterMask* prefilter_masks  # The masks of each test in turn.
    cdef const int32_t* prefilter_starts  # [test]: its first mask. One more follows the last test.
    cdef object owners  # The Python objects whose memory the pointers above point into.

    # Class IDs are given out as the text needs them, by any thread.
    cdef uint64_t* signatures  # [class ID]
    cdef ClassProfile* profiles  # [class ID]
    cdef uint32_t* slots  # [hash of a signature]: one more than its class ID, or 0 if empty
    cdef uint32_t class_id_count
    cdef uint32_t lock  # A spin lock, held while a class ID is made. Finding one needs no lock.

    cdef int classify(
        self, RegexState state, TrieMatch in_grammar, int category, int kind
    ) except -1 nogil
    cdef int with_kind(self, int class_id, int kind) except -1 nogil


cdef inline RegexState next_regex_state(
    Classes classes, RegexState state, uint32_t code_point
) noexcept nogil:
    """Return the states of the regular expressions' automata after one more character."""
    # Every character past the Basic Multilingual Plane counts as its last one, which has class 0.
    cdef uint32_t index = code_point if code_point < BMP_SIZE else BMP_SIZE - 1
    cdef Py_ssize_t character_class = classes.character_classes[index]
    cdef const uint16_t* targets = classes.transitions + character_class
    cdef Py_ssize_t row_size = classes.character_class_count
    return RegexState(targets[state.anchored * row_size], targets[state.unanchored * row_size])
