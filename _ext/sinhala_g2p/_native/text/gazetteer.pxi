"""Finds the forms of a gazetteer, such as `km/h` or `කි.මී.`, which can be several atoms long.

All the gazetteers are one trie, `Grammar.forms`. Its first edge chooses the gazetteer, and each
later edge is an atom's name ID, the number of its spelling. Node 0 means that there is no path.
A phrase of a user's lexicon also has an edge for each space in it.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of
    grammar.pxd.pxi: Grammar, MatchNode, plain_node, ANY_TAG, NO_MATCH, SPACE_NAME_ID
    scanner.pxd.pxi: Scanner
    table.pxd.pxi: Row, Table, NO_SPACE, WORD_ITEM
"""

from libc.stdint cimport int64_t, uint32_t

from sinhala_g2p._native.utf8 cimport Text, decode_utf8
from sinhala_g2p._native.words cimport TRIE_ROOT, trie_child

cdef enum:
    # A suffix can be fused only to a last word of at most so many characters.
    MAX_FUSED_WORD_LENGTH = 4
    # At least so many atoms of the form must come before that word: two words with their dots.
    MIN_ATOMS_BEFORE_FUSED_WORD = 4


cdef inline bint is_dot(const Row* row) noexcept nogil:
    return row.entry.key_size == 1 and key_of(row.entry).start[0] == c"."


cdef inline bint can_continue_form(const Row* row) noexcept nogil:
    """Return whether an atom is spaced so that it can be in one form with the atom before it.

    The atoms of a form touch, but a dot between words may have a space on one side.
    """
    if row.gap == NO_SPACE:
        return True
    if row.kind == WORD_ITEM and is_dot(row - 1):
        return True
    return is_dot(row) and row[1].gap == NO_SPACE and row[1].kind == WORD_ITEM


cdef inline uint32_t start_form(Grammar grammar, int gazetteer, uint32_t name_id) noexcept nogil:
    """Return the node of a gazetteer's forms whose first atom has this name ID, or 0."""
    return trie_child(grammar.forms, trie_child(grammar.forms, TRIE_ROOT, gazetteer), name_id)


cdef inline uint32_t extend_form(Grammar grammar, uint32_t node, const Row* row) noexcept nogil:
    """Return the node of the forms that go on from a node with this atom, or 0."""
    cdef uint32_t child = 0
    if can_continue_form(row):
        child = trie_child(grammar.forms, node, row.entry.name_id)
    if child == 0 and row.gap != NO_SPACE and row.entry.name_id != 0:
        node = trie_child(grammar.forms, node, SPACE_NAME_ID)
        child = trie_child(grammar.forms, node, row.entry.name_id)
    return child


cdef inline bint ends_form(Grammar grammar, uint32_t node) noexcept nogil:
    return grammar.forms.nodes[node].value != 0


cdef inline int find_meaning(Grammar grammar, uint32_t node, int64_t tags) noexcept nogil:
    """Return the first meaning with one of the tags of the form that ends at a node, or 0."""
    cdef int meaning = grammar.forms.nodes[node].value
    while meaning and not grammar.meanings[meaning].tags & tags:
        if grammar.meanings[meaning].is_last:
            return 0
        meaning += 1
    return meaning


cdef inline const Row* look_up_form(
    Grammar grammar,
    int gazetteer,
    int64_t tags,
    const Row* position,
    int direction,
    MatchNode* form,
) noexcept nogil:
    """Match a gazetteer's longest form, and return the position past it, or NO_MATCH.

    That form must have one of the tags. Backwards, only forms of one atom are found.
    """
    cdef const Row* row = position if direction > 0 else position - 1
    cdef uint32_t node = start_form(grammar, gazetteer, row.entry.name_id)
    cdef uint32_t longest = 0
    form.start = row
    while node:
        row += 1
        if ends_form(grammar, node):
            longest = node
            form.end = row
        node = extend_form(grammar, node, row) if direction > 0 else 0
    form.meaning = find_meaning(grammar, longest, tags)
    if form.meaning == 0:
        return NO_MATCH
    return form.end if direction > 0 else form.start


cdef inline const Row* look_up_fused_form(
    Grammar grammar,
    Scanner scanner,
    Table table,
    int gazetteer,
    int suffix_gazetteer,
    const Row* position,
    MatchNode* form,
    MatchNode* suffix,
) except NULL nogil:
    """Match a form whose last word runs on into a suffix, and return its end, or NO_MATCH.

    An example is එ.ජා.පය, for එ.ජා.ප. and ය. A whole form that reaches as far prevents the match.
    """
    cdef const Row* row = position
    cdef const Row* end = NO_MATCH
    cdef uint32_t node = start_form(grammar, gazetteer, row.entry.name_id)
    while node:
        row += 1
        if ends_form(grammar, node) and end != NO_MATCH and row >= end:
            end = NO_MATCH
        if row - position >= MIN_ATOMS_BEFORE_FUSED_WORD and is_word_after_dot(row):
            if split_fused_word(grammar, scanner, table, node, suffix_gazetteer, row, form, suffix):
                end = row + 1
                form.start = position
                form.end = end
        node = extend_form(grammar, node, row)
    return end


cdef inline bint is_word_after_dot(const Row* row) noexcept nogil:
    return row.kind == WORD_ITEM and row.gap == NO_SPACE and is_dot(row - 1)


cdef inline int split_fused_word(
    Grammar grammar,
    Scanner scanner,
    Table table,
    uint32_t node,
    int suffix_gazetteer,
    const Row* row,
    MatchNode* form,
    MatchNode* suffix,
) except -1 nogil:
    """Return whether a word is the end of a form at this node, followed by a suffix.

    If it is, `form` gets its meaning, and `suffix` gets the rest of the word.
    """
    cdef Text word = key_of(row.entry)
    cdef const char* word_end = word.start + word.size
    cdef const char* seam = word.start
    cdef uint32_t code_point, name_id, suffix_node
    cdef int form_meaning, suffix_meaning
    for _ in range(MAX_FUSED_WORD_LENGTH):
        seam = decode_utf8(seam, &code_point)
        if seam >= word_end:
            break
        name_id = scanner.entry_of(table, Text(word.start, seam - word.start), 0).name_id
        form_meaning = find_meaning(grammar, trie_child(grammar.forms, node, name_id), ANY_TAG)
        if form_meaning == 0:
            continue
        name_id = scanner.entry_of(table, Text(seam, word_end - seam), 0).name_id
        suffix_node = start_form(grammar, suffix_gazetteer, name_id)
        suffix_meaning = find_meaning(grammar, suffix_node, ANY_TAG)
        if suffix_meaning:
            form.meaning = form_meaning
            suffix[0] = plain_node(row, row + 1)
            suffix.meaning = suffix_meaning
            suffix.skipped_bytes = seam - word.start
            return True
    return False
