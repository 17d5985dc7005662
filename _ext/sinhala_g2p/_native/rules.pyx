"""Runs ordered rewrite rules, compiled to flat tables, on a word of integer symbols.

From Python a word is a `str` whose code points are the symbols.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.unicode cimport PyUnicode_2BYTE_KIND, PyUnicode_FromKindAndData
from libc.string cimport memcpy

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    append,
    begin_rewrite,
    terminate_words,
    free_word,
    end_rewrite,
    length_of,
    init_word,
    reserve,
    set_word,
    symbols_of,
)
from sinhala_g2p._native.platform cimport lowest_bit

from sinhala_g2p.errors import G2PError

cdef enum:
    GROWTH_LIMIT = 16  # Each rule of a file could double a word, and soon fill the memory.


cdef class Stage:
    """A step that rewrites a word. This base class changes nothing."""

    cdef int apply(self, WordBuffer* word) except -1 nogil:
        return 0

    def run(self, str symbols not None, Py_ssize_t alphabet_size):
        cdef WordBuffer word
        init_word(&word)
        try:
            load_word(&word, symbols, alphabet_size)
            with nogil:
                self.apply(&word)
            return dump_word(&word)
        finally:
            free_word(&word)


@cython.final
cdef class Chain(Stage):
    """One stage after another."""

    def __init__(self, Stage first not None, Stage second not None):
        self.first = first
        self.second = second

    cdef int apply(self, WordBuffer* word) except -1 nogil:
        self.first.apply(word)
        return self.second.apply(word)


@cython.final
cdef class Cascade(Stage):
    """Rules that apply once each, in order. The tables are those of `rules.compiler`."""

    def __cinit__(self, list tables not None, windows):
        self.tables = tables, windows
        cdef const uint64_t* filters = <const uint64_t*>buffer_address(windows, 8)
        self.count = len(tables)
        cdef Py_ssize_t index, groups = (self.count + GROUP - 1) // GROUP
        cdef Py_ssize_t alphabet_size = len(windows) // max(1, groups)
        self.rules = <Rule*>PyMem_Calloc(self.count + GROUP, sizeof(Rule))
        if self.rules == NULL:
            raise MemoryError
        for index, table in enumerate(tables):
            self.rules[index] = Rule(
                <const uint16_t*>buffer_address(table.left, 2),
                <const uint16_t*>buffer_address(table.right, 2),
                <const uint16_t*>buffer_address(table.choice, 2),
                <const Action*>buffer_address(table.actions, 2),
                table.lefts,
                table.rights,
                table.longest,
                table.is_simple,
                table.is_stepwise,
                table.is_eager,
                filters + index // GROUP * alphabet_size,
                index % GROUP,
            )

    def __dealloc__(self):
        PyMem_Free(self.rules)

    cdef int apply(self, WordBuffer* word) except -1 nogil:
        cdef Py_ssize_t limit = GROWTH_LIMIT * (length_of(word) + GROWTH_LIMIT * word.count)
        cdef const Rule* rule = self.rules
        cdef const Rule* last = rule + self.count
        cdef const Rule* end
        while rule < last:
            end = rule + 1
            if rule.is_eager:
                rewrite(rule, word, limit)
            else:
                while end < last and end.place and not end.is_eager:
                    end += 1
                if word.count == 1:
                    rewrite_one(rule, end, word, limit)
                else:
                    rewrite_some(rule, end, word, limit)
            rule = end
        return 0


cdef int rewrite_one(
    const Rule* rule, const Rule* end, WordBuffer* word, Py_ssize_t limit
) except -1 nogil:
    """Apply those of some rules of one group that the filter allows."""
    cdef uint64_t pending
    while rule < end:
        pending = candidates(rule.windows, word) >> rule.place
        rule += lowest_bit(pending | 1ULL << (end - rule))
        if rule < end:
            rewrite(rule, word, limit)
            rule += 1
    return 0


cdef int rewrite_some(
    const Rule* rule, const Rule* end, WordBuffer* words, Py_ssize_t limit
) except -1 nogil:
    """The same for several words. Most pass the filter, and the others are taken out one by one."""
    cdef symbol_t* last = symbols_of(words) + terminate_words(words)
    cdef const symbol_t* done = symbols_of(words)
    cdef const symbol_t* start
    cdef uint64_t wanted = ((1ULL << (end - rule)) - 1) << rule.place + (WINDOW - 1) * GROUP
    cdef WordBuffer word
    last[0] = last[1] = BOUNDARY
    cdef const symbol_t* at = next_candidate(rule.windows, wanted, done, last)
    if at == last:
        return 0
    words.spare.size = 0
    init_word(&word)
    try:
        while at < last:
            start = at
            while start > done and (start - 1)[0] != BOUNDARY:
                start -= 1
            while at[0] != BOUNDARY:
                at += 1
            append(words.spare, done, (start - done) * sizeof(symbol_t))
            set_word(&word, start, at - start)
            rewrite_one(rule, end, &word, limit)
            append(words.spare, word.now.data, terminate_words(&word) * sizeof(symbol_t))
            done, at = at + 1, next_candidate(rule.windows, wanted, at + 1, last)
    finally:
        free_word(&word)
    append(words.spare, done, (last - done) * sizeof(symbol_t))
    end_rewrite(words, <symbol_t*>(words.spare.data + words.spare.size) - 1)
    return 0


cdef inline const symbol_t* next_candidate(
    const uint64_t* windows, uint64_t wanted, const symbol_t* at, const symbol_t* last
) noexcept nogil:
    """From the start of a word, where one of the wanted rules may first match, or else `last`."""
    cdef uint64_t misses = (~0ULL << GROUP | windows[BOUNDARY]) << GROUP | windows[BOUNDARY]
    cdef uint64_t one, two, three, four
    misses = (misses << GROUP | windows[at[0]]) << GROUP | windows[at[1]]
    while at + 4 <= last:
        one = misses << GROUP | windows[at[2]]
        two = one << GROUP | windows[at[3]]
        three = two << GROUP | windows[at[4]]
        four = three << GROUP | windows[at[5]]
        if one & two & three & four & wanted != wanted:
            break
        misses, at = four, at + 4
    while at < last:
        misses = misses << GROUP | windows[at[2]]
        if misses & wanted != wanted:
            break
        at += 1
    return at


cdef inline uint64_t candidates(const uint64_t* windows, const WordBuffer* word) noexcept nogil:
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


cdef int rewrite(const Rule* table, WordBuffer* word, Py_ssize_t limit) except -1 nogil:
    """Note each position's left and right context, and then rewrite."""
    cdef Rule rule = table[0]  # A copy, which the stores below cannot alias.
    cdef Py_ssize_t length = terminate_words(word)
    cdef const symbol_t* symbols = symbols_of(word)
    cdef uint16_t* lefts = <uint16_t*>reserve(&word.scratch, 2 * length * sizeof(uint16_t))
    cdef uint16_t* rights = lefts + length
    cdef symbol_t* out = begin_rewrite(word, length * rule.longest)
    cdef const Action* action
    cdef Py_ssize_t at, is_free, resume = 0
    cdef Py_ssize_t left = 0, right = 0

    for at in range(length):
        lefts[at] = left
        left = rule.left[symbols[at] * rule.lefts + left]
        right = rule.right[symbols[length - 1 - at] * rule.rights + right]
        rights[length - 1 - at] = right

    cdef uint16_t* chosen = lefts
    for at in range(length):
        chosen[at] = rule.choice[lefts[at] * rule.rights + rights[at]]

    # Where a rule applies is too random to branch on, so every symbol has an action.
    if rule.is_simple and rule.is_stepwise:
        for at in range(length):
            out += perform_simple(&rule.actions[chosen[at]], symbols[at], out)
    elif rule.is_simple:
        for at in range(length):
            action, is_free = &rule.actions[chosen[at]], -<Py_ssize_t>(at == resume)
            resume += action.consumed & is_free
            out += perform_simple(action, symbols[at], out) & is_free
    else:
        while resume < length:
            action = &rule.actions[chosen[resume]]
            out, resume = perform(action, symbols + resume, out), resume + action.consumed
    end_rewrite(word, out - 1)
    if length_of(word) > limit:
        with gil:
            raise G2PError(f"the rules make a word over {GROWTH_LIMIT} times as long")
    return 0


