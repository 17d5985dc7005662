"""Gives each typed word of a line its column of candidates, as it stands among its neighbours.

Uses these names from the other fragments:
    beam_search.pxi: MAX_WORD_LETTERS
    candidates.pxi: Candidate, CandidateList, TypingModel, Workspace, alignment_of,
        clear_cache_if_full, find_candidates, kept_word, and its constants
    cost_table.pxi: find_cost, hash_pair, hash_text, hash_word, NOT_LISTED
    replacements.pxi: Replacements, find_replacement
    reranker.pxi: Features, Following, cost_of_features, find_features
    typed_words.pxi: its functions, and CASE_BIT
"""

from libc.stdint cimport INT32_MAX, int32_t, uint8_t, uint64_t

from sinhala_g2p._native.buffer cimport reserve
from sinhala_g2p._native.utf8 cimport Text, append_text

cdef enum:
    MAX_LATTICE_WORDS = 1 << 10  # A longer line is converted so many words at a time.
    MAX_WORDS_PER_SIGN_OF_CHAT = 6  # A line is chat if it has such a sign at least so often.

# A typed word, with the cheapest path to each of its candidates.
cdef struct Column:
    Text typed
    uint64_t suffix_hash  # That of the suffix that it may be, as `eken` is in `bus eken`.
    bint is_chat  # As in `CandidateList`.
    int count
    int searched_count  # So many of the first candidates are from the search.
    Candidate candidates[MAX_CANDIDATES]  # Each one's cost becomes that of its path.
    uint8_t previous[MAX_CANDIDATES]  # The candidate of the word before, on each path.
    uint8_t chosen

cdef struct Lattice:
    Text line
    Column* columns
    Py_ssize_t count
    bint is_chat

# What stands in for the word before, in the table of pairs. `NUMBER` also marks a unit of measure.
NO_WORD = ""
NUMBER = "0"
cdef uint64_t NO_WORD_HASH = hash_word(NO_WORD)
cdef uint64_t NUMBER_HASH = hash_word(NUMBER)


cdef int fill_lattice(
    TypingModel model, Replacements names, Workspace workspace, Lattice* lattice, Text* word
) except -1 nogil:
    """Make a column for each of the next words of `lattice.line`, and move `word` past them."""
    cdef const char* end = lattice.line.start + lattice.line.size
    cdef bint is_shouted = not has_small_letter(lattice.line)
    cdef Py_ssize_t signs_of_chat = 0
    cdef Column* column
    clear_cache_if_full(workspace)
    lattice.count = workspace.lattice.size = 0
    while word.size > 0 and lattice.count < MAX_LATTICE_WORDS:
        reserve(&workspace.lattice, sizeof(Column))
        workspace.lattice.size += sizeof(Column)
        lattice.columns = <Column*>workspace.lattice.data
        column = &lattice.columns[lattice.count]
        fill_column(model, names, workspace, column, word[0], lattice.line, is_shouted)
        signs_of_chat += column.is_chat
        lattice.count += 1
        word[0] = next_typed_word(word.start + word.size, end)
    lattice.is_chat = signs_of_chat * MAX_WORDS_PER_SIGN_OF_CHAT >= lattice.count
    return 0


cdef int fill_column(
    TypingModel model,
    Replacements names,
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
    column.searched_count = 0
    column.is_chat = False
    column.suffix_hash = hash_text(find_replacement(model.suffixes, letters))
    candidate[0] = kept_word(NO_WORD_HASH, model.costs.own_word, word.size)
    if letters.size == 0 or take_name(model, names, workspace, candidate, word):
        return 0
    if is_part_of_word(word, line) or (is_acronym(word, line) and not is_shouted):
        return 0

    cdef const CandidateList* found = find_candidates(model, workspace, letters)
    cdef int unit_cost = NOT_LISTED
    cdef int index
    if has_number_before(word, line) or has_number_after(word, line):
        unit_cost = find_cost(model.english, hash_pair(NUMBER_HASH, found.typed_hash))
    column.count = found.count
    column.is_chat = found.is_chat
    for index in range(column.count):
        candidate = &column.candidates[index]
        candidate[0] = (<const Candidate*>workspace.candidates.data)[found.first + index]
        column.searched_count += candidate.unit_count > 0
        if candidate.kept_letters == letters.size:
            candidate.kept_letters = word.size
            if unit_cost != NOT_LISTED:
                candidate.cost = min(candidate.cost, unit_cost)
    return 0


cdef int take_name(
    TypingModel model, Replacements names, Workspace workspace, Candidate* candidate, Text word
) except -1 nogil:
    """Return whether a word is one of the user's names, with any suffix, and take it if so."""
    cdef char[MAX_WORD_LETTERS] lowered  # Given the array itself, `Text` would copy it.
    cdef Text name
    cdef Text suffix = Text(word.start, 0)
    cdef Py_ssize_t size
    if names.is_empty or word.size > MAX_WORD_LETTERS:
        return False
    for size in range(word.size):
        lowered[size] = word.start[size] | CASE_BIT
    for size in range(word.size, min(word.size, MIN_STEM_LETTERS) - 1, -1):
        if size < word.size:
            suffix = Text(&lowered[size], word.size - size)
            suffix = find_replacement(model.suffixes, suffix)
        name = find_replacement(names, Text(word.start, size))
        if name.start == NULL:  # An entry in small letters also covers capitals.
            name = find_replacement(names, Text(&lowered[0], size))
        if name.start != NULL and suffix.start != NULL:
            candidate.kept_letters = size if name.size == 0 else 0
            candidate.text_start = workspace.texts.size
            candidate.text_size = name.size + suffix.size
            append_text(&workspace.texts, name)
            append_text(&workspace.texts, suffix)
            return True
    return False


cdef void rerank_column(
    TypingModel model, Workspace workspace, const Lattice* lattice, Column* column
) noexcept nogil:
    """Correct the costs of a column's words of the language.

    The reranker's costs mean something only beside each other. So the least cost stays as it was,
    and can still be compared with that of an English word. The reranker has learned from formal
    prose, whose endings are not those of chat, so chat is left to the first pass.
    """
    if column.searched_count < 2 or lattice.is_chat:
        return
    cdef int32_t least_before = column.candidates[0].cost
    cdef int32_t least = INT32_MAX
    cdef Features features
    cdef Candidate* candidate
    cdef int index
    for index in range(column.searched_count):
        candidate = &column.candidates[index]
        find_features_in_line(&features, workspace, lattice, column, candidate)
        candidate.cost += cost_of_features(model.reranker, &features)
        least = min(least, candidate.cost)
    for index in range(column.searched_count):
        column.candidates[index].cost += least_before - least


cdef void find_features_in_line(
    Features* features,
    Workspace workspace,
    const Lattice* lattice,
    const Column* column,
    const Candidate* candidate,
) noexcept nogil:
    """List the features of a column's candidate. The next word is taken to be its cheapest one."""
    cdef char[MAX_WORD_LETTERS] room
    cdef Text letters = small_letters(column.typed, room)
    cdef Following following = Following(False, byte_after(column.typed, lattice.line))
    if is_before_searched_word(lattice, column):
        following = Following(True, alignment_of(workspace, column[1].candidates).units[0])
    find_features(features, alignment_of(workspace, candidate), letters, following)


cdef inline bint is_before_searched_word(
    const Lattice* lattice, const Column* column
) noexcept nogil:
    if column + 1 == lattice.columns + lattice.count:
        return False
    return column[1].searched_count > 0 and are_neighbours(column.typed, column[1].typed)
