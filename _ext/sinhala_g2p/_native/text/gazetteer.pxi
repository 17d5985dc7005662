"""Finds the forms of a glossary, such as `km/h` or `කි.මී.`, which can be several atoms long."""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.utf8 cimport Text, decode_utf8
from sinhala_g2p._native.words cimport TRIE_ROOT, trie_child

cdef enum:
    LONGEST_STUB = 4  # The characters of a form's last word, if a suffix is fused with it.


cdef inline bint is_dot(const Row* row) noexcept nogil:
    return row.entry.key_size == 1 and key_of(row.entry).start[0] == c"."


cdef inline uint32_t step_on(Grammar grammar, uint32_t node, const Row* row) noexcept nogil:
    """The atoms of a form touch, but a dot between words may have a space on one side."""
    if row.gap != NO_SPACE and not (row.kind == WORD_ITEM and is_dot(row - 1)):
        if not (is_dot(row) and row[1].gap == NO_SPACE and row[1].kind == WORD_ITEM):
            return 0
    return trie_child(grammar.forms, node, row.entry.name)


cdef inline int meaning_at(Grammar grammar, uint32_t node, int tags) noexcept nogil:
    cdef int meaning = grammar.forms.nodes[node].value
    while meaning and not grammar.meanings[meaning].tags & tags:
        meaning = 0 if grammar.meanings[meaning].is_last else meaning + 1
    return meaning


cdef inline uint32_t opening(Grammar grammar, int gazetteer, uint32_t name) noexcept nogil:
    return trie_child(grammar.forms, trie_child(grammar.forms, TRIE_ROOT, gazetteer), name)


cdef inline const Row* look_up_form(
    Grammar grammar, int gazetteer, int tags, const Row* at, int step, MatchNode* found
) noexcept nogil:
    """Backwards it finds only forms of one atom."""
    cdef const Row* row = at - (step < 0)
    cdef uint32_t longest = 0, node = opening(grammar, gazetteer, row.entry.name)
    found.start = row
    while node:
        row += 1
        if grammar.forms.nodes[node].value:
            longest, found.end = node, row
        node = step_on(grammar, node, row) if step > 0 else 0
    found.meaning = meaning_at(grammar, longest, tags)
    return NO_MATCH if found.meaning == 0 else found.end if step > 0 else found.start


cdef inline const Row* look_up_fused(
    Grammar grammar, Scanner scanner, Table table, const Instruction* now, const Row* at,
    MatchNode* found,
) except NULL nogil:
    """A form of three words or more, as in එ.ජා.පය, unless a whole form reaches as far."""
    cdef const Row* row = at
    cdef const Row* end = NO_MATCH
    cdef uint32_t node = opening(grammar, now.target, row.entry.name)
    while node:
        row += 1
        if grammar.forms.nodes[node].value and end != NO_MATCH and row >= end:
            end = NO_MATCH
        if row - at > 3 and row.kind == WORD_ITEM and row.gap == NO_SPACE and is_dot(row - 1):
            if split_word(grammar, scanner, table, node, now.mask, row, found):
                found[0].start = at
                found[0].end = end = row + 1
        node = step_on(grammar, node, row)
    return end


cdef inline int split_word(
    Grammar grammar, Scanner scanner, Table table, uint32_t node, int suffixes, const Row* row,
    MatchNode* found,
) except -1 nogil:
    """Whether the word is the end of a form and a suffix. If so, `found` gets the two."""
    cdef Text word = key_of(row.entry)
    cdef const char* at = word.start
    cdef uint32_t point, stub, rest
    cdef int meaning, suffix
    for _ in range(LONGEST_STUB):
        at = decode_utf8(at, &point)
        if at >= word.start + word.size:
            break
        stub = scanner.entry_of(table, Text(word.start, at - word.start), 0).name
        meaning = meaning_at(grammar, trie_child(grammar.forms, node, stub), -1)
        if meaning:
            rest = scanner.entry_of(table, Text(at, word.start + word.size - at), 0).name
            suffix = meaning_at(grammar, opening(grammar, suffixes, rest), -1)
            if suffix:
                found[0].meaning = meaning
                found[1] = MatchNode(row, row + 1, NULL, 0, 0, suffix, 0, 0, at - word.start)
                return True
    return False