cdef inline Py_ssize_t perform_simple(
    const Action* action, symbol_t first, symbol_t* out
) noexcept nogil:
    """Returns the length."""
    cdef Py_ssize_t length = action.length
    cdef uint64_t low, high
    memcpy(&low, action.output, 8)
    memcpy(&high, &action.output[4], 8)
    low ^= (first ^ COPY) * action.copier
    memcpy(out, &low, 8)
    memcpy(out + 4, &high, 8)
    return length


cdef inline symbol_t* perform(
    const Action* action, const symbol_t* target, symbol_t* out
) noexcept nogil:
    cdef Py_ssize_t at
    cdef symbol_t symbol
    for at in range(action.length):
        symbol = action.output[at]
        out[at] = target[symbol - COPY] if symbol & COPY else symbol
    return out + action.length


cdef int load_word(WordBuffer* word, str symbols, Py_ssize_t alphabet_size) except -1:
    cdef symbol_t* out = begin_rewrite(word, len(symbols))
    cdef Py_UCS4 symbol
    for symbol in symbols:
        if not 0 < <Py_ssize_t>symbol < alphabet_size:
            raise ValueError(f"symbol {ord(symbol)} is not in the alphabet")
        out[0] = <symbol_t>symbol
        out += 1
    end_rewrite(word, out)
    return 0


cdef str dump_word(const WordBuffer* word):
    return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, symbols_of(word), length_of(word))
