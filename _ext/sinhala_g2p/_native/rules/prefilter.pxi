"""Tells which rules may change a word, so that most rules never run on it.

The prefilter looks at a window of five symbols: the first of a target, and two to each side. For
each rule and each offset in the window it knows the symbols that some clause allows there. It can
pass a word that the rule then leaves alone, but never rejects one that the rule would change.

The search is the Shift-Or algorithm, for a group of twelve rules at once. A 64-bit integer holds
five fields of twelve bits: a field for each offset, and in it a bit for each rule. A symbol's mask
has a bit set where the symbol is not allowed. Reading a symbol shifts the state up by one field and
ORs in the mask, so the top field collects the mismatches of the last five symbols, each at its own
offset. A clear bit in the top field means that the window may match that rule.

`rules/prefilter.py` builds the masks.

Uses nothing from the other fragments.
"""

from libc.stdint cimport uint64_t

from sinhala_g2p._native.buffer cimport BOUNDARY, WordBuffer, length_of, symbol_t, symbols_of

cdef enum:
    PREFILTER_REACH = 2  # The symbols that the window has to each side of its centre.
    PREFILTER_WINDOW = 2 * PREFILTER_REACH + 1
    RULES_PER_GROUP = 12  # As many as fit in 64 bits, with a bit for each offset of the window.
    TOP_FIELD_SHIFT = (PREFILTER_WINDOW - 1) * RULES_PER_GROUP


cdef inline uint64_t shift_or(uint64_t state, uint64_t mask) noexcept nogil:
    return state << RULES_PER_GROUP | mask


cdef inline uint64_t state_before_word(const uint64_t* masks) noexcept nogil:
    """Return the state in which the left half of the window holds boundaries."""
    return shift_or(shift_or(~0ULL, masks[BOUNDARY]), masks[BOUNDARY])


cdef inline uint64_t find_candidate_rules(
    const uint64_t* masks, const WordBuffer* word
) noexcept nogil:
    """Return a mask in which bit n is set if rule n of the group may change a single word."""
    cdef const symbol_t* symbols = symbols_of(word)
    cdef uint64_t state = state_before_word(masks)
    cdef uint64_t never_matched = ~0ULL
    cdef Py_ssize_t position
    for position in range(length_of(word)):
        state = shift_or(state, masks[symbols[position]])
        never_matched &= state
    # The last window is centred on the boundary after the word, where a rule can insert.
    for _ in range(PREFILTER_REACH + 1):
        state = shift_or(state, masks[BOUNDARY])
        never_matched &= state
    return (~never_matched >> TOP_FIELD_SHIFT) & ((1 << RULES_PER_GROUP) - 1)


cdef inline const symbol_t* find_candidate_position(
    const uint64_t* masks, uint64_t rule_bits, const symbol_t* start, const symbol_t* end
) noexcept nogil:
    """Return the first position in a batch where one of some rules may match, or else `end`.

    `start` is the start of a word, and `rule_bits` has a bit for each rule of the group that is of
    interest. The two symbols at `end` must be boundaries.
    """
    cdef uint64_t wanted = rule_bits << TOP_FIELD_SHIFT
    cdef const symbol_t* centre = start
    cdef uint64_t first, second, third, fourth
    cdef uint64_t state = state_before_word(masks)
    state = shift_or(shift_or(state, masks[centre[0]]), masks[centre[1]])
    # Matches are rare, so four windows share one test until one of them matches.
    while centre + 4 <= end:
        first = shift_or(state, masks[centre[PREFILTER_REACH]])
        second = shift_or(first, masks[centre[PREFILTER_REACH + 1]])
        third = shift_or(second, masks[centre[PREFILTER_REACH + 2]])
        fourth = shift_or(third, masks[centre[PREFILTER_REACH + 3]])
        if (first & second & third & fourth & wanted) != wanted:
            break
        state = fourth
        centre += 4
    while centre < end:
        state = shift_or(state, masks[centre[PREFILTER_REACH]])
        if (state & wanted) != wanted:
            break
        centre += 1
    return centre
