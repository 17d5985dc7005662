"""The run scanner, which guesses the rows of a text without decoding it.

Nearly every atom is a word, a number or a mark that the cache already has, and the ends of such
atoms show in the bytes alone. A run is the text between two such ends. It is either

- some ASCII bytes from "0" up, which are mostly digits and letters, and then some bytes outside
  ASCII, where one of the two parts may be empty; or
- any other single byte but a space.

So the runs of "අද රු. 8.50ක්" are "අද", "රු", ".", "8", "." and "50ක්". `find_runs` finds them 64
bytes at a time, with bit masks, much as simdjson finds the structure of JSON. `guess_rows` then
takes each run for the entry in its first slot of the cache. The guess is right if that entry's key
is the run and it IS_WHOLE_ATOM. Other runs are mismatches, which scanner.pxi deals with. Here
"50ක්" is one, since it is two atoms.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheStorage, compare_key, prefetch_entry, prefetch_slot, IS_WHOLE_ATOM
    hashing.pxd.pxi: hash_of
    table.pxd.pxi: Row, NO_BOUNDARY, NO_SPACE, ONE_SPACE
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from sinhala_g2p._native.bits cimport list_set_bits, low_bits
from sinhala_g2p._native.platform cimport ascii_above_mask, equal_bytes_mask, non_ascii_mask
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    MASK_BITS = 64  # The bytes, or the runs, that one mask describes.
    RUNS_PER_BATCH = 512  # `find_runs` stops after the mask with which it has this many.
    RUN_CAPACITY = RUNS_PER_BATCH + MASK_BITS + 1
    PREFETCH_RUNS = 24  # An entry is prefetched so many runs before its key is compared.

# The next few hundred runs of a text. Each array but the last is indexed by run.
cdef struct RunBatch:
    Py_ssize_t count
    # Run n is the text from `bounds[n]` to `bounds[n + 1]`, which has the spaces before it too.
    uint32_t bounds[RUN_CAPACITY]
    uint32_t hashes[RUN_CAPACITY]
    Row rows[RUN_CAPACITY]  # The row that the run has if it is one atom.
    # The indices of the runs whose rows are wrong, in order, and then `count` as a sentinel.
    uint32_t mismatches[RUN_CAPACITY]


cdef inline void find_runs(RunBatch* batch, Text text, Py_ssize_t offset) noexcept nogil:
    """Fill in the count and the bounds of a batch, with the runs from `offset` on.

    Each mask is computed one turn before its bits are listed. The loop that lists them ends
    unpredictably, and the next mask is then ready when the processor recovers.
    """
    cdef uint32_t* next_bound = batch.bounds + 1
    cdef uint64_t ends
    cdef uint64_t next_ends = find_run_ends(text, offset)
    batch.bounds[0] = offset
    while offset < text.size and next_bound <= batch.bounds + RUNS_PER_BATCH:
        ends = next_ends
        if offset + MASK_BITS < text.size:
            next_ends = find_run_ends(text, offset + MASK_BITS)
        next_bound = list_set_bits(ends, offset + 1, next_bound)  # A bound is after a last byte.
        offset += MASK_BITS
    batch.count = next_bound - (batch.bounds + 1)


cdef inline uint64_t find_run_ends(Text text, Py_ssize_t offset) noexcept nogil:
    """Return a mask of the 64 bytes at `offset`, with a bit for each that is the last of a run."""
    cdef const char* block = text.start + offset
    cdef uint64_t non_ascii = find_non_ascii(block)
    cdef uint64_t alphanumeric = find_alphanumeric(block)

    # Shifting a mask by one says the same about the next byte. The top bit then comes from the
    # byte after the block, and is computed without a branch, which would be mispredicted.
    cdef uint64_t byte_after = <uint8_t>block[MASK_BITS]
    cdef uint64_t next_is_non_ascii = non_ascii >> 1 | byte_after >> 7 << 63
    cdef uint64_t next_is_either = (
        (alphanumeric | non_ascii) >> 1 | <uint64_t>(byte_after >= c"0") << 63
    )

    cdef uint64_t continues = (non_ascii & next_is_non_ascii) | (alphanumeric & next_is_either)
    cdef uint64_t ends = ~(find_spaces(block) | continues)
    if text.size - offset < MASK_BITS:
        return ends & low_bits(text.size - offset)
    return ends


cdef inline uint64_t find_non_ascii(const char* block) noexcept nogil:
    """Return a mask of 64 bytes, with a bit for each that is outside ASCII."""
    return (
        non_ascii_mask(block)
        | non_ascii_mask(block + 16) << 16
        | non_ascii_mask(block + 32) << 32
        | non_ascii_mask(block + 48) << 48
    )


cdef inline uint64_t find_alphanumeric(const char* block) noexcept nogil:
    """Return a mask of 64 bytes, with a bit for each ASCII byte from "0" up.

    Those are the digits and the letters, and a few marks such as ":", which only cause mismatches.
    """
    cdef char before_zero = c"0" - 1
    return (
        ascii_above_mask(block, before_zero)
        | ascii_above_mask(block + 16, before_zero) << 16
        | ascii_above_mask(block + 32, before_zero) << 32
        | ascii_above_mask(block + 48, before_zero) << 48
    )


cdef inline uint64_t find_spaces(const char* block) noexcept nogil:
    """Return a mask of 64 bytes, with a bit for each space."""
    cdef const char* sixteen_spaces = b"                "
    return (
        equal_bytes_mask(block, sixteen_spaces)
        | equal_bytes_mask(block + 16, sixteen_spaces) << 16
        | equal_bytes_mask(block + 32, sixteen_spaces) << 32
        | equal_bytes_mask(block + 48, sixteen_spaces) << 48
    )


cdef void guess_rows(
    RunBatch* batch, const CacheStorage* shared_storage, const char* text
) noexcept nogil:
    """Give each run the row of the entry in its first slot, and list the wrong guesses.

    A lookup waits for memory twice, for the slot and then for the entry. So each step is a short
    loop over the whole batch that prefetches for the next step, and the waits of many runs overlap.
    """
    cdef CacheStorage storage = shared_storage[0]  # A local copy can stay in registers.
    cdef Py_ssize_t index
    cdef Py_ssize_t count = batch.count
    for index in range(count):
        locate_run(batch, index, text)
    for index in range(count):
        batch.hashes[index] = hash_of(run_text(&batch.rows[index], text), 0)
        prefetch_slot(&storage, batch.hashes[index])
    for index in range(min(count, <Py_ssize_t>PREFETCH_RUNS)):
        batch.rows[index].entry = prefetch_entry(&storage, batch.hashes[index])

    cdef uint32_t* next_mismatch = batch.mismatches
    cdef Py_ssize_t start = 0
    cdef Py_ssize_t end
    cdef uint64_t wrong
    while start < count:
        end = min(start + MASK_BITS, count)
        wrong = check_guesses(batch, &storage, text, start, end)
        next_mismatch = list_set_bits(wrong, start, next_mismatch)
        start = end
    next_mismatch[0] = count


cdef inline void locate_run(RunBatch* batch, Py_ssize_t index, const char* text) noexcept nogil:
    """Fill in the parts of a run's row that do not come from its entry.

    Only one space before the run is skipped. A run that comes after more then starts with a space,
    so it is not a cache key, and the atom scanner reads it.
    """
    cdef Row* row = &batch.rows[index]
    cdef size_t start = batch.bounds[index]
    cdef size_t end = batch.bounds[index + 1]
    cdef size_t gap = ONE_SPACE if text[start] == c" " else NO_SPACE
    row.start = start + gap
    row.end = end
    row.gap = gap
    row.boundary = NO_BOUNDARY
    row.rule = 0


cdef inline uint64_t check_guesses(
    RunBatch* batch, const CacheStorage* storage, const char* text, Py_ssize_t start, Py_ssize_t end
) noexcept nogil:
    """Complete the rows of up to 64 runs, and return a mask with a bit for each wrong one.

    Meanwhile it prefetches the entries of later runs. There is no branch on whether a guess is
    right, since a misprediction would throw away the work on all the runs that are in flight.
    """
    cdef Py_ssize_t count = batch.count
    cdef Py_ssize_t index, ahead
    cdef uint64_t wrong = 0
    for index in range(start, end):
        ahead = index + PREFETCH_RUNS
        if ahead < count:
            batch.rows[ahead].entry = prefetch_entry(storage, batch.hashes[ahead])
        # Each bit is shifted in from the top, since shifts by a constant are the cheapest.
        wrong = wrong >> 1 | <uint64_t>is_wrong_guess(&batch.rows[index], text) << 63
    return wrong >> (MASK_BITS - (end - start))


cdef inline bint is_wrong_guess(Row* row, const char* text) noexcept nogil:
    """Complete a run's row from the entry that was guessed, and return whether that is wrong."""
    cdef uint64_t differences = compare_key(row.entry, run_text(row, text), 0)
    copy_entry_fields(row)
    return (differences | (~row.flags & IS_WHOLE_ATOM)) != 0


cdef inline Text run_text(const Row* row, const char* text) noexcept nogil:
    return Text(text + row.start, row.end - row.start)


cdef inline void copy_entry_fields(Row* row) noexcept nogil:
    """Copy the class ID, the kind and the flags of a row's entry to the row.

    One assignment reads all three before it writes any, so the compiler makes it a single move.
    """
    row.class_id, row.kind, row.flags = row.entry.class_id, row.entry.kind, row.entry.flags
