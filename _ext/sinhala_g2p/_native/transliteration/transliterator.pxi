"""Converts lines: finds the typed words of each, and chooses their candidates by Viterbi search.

A path's cost is that of its candidates, less what each gains from the word before it, plus the cost
of each switch to or from English. All that is not a word in ASCII letters is copied.

Uses these names from the other fragments:
    beam_search.pxi: MAX_WORD_LETTERS
    candidates.pxi: Candidate, TypingModel, Workspace, clear_cache_if_full, find_candidates,
        kept_word, and its constants
    cost_table.pxi: find_cost, hash_pair, hash_text, hash_word, NOT_LISTED
    replacements.pxi: Replacements, find_replacement
    typed_words.pxi: its functions, and CASE_BIT
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint8_t, uint64_t
from libc.string cimport memchr

from sinhala_g2p._native.buffer cimport append, reserve
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text

from collections import namedtuple

cdef enum:
    MAX_LATTICE_WORDS = 1 << 10  # A longer line is converted so many words at a time.

# A typed word, with the cheapest path to each of its candidates.
cdef struct Column:
    Text typed
    uint64_t suffix_hash  # That of the suffix that it may be, as `eken` is in `bus eken`.
    int count
    Candidate candidates[MAX_CANDIDATES]  # Each one's cost becomes that of its path.
    uint8_t previous[MAX_CANDIDATES]  # The candidate of the word before, on each path.
    uint8_t chosen

cdef struct Totals:
    Py_ssize_t words
    Py_ssize_t letters
    Py_ssize_t native_words  # Those that were taken for words of the language.
    long long cost

# What stands in for the word before, in the table of pairs. `NUMBER` also marks a unit of measure.
NO_WORD = ""
NUMBER = "0"
cdef uint64_t NO_WORD_HASH = hash_word(NO_WORD)
cdef uint64_t NUMBER_HASH = hash_word(NUMBER)

Transliteration = namedtuple(
    "Transliteration", ["output", "words", "letters", "native_words", "cost"], module=__name__
)


@cython.final
cdef class Transliterator:
    """Converts text by a model, and by a user's `names`, which win. Threads can share it."""

    cdef TypingModel model
    cdef Replacements names
    cdef list spare_workspaces  # Those that no thread is using.

    def __cinit__(self, TypingModel model not None, Replacements names not None):
        self.model = model
        self.names = names
        self.spare_workspaces = []

    def convert(self, bytes data not None):
        """Return the `Transliteration` of UTF-8, whose last four fields are those of `Totals`."""
        cdef Workspace workspace = (
            self.spare_workspaces.pop() if self.spare_workspaces else Workspace(self.model)
        )
        cdef Text rest = as_text(data)
        cdef Totals totals = Totals(0, 0, 0, 0)
        cdef const char* line_feed
        cdef Py_ssize_t size
        workspace.out.size = 0
        with nogil:
            while rest.size > 0:
                line_feed = <const char*>memchr(rest.start, c"\n", rest.size)
                size = rest.size if line_feed == NULL else line_feed + 1 - rest.start
                convert_line(self, workspace, Text(rest.start, size), &totals)
                rest = Text(rest.start + size, rest.size - size)
        output = workspace.out.data[:workspace.out.size]
        self.spare_workspaces.append(workspace)
        return Transliteration(output, **<dict>totals)


cdef int convert_line(
    Transliterator converter, Workspace workspace, Text line, Totals* totals
) except -1 nogil:
    """Append a line to the output, with its words converted."""
    cdef const char* end = line.start + line.size
    cdef const char* written = line.start
    cdef Text word = next_typed_word(line.start, end)
    cdef bint is_shouted = not has_small_letter(line)
    cdef Column* columns
    cdef Column* column
    cdef Py_ssize_t count
    while word.size > 0:
        clear_cache_if_full(workspace)
        count = 0
        workspace.lattice.size = 0
        while word.size > 0 and count < MAX_LATTICE_WORDS:
            reserve(&workspace.lattice, sizeof(Column))
            workspace.lattice.size += sizeof(Column)
            columns = <Column*>workspace.lattice.data
            column = &columns[count]
            fill_column(converter, workspace, column, word, line, is_shouted)
            link_column(converter.model, column, column - 1 if count else NULL, line)
            count += 1
            word = next_typed_word(word.start + word.size, end)
        totals.cost += choose_path(columns, count)
        written = write_path(workspace, columns, count, written, totals)
    return append(&workspace.out, written, end - written)


