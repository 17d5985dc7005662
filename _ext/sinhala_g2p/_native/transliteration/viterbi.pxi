"""Chooses one candidate from each column of a lattice, by the Viterbi algorithm.

A path's cost is that of its candidates, less what each gains from the word before it, plus the cost
of each switch to or from English.

Uses these names from the other fragments:
    candidates.pxi: Candidate, TypingModel, kept_word
    columns.pxi: Column, NO_WORD_HASH, NUMBER_HASH
    cost_table.pxi: find_cost, hash_pair
    typed_words.pxi: are_neighbours, ends_clause, has_number_before
"""

from libc.stdint cimport INT32_MAX, int32_t, uint64_t

from sinhala_g2p._native.utf8 cimport Text


cdef void link_column(
    TypingModel model, Column* column, const Column* before, Text line
) noexcept nogil:
    """Find the cheapest path to each candidate of a column, from the column before or the start."""
    cdef Candidate start = kept_word(NO_WORD_HASH, 0, 0)
    cdef const Candidate* sources = &start if before == NULL else before.candidates
    cdef int source_count = 1 if before == NULL else before.count
    cdef bint is_next_word = before != NULL and are_neighbours(before.typed, column.typed)
    cdef uint64_t context = NUMBER_HASH if has_number_before(column.typed, line) else NO_WORD_HASH
    cdef Candidate* candidate
    cdef int32_t cost, best
    cdef int index, source
    for index in range(column.count):
        candidate = &column.candidates[index]
        best = INT32_MAX
        for source in range(source_count):
            cost = sources[source].cost + switching_cost(model, &sources[source], candidate, column)
            if candidate.kept_letters == 0:
                if is_next_word:
                    context = sources[source].word_hash
                cost -= gain_of(model, context, candidate.word_hash)
            if cost < best:
                best = cost
                column.previous[index] = source
        candidate.cost += best
        if candidate.kept_letters == 0 and ends_clause(column.typed, line):
            candidate.cost -= gain_of(model, candidate.word_hash, NO_WORD_HASH)


cdef inline int gain_of(TypingModel model, uint64_t first, uint64_t second) noexcept nogil:
    """Return how much cheaper two words are side by side, given their hashes."""
    return max(find_cost(model.pairs, hash_pair(first, second)), 0)


cdef inline int switching_cost(
    TypingModel model, const Candidate* first, const Candidate* second, const Column* column
) noexcept nogil:
    """Return the cost of one candidate's language after another's. The second is of the column.

    A suffix shows that an English word is part of a sentence of the language.
    """
    cdef bint was_english = first.kept_letters > 0 and first.text_size == 0
    if not was_english:
        return model.costs.entering_english if second.kept_letters else 0
    if second.kept_letters:
        return model.costs.staying_english + (first.leaving_cost if second.text_size else 0)
    if second.word_hash == column.suffix_hash:
        return first.leaving_cost - model.costs.suffix_gain
    return first.leaving_cost


cdef int32_t choose_path(Column* columns, Py_ssize_t count) noexcept nogil:
    """Mark each column's candidate on the cheapest path, and return that path's cost."""
    cdef const Column* last = &columns[count - 1]
    cdef int best = 0
    cdef Py_ssize_t index
    for index in range(last.count):
        if last.candidates[index].cost < last.candidates[best].cost:
            best = index
    cdef int32_t cost = last.candidates[best].cost
    for index in range(count - 1, -1, -1):
        columns[index].chosen = best
        best = columns[index].previous[best]
    return cost
