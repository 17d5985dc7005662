"""A compiled grammar with its templates and word lists. `text.grammar.program` has the same layout."""

from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint64_t

from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport Trie

# The first three phrases are tried at each atom, at each word, and at each mark.
cdef enum:
    ITEMS
    WORDS
    BREAKS

# What an instruction does if the next atom passes its guard. Unless it says otherwise, it then goes
# on to the next or else fails. At any other atom, those before SPLIT fail, and the rest go to
# `target`.
cdef enum Operation:
    TEST  # Take the atom.
    PEEK  # Stay in place.
    CALL  # Take the phrase `target`, if the bit for its kind is set in `mask`.
    LOOK_UP  # Take the longest form in the glossary `target`, if it has a tag in `mask`.
    FUSE  # Take such a form, whose last word runs on into a word of the glossary `mask`.
    OPEN  # Start to capture.
    CLOSE
    CHECK  # Require the condition of the part `target`, or with a `mask` its opposite.
    ACCEPT
    AHEAD  # Match what follows, stay in place, and go to `target`.
    BEHIND  # The same, backwards from the start of the item. With a `mask`, require no match.
    SPLIT  # Go on, and if that fails go to `target`.
    NOT_AHEAD  # As AHEAD, but require no match. Its `mask` is set.
    FAIL  # With a guard that no atom passes, this is a jump.

# What a part of a template says, or what a condition asks. See `text.grammar.syntax`.
cdef enum Primitive:
    LITERAL
    SAY
    CENT
    WRITTEN
    SAY_DIGITS
    LETTERS
    NUMERAL
    NUMERATOR
    DENOMINATOR
    HOUR
    MONTH
    YEAR
    THOUSANDS
    UNSAID_UNIT
    RESPELT
    FULL_HOUR
    MINUTE
    INFLECTED
    ECHOED
    BELOW
    FALLS
    RISES
    SAME
    IS_DATE
    ECHOES
    HAS_CENT
    IS_DIALLED

# How a part follows the one before.
cdef enum:
    JOINED
    SPACED
    ATTACHED  # As a suffix, with sandhi.

cdef enum:
    NO_SLOT = -1
    SAID_SLOT = 0  # What a line without a template says.
    INHERITED = -1  # The form of a part that takes the form that its template is asked for.
    PLAIN = 0
    NEAR = 5
    JOINS = -1  # The `reading` of a line that joins its word to the next.

cdef struct String:
    int32_t start  # In `Grammar.strings`.
    int32_t size

cdef struct Guard:
    uint16_t tests[2]  # For an atom that is glued, and for one that is not.

cdef struct Instruction:
    int32_t operation
    int32_t target
    int32_t mask
    int32_t slot  # Where what it takes is captured. FUSE puts the suffix in the next.
    Guard guard
    # What follows cannot match unless this passes too. For CALL it is of the atom after the phrase,
    # for BEHIND of the one before the item, and for SPLIT and the other looks of the next but one.
    Guard next_guard

cdef struct Template:
    int32_t first  # In `Grammar.parts`.
    int32_t count

# Its lines are together in one group of 64.
cdef struct Phrase:
    uint64_t group
    uint64_t lines  # A bit for each.

cdef struct GrammarRule:
    int32_t start  # In `Grammar.code`.
    int32_t kind  # Of the item, or NO_KIND for that of a capture. In Breaks, the boundary.
    int32_t reading  # In Words, an index in `Grammar.readings`, or JOINS.
    int32_t same_as  # If it is just another phrase, which then takes its place. Else -1.
    Template wording

cdef struct Part:
    int32_t primitive
    int32_t link
    int32_t form
    int32_t slots[3]
    String text

# One meaning of a form in a glossary. Its other meanings follow it.
cdef struct Meaning:
    int32_t tags
    int32_t is_last
    int32_t reading  # If it is in a user's lexicon, its offset in the pronouncer's readings.
    String spoken
    String other  # A currency's hundredth, or a suffix as it attaches if that starts with a sign.

cdef struct Numeral:
    int32_t start  # The least number that the row serves.
    int32_t value
    int32_t multiplier  # For a scale, the form of the number that multiplies it. Else -1.
    int32_t is_exact  # It serves `start` alone. Such rows come last.

cdef struct Sandhi:
    uint64_t near  # The eight bytes from NEAR before the seam, as far as the row decides them.
    uint64_t mask
    String ending
    String start
    String both

cdef struct Lookalike:
    String typed
    String meant

# What a line, a glossary or a plain pattern has matched.
cdef struct MatchNode:
    const Row* start
    const Row* end
    const MatchNode* captures
    int32_t count
    int32_t line  # One more than the line, or 0.
    int32_t meaning  # Or 0.
    int16_t slot
    uint8_t kind
    uint8_t cut  # The bytes of its first atom that are not its own.


# Where a pattern ends if it does not match. NULL is kept for errors, since Cython would have to
# take the GIL to tell the two apart.
cdef extern from *:
    const Row* NO_MATCH "((void *)1)"


cdef class Grammar:
    cdef const Instruction* code
    cdef const GrammarRule* lines
    cdef const Phrase* phrases
    cdef const Part* parts
    cdef const int32_t* readings  # [reading]: its offset in the pronouncer's readings
    cdef const char* strings

    cdef Trie forms  # By a glossary's number and then the names of atoms: the first meaning.
    cdef const Meaning* meanings
    cdef const char* glossary_strings

    cdef const Numeral* numerals
    cdef Py_ssize_t numeral_count
    cdef const String* numeral_words  # [row * form_count + form]
    cdef Py_ssize_t form_count
    cdef Py_ssize_t leading  # The form before a smaller part of the same number.
    cdef Template digit  # How a digit is said when more follow.
    cdef const String* months
    cdef const String* letters
    cdef const Sandhi* sandhi
    cdef Py_ssize_t sandhi_count
    cdef const Lookalike* lookalikes
    cdef Py_ssize_t lookalike_count
    cdef object tables  # Keeps alive what the pointers point into.


cdef inline Text text_of(Grammar grammar, String string) noexcept nogil:
    return Text(grammar.strings + string.start, string.size)


cdef inline Text spoken_of(Grammar grammar, const MatchNode* node) noexcept nogil:
    cdef String string = grammar.meanings[node.meaning].spoken
    return Text(grammar.glossary_strings + string.start, string.size)


cdef inline Text other_of(Grammar grammar, const MatchNode* node) noexcept nogil:
    cdef String string = grammar.meanings[node.meaning].other
    return Text(grammar.glossary_strings + string.start, string.size)


cdef inline const MatchNode* captured(const MatchNode* node, int slot) noexcept nogil:
    """The first of its captures in this slot, or NULL."""
    cdef int index
    for index in range(node.count):
        if node.captures[index].slot == slot:
            return &node.captures[index]
    return NULL
