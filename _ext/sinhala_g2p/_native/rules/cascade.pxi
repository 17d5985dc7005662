"""Applies a list of rewrite rules in order, and skips those that the prefilter rules out.

Uses these names from the other fragments:
    bimachine.pxi: Bimachine, load_bimachine, run_bimachine
    prefilter.pxi: find_candidate_position, find_candidate_rules, RULES_PER_GROUP
    stage.pxi: Stage
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint64_t

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    WordBuffer,
    append,
    end_rewrite,
    free_word,
    init_word,
    length_of,
    set_word,
    symbol_t,
    symbols_of,
    terminate_words,
)
from sinhala_g2p._native.platform cimport lowest_bit

from sinhala_g2p.errors import G2PError

# Each rule of a user's file could double a word, and so fill the memory. The rules may make a word
# MAX_GROWTH times as long, and add GROWTH_ALLOWANCE symbols more.
cdef enum:
    MAX_GROWTH = 16
    GROWTH_ALLOWANCE = 256

cdef struct CascadeRule:
    Bimachine machine
    bint skips_prefilter  # The rule changes most words, so the prefilter would save nothing.
    const uint64_t* masks  # [symbol]: the prefilter's mask for the rule's group
    Py_ssize_t index_in_group


@cython.final
cdef class Cascade(Stage):
    """A stage of rules that apply once each, in order. `compile_rules` gives its arguments."""

    cdef CascadeRule* rules
    cdef Py_ssize_t rule_count
    cdef object owners  # Keeps alive what the rules point into.

    def __cinit__(self, list tables not None, prefilter_masks):
        self.owners = tables, prefilter_masks
        self.rule_count = len(tables)
        cdef const uint64_t* masks = <const uint64_t*>buffer_address(prefilter_masks, 8)
        cdef Py_ssize_t group_count = (self.rule_count + RULES_PER_GROUP - 1) // RULES_PER_GROUP
        cdef Py_ssize_t alphabet_size = len(prefilter_masks) // max(1, group_count)
        cdef Py_ssize_t index
        cdef CascadeRule* rule
        self.rules = <CascadeRule*>PyMem_Calloc(self.rule_count, sizeof(CascadeRule))
        if self.rules == NULL:
            raise MemoryError
        for index, rule_tables in enumerate(tables):
            rule = &self.rules[index]
            load_bimachine(&rule.machine, rule_tables)
            rule.skips_prefilter = rule_tables.skips_prefilter
            rule.masks = masks + (index // RULES_PER_GROUP) * alphabet_size
            rule.index_in_group = index % RULES_PER_GROUP

    def __dealloc__(self):
        PyMem_Free(self.rules)

    cdef int apply(self, WordBuffer* word) except -1 nogil:
        """Apply each rule in order, and raise G2PError if the rules make a word too long."""
        cdef Py_ssize_t max_length = MAX_GROWTH * length_of(word) + GROWTH_ALLOWANCE * word.count
        cdef const CascadeRule* rule = self.rules
        cdef const CascadeRule* end_of_rules = rule + self.rule_count
        cdef const CascadeRule* end
        while rule < end_of_rules:
            end = rule + 1
            if rule.skips_prefilter:
                apply_rule(rule, word, max_length)
            else:
                # The following rules of the same group share a pass of the prefilter.
                while end < end_of_rules and end.index_in_group > 0 and not end.skips_prefilter:
                    end += 1
                if word.count == 1:
                    apply_group_to_word(rule, end, word, max_length)
                else:
                    apply_group_to_batch(rule, end, word, max_length)
            rule = end
        return 0


cdef inline int apply_rule(
    const CascadeRule* rule, WordBuffer* word, Py_ssize_t max_length
) except -1 nogil:
    """Apply one rule, and raise an error if it makes the word too long."""
    run_bimachine(&rule.machine, word)
    if length_of(word) > max_length:
        with gil:
            raise G2PError(f"the rules make a word over {MAX_GROWTH} times as long")
    return 0


cdef int apply_group_to_word(
    const CascadeRule* rule, const CascadeRule* end, WordBuffer* word, Py_ssize_t max_length
) except -1 nogil:
    """Apply to a single word the rules from `rule` up to `end`, which are of one group.

    The prefilter is asked again after each rule that runs, since the word may have changed.
    """
    cdef uint64_t candidates
    while rule < end:
        candidates = find_candidate_rules(rule.masks, word) >> rule.index_in_group
        # A bit for `end` stops the search there if no rule before it is a candidate.
        rule += lowest_bit(candidates | (1ULL << (end - rule)))
        if rule < end:
            apply_rule(rule, word, max_length)
            rule += 1
    return 0


cdef int apply_group_to_batch(
    const CascadeRule* rule, const CascadeRule* end, WordBuffer* batch, Py_ssize_t max_length
) except -1 nogil:
    """Apply to a batch of words the rules from `rule` up to `end`, which are of one group.

    The prefilter scans the whole batch as one string. Each of the few words that it stops at is
    rewritten alone, and the words between those are copied as they are.
    """
    cdef const symbol_t* pending = symbols_of(batch)  # The first word not yet in the output.
    cdef symbol_t* batch_end = symbols_of(batch) + terminate_words(batch)
    cdef uint64_t rule_bits = ((1ULL << (end - rule)) - 1) << rule.index_in_group
    cdef const symbol_t* candidate
    cdef const symbol_t* word_start
    cdef const symbol_t* word_end
    cdef WordBuffer word
    # The prefilter's window reaches this far into the buffer's padding.
    batch_end[0] = BOUNDARY
    batch_end[1] = BOUNDARY
    candidate = find_candidate_position(rule.masks, rule_bits, pending, batch_end)
    if candidate == batch_end:
        return 0

    batch.spare.size = 0
    init_word(&word)
    try:
        while candidate < batch_end:
            word_start = candidate
            while word_start > pending and (word_start - 1)[0] != BOUNDARY:
                word_start -= 1
            word_end = candidate
            while word_end[0] != BOUNDARY:
                word_end += 1
            append(batch.spare, pending, (word_start - pending) * sizeof(symbol_t))
            set_word(&word, word_start, word_end - word_start)
            apply_group_to_word(rule, end, &word, max_length)
            append(batch.spare, symbols_of(&word), terminate_words(&word) * sizeof(symbol_t))
            pending = word_end + 1
            candidate = find_candidate_position(rule.masks, rule_bits, pending, batch_end)
    finally:
        free_word(&word)
    append(batch.spare, pending, (batch_end - pending) * sizeof(symbol_t))
    end_rewrite(batch, <symbol_t*>(batch.spare.data + batch.spare.size) - 1)
    return 0
