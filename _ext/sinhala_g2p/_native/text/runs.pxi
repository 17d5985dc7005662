"""Guesses the rows of a text without decoding it.

Nearly every atom is a run of bytes above ASCII, a number or one ASCII mark, that the cache has
seen. Such runs can be found 64 bytes at a time, and their entries fetched from memory together.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from sinhala_g2p._native.bits cimport list_set_bits
from sinhala_g2p._native.platform cimport bits_above, equal_bits, high_bits

cdef enum:
    BATCH = 512
    MOST_RUNS = BATCH + 65  # The last block of a batch can have 64.
    LEAD = 24  # An entry is fetched so many runs before its key is compared.

# The next few runs, each with the row that it has if it is one atom.
cdef struct Batch:
    Py_ssize_t count
    uint32_t ends[MOST_RUNS]  # After the end of the run before them.
    uint32_t hashes[MOST_RUNS]
    Row rows[MOST_RUNS]
    uint32_t mismatches[MOST_RUNS]  # The runs whose rows may be wrong, and then `count`.


cdef inline void find_runs(Batch* batch, Text text, Py_ssize_t at) noexcept nogil:
    cdef uint32_t* places = batch.ends + 1
    cdef uint64_t ends, following = last_bytes(text, at)
    batch.ends[0] = at
    while at < text.size and places <= batch.ends + BATCH:
        at += 64
        ends, following = following, last_bytes(text, at) if at < text.size else 0
        places = list_set_bits(ends, at - 63, places)
    batch.count = places - batch.ends - 1


cdef inline uint64_t last_bytes(Text text, Py_ssize_t at) noexcept nogil:
    """A bit for each of 64 bytes that ends a run.

    A run is the bytes above ASCII that stand together, with any before them from the figure 0 up,
    which are mostly figures and letters. Or it is any other byte but a space.
    """
    cdef const char* spaces = b"                "
    cdef const char* block = text.start + at
    cdef uint64_t high = high_bits(block) | high_bits(block + 16) << 16
    high |= high_bits(block + 32) << 32 | high_bits(block + 48) << 48
    cdef uint64_t latin = bits_above(block, c"/") | bits_above(block + 16, c"/") << 16
    latin |= bits_above(block + 32, c"/") << 32 | bits_above(block + 48, c"/") << 48
    cdef uint64_t blank = equal_bits(block, spaces) | equal_bits(block + 16, spaces) << 16
    blank |= equal_bits(block + 32, spaces) << 32 | equal_bits(block + 48, spaces) << 48
    cdef uint64_t after = <uint8_t>block[64]
    cdef uint64_t goes_on = high & (high >> 1 | after >> 7 << 63)
    goes_on |= latin & ((latin | high) >> 1 | <uint64_t>(after > c"/") << 63)
    cdef uint64_t ends = ~(blank | goes_on)
    return ends if text.size - at >= 64 else ends & (1ULL << (text.size - at)) - 1


cdef void guess_rows(Batch* batch, const CacheStorage* shared, const char* text) noexcept nogil:
    """Take each run for the entry in its first slot, and list those for which that is wrong.

    Each loop is short, so that the processor can work on several runs while each waits.
    """
    cdef CacheStorage store = shared[0]
    cdef Py_ssize_t index, end, first = 0, count = batch.count
    cdef uint32_t* mismatches = batch.mismatches
    cdef uint64_t wrong
    for index in range(count):
        open_row(batch, index, text)
    for index in range(count):
        batch.hashes[index] = hash_of(run_of(&batch.rows[index], text), 0)
        prefetch_slot(&store, batch.hashes[index])
    for index in range(min(count, <Py_ssize_t>LEAD)):
        batch.rows[index].entry = prefetch_entry(&store, batch.hashes[index])
    while first < count:
        end, wrong = min(first + 64, count), 0
        for index in range(first, end):
            if index + LEAD < count:
                batch.rows[index + LEAD].entry = prefetch_entry(&store, batch.hashes[index + LEAD])
            wrong = wrong >> 1 | <uint64_t>is_wrong(&batch.rows[index], text) << 63
        wrong >>= 64 - (end - first)
        mismatches, first = list_set_bits(wrong, first, mismatches), end
    mismatches[0] = batch.count


cdef inline bint is_wrong(Row* row, const char* text) noexcept nogil:
    cdef uint64_t faults = differences(row.entry, run_of(row, text), 0)
    copy_facts(row)
    return faults | ~row.flags & IS_WHOLE_ATOM != 0


cdef inline void open_row(Batch* batch, Py_ssize_t index, const char* text) noexcept nogil:
    """It leaves out one space. After more it is no key, and goes the long way."""
    cdef Row* row = &batch.rows[index]
    cdef size_t end = batch.ends[index + 1], gap = text[batch.ends[index]] == c" "
    cdef size_t start = batch.ends[index] + gap
    row.start, row.end, row.gap, row.boundary, row.line = start, end, gap, 0, 0


cdef inline Text run_of(const Row* row, const char* text) noexcept nogil:
    return Text(text + row.start, row.end - row.start)


cdef inline void copy_facts(Row* row) noexcept nogil:
    row.class_id, row.kind, row.flags = row.entry.class_id, row.entry.kind, row.entry.flags