cdef int fill_column(
    Transliterator converter,
    Workspace workspace,
    Column* column,
    Text word,
    Text line,
    bint is_shouted,
) except -1 nogil:
    """Give a column the candidates of its word, where it stands in its line."""
    cdef char[MAX_WORD_LETTERS] room
    cdef Text letters = small_letters(word, room)
    cdef Candidate* candidate = &column.candidates[0]
    column.typed = word
    column.count = 1
    column.suffix_hash = hash_text(find_replacement(converter.model.suffixes, letters))
    candidate[0] = kept_word(NO_WORD_HASH, converter.model.costs.own_word, word.size)
    if letters.size == 0 or take_name(converter, workspace, candidate, word):
        return 0
    if is_part_of_word(word, line) or (is_acronym(word, line) and not is_shouted):
        return 0

    cdef const CandidateList* found = find_candidates(converter.model, workspace, letters)
    cdef int unit_cost = NOT_LISTED
    cdef int index
    if has_number_before(word, line) or has_number_after(word, line):
        unit_cost = find_cost(converter.model.english, hash_pair(NUMBER_HASH, found.typed_hash))
    column.count = found.count
    for index in range(column.count):
        candidate = &column.candidates[index]
        candidate[0] = (<const Candidate*>workspace.candidates.data)[found.first + index]
        if candidate.kept_letters == letters.size:
            candidate.kept_letters = word.size
            if unit_cost != NOT_LISTED:
                candidate.cost = min(candidate.cost, unit_cost)
    return 0


cdef int take_name(
    Transliterator converter, Workspace workspace, Candidate* candidate, Text word
) except -1 nogil:
    """Return whether a word is one of the user's names, with any suffix, and take it if so."""
    cdef char[MAX_WORD_LETTERS] lowered  # Given the array itself, `Text` would copy it.
    cdef Text name
    cdef Text suffix = Text(word.start, 0)
    cdef Py_ssize_t size
    if converter.names.is_empty or word.size > MAX_WORD_LETTERS:
        return False
    for size in range(word.size):
        lowered[size] = word.start[size] | CASE_BIT
    for size in range(word.size, min(word.size, MIN_STEM_LETTERS) - 1, -1):
        if size < word.size:
            suffix = Text(&lowered[size], word.size - size)
            suffix = find_replacement(converter.model.suffixes, suffix)
        name = find_replacement(converter.names, Text(word.start, size))
        if name.start == NULL:  # An entry in small letters also covers capitals.
            name = find_replacement(converter.names, Text(&lowered[0], size))
        if name.start != NULL and suffix.start != NULL:
            candidate.kept_letters = size if name.size == 0 else 0
            candidate.text_start = workspace.texts.size
            candidate.text_size = name.size + suffix.size
            append_text(&workspace.texts, name)
            append_text(&workspace.texts, suffix)
            return True
    return False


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


cdef const char* write_path(
    Workspace workspace,
    const Column* columns,
    Py_ssize_t count,
    const char* written,
    Totals* totals,
) except NULL nogil:
    """Append the input from `written` with the chosen words, and return the last one's end."""
    cdef const Candidate* chosen
    cdef Text typed
    cdef Py_ssize_t index
    for index in range(count):
        typed = columns[index].typed
        chosen = &columns[index].candidates[columns[index].chosen]
        append(&workspace.out, written, typed.start + chosen.kept_letters - written)
        append(&workspace.out, workspace.texts.data + chosen.text_start, chosen.text_size)
        written = typed.start + typed.size
        totals.words += 1
        totals.letters += typed.size
        totals.native_words += chosen.kept_letters == 0
    return written
