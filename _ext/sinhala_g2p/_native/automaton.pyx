"""Runs ordered rewrite rules, compiled to flat tables, on a word of integer symbols.

From Python a word is a `str` whose code points are the symbols.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.unicode cimport PyUnicode_2BYTE_KIND, PyUnicode_FromKindAndData
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport address
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    begin_rewrite,
    close_word,
    end_rewrite,
    length_of,
    open_word,
    room,
    symbols_of,
)
from sinhala_g2p._native.platform cimport lowest_bit

from sinhala_g2p.errors import G2PError

cdef enum:
    GROWTH_LIMIT = 16  # Each rule of a file could double a word, and soon fill the memory.


cdef class Stage:
    """A step that rewrites a word. This base class changes nothing."""

    cdef int apply(self, Word* word) except -1 nogil:
        return 0

    def run(self, str symbols not None, Py_ssize_t alphabet_size):
        cdef Word word
        open_word(&word)
        try:
            load_word(&word, symbols, alphabet_size)
            with nogil:
                self.apply(&word)
            return dump_word(&word)
        finally:
            close_word(&word)


@cython.final
cdef class Chain(Stage):
    """One stage after another."""

    def __init__(self, Stage first not None, Stage second not None):
        self.first = first
        self.second = second

    cdef int apply(self, Word* word) except -1 nogil:
        self.first.apply(word)
        return self.second.apply(word)


@cython.final
cdef class Cascade(Stage):
    """Rules that apply once each, in order. The tables are those of `rules.compiler`."""

    def __cinit__(self, list tables not None, windows):
        self.tables = tables, windows
        cdef const uint64_t* filters = <const uint64_t*>address(windows, 8)
        self.count = len(tables)
        cdef Py_ssize_t index, groups = (self.count + GROUP - 1) // GROUP
        cdef Py_ssize_t alphabet_size = len(windows) // max(1, groups)
        self.rules = <Rule*>PyMem_Calloc(self.count + GROUP, sizeof(Rule))
        if self.rules == NULL:
            raise MemoryError
        for index, table in enumerate(tables):
            self.rules[index] = Rule(
                <const uint16_t*>address(table.left, 2),
                <const uint16_t*>address(table.right, 2),
                <const uint16_t*>address(table.choice, 2),
                <const Action*>address(table.actions, 2),
                table.lefts,
                table.rights,
                table.longest,
                table.is_simple,
                table.is_eager,
                filters + index // GROUP * alphabet_size,
                index % GROUP,
            )

    def __dealloc__(self):
        PyMem_Free(self.rules)

    cdef int apply(self, Word* word) except -1 nogil:
        cdef Py_ssize_t limit = GROWTH_LIMIT * (length_of(word) + GROWTH_LIMIT)
        cdef const Rule* rule = self.rules
        cdef const Rule* last = rule + self.count
        cdef uint64_t pending
        while rule < last:
            if not rule.is_eager:
                pending = candidates(rule.windows, word) >> rule.place
                if pending == 0:
                    rule += GROUP - rule.place
                    continue
                rule += lowest_bit(pending)
            rewrite(rule, word)
            rule += 1
            if length_of(word) > limit:
                with gil:
                    raise G2PError(f"the rules make a word over {GROWTH_LIMIT} times as long")
        return 0


cdef inline uint64_t candidates(const uint64_t* windows, const Word* word) noexcept nogil:
    """The rules of a group that may match somewhere in the word, by one Shift-Or pass."""
    cdef const symbol_t* symbols = symbols_of(word)
    cdef uint64_t edge = windows[BOUNDARY]
    cdef uint64_t misses = (~0ULL << GROUP | edge) << GROUP | edge
    cdef uint64_t all_miss = ~0ULL
    cdef Py_ssize_t at
    for at in range(length_of(word)):
        misses = misses << GROUP | windows[symbols[at]]
        all_miss &= misses
    for _ in range(WINDOW // 2 + 1):
        misses = misses << GROUP | edge
        all_miss &= misses
    return ~all_miss >> (WINDOW - 1) * GROUP & ((1 << GROUP) - 1)


cdef inline int rewrite(const Rule* table, Word* word) except -1 nogil:
    """Note each position's left and right context, in one loop from both ends, and then rewrite."""
    cdef Rule rule = table[0]  # A copy, which the stores below cannot alias.
    cdef Py_ssize_t length = length_of(word)
    cdef const symbol_t* symbols = symbols_of(word)
    cdef uint16_t* lefts = <uint16_t*>room(&word.scratch, 2 * (length + 1) * sizeof(uint16_t))
    cdef uint16_t* rights = lefts + length + 1
    cdef symbol_t* out = begin_rewrite(word, (length + 1) * rule.longest)
    cdef const Action* action
    cdef Py_ssize_t at, is_free, left = 0, right = 0, resume = 0

    for at in range(length):
        lefts[at] = left
        left = rule.left[symbols[at] * rule.lefts + left]
        right = rule.right[symbols[length - 1 - at] * rule.rights + right]
        rights[length - 1 - at] = right

    if rule.is_simple:
        # Where a rule applies is too random to branch on, so every symbol has an action.
        for at in range(length):
            action = &rule.actions[rule.choice[lefts[at] * rule.rights + rights[at]]]
            memcpy(out, action.output, SIMPLE_WIDTH * sizeof(symbol_t))
            out[action.copied] = symbols[at]
            is_free = -<Py_ssize_t>(at == resume)
            out, resume = out + (action.length & is_free), resume + (action.consumed & is_free)
    else:
        while resume < length:
            action = &rule.actions[rule.choice[lefts[resume] * rule.rights + rights[resume]]]
            out, resume = perform(action, symbols + resume, out), resume + action.consumed
    action = &rule.actions[rule.choice[left * rule.rights]]
    end_rewrite(word, perform(action, symbols + length, out))
    return 0


cdef inline symbol_t* perform(
    const Action* action, const symbol_t* target, symbol_t* out
) noexcept nogil:
    cdef Py_ssize_t at
    cdef symbol_t symbol
    for at in range(action.length):
        symbol = action.output[at]
        out[at] = target[symbol - COPY] if symbol & COPY else symbol
    return out + action.length


cdef int load_word(Word* word, str symbols, Py_ssize_t alphabet_size) except -1:
    cdef symbol_t* out = begin_rewrite(word, len(symbols))
    cdef Py_UCS4 symbol
    for symbol in symbols:
        if not 0 < <Py_ssize_t>symbol < alphabet_size:
            raise ValueError(f"symbol {ord(symbol)} is not in the alphabet")
        out[0] = <symbol_t>symbol
        out += 1
    end_rewrite(word, out)
    return 0


cdef str dump_word(const Word* word):
    return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, symbols_of(word), length_of(word))
