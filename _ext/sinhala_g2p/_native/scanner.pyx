"""Turns running text into phonemes, chunk by chunk, from the cache where it can.

A run is a chunk that needs the normaliser, with the neighbours that may bear on it. Runs are
the only text that goes back to Python, and each distinct one goes once.
"""

cimport cython
from cpython.pyport cimport PY_SSIZE_T_MAX
from cpython.unicode cimport (
    PyUnicode_2BYTE_KIND,
    PyUnicode_DATA,
    PyUnicode_FromKindAndData,
    PyUnicode_KIND,
)
from libc.stdint cimport uint8_t, uint16_t, uint64_t
from libc.string cimport memchr, memcpy, memset

from sinhala_g2p._native.buffer cimport (
    append,
    close_buffer,
    close_word,
    open_buffer,
    open_word,
    room,
    symbol_t,
)
from sinhala_g2p._native.cache cimport (
    MOST_SLOTS,
    Cache,
    Entry,
    Facts,
    Table,
    hash_of,
    is_full,
    look_up,
    output_of,
    prefetch_entry,
    prefetch_slot,
    remember,
)
from sinhala_g2p._native.chunk cimport (
    AFTER,
    BEFORE,
    BETWEEN,
    DOTTED,
    SECOND,
    TRIGGER,
    Job,
    Options,
    opener_slot,
    say_chunk,
)
from sinhala_g2p._native.pronouncer cimport JOINS_NEXT, JOINS_PREVIOUS, Notation, Pronouncer
from sinhala_g2p._native.text cimport chunk_end, find_ends, is_blank, is_gap, unit_t

cdef enum:
    IS_RUN = 4  # The bits of a variant, beside the joins.
    IS_UTF8 = 8
    CORPUS_BLOCK = 1 << 15
    BATCH = 32
    SHORT_OUTPUT = 32  # Bytes that are copied at a fixed size.
    REACH = 3  # The most cue words that count before a trigger.
    LONG_RUN = 4096  # After so many units a run takes no more triggers, to bound its memory.

# A point in the output to go back to.
cdef struct Mark:
    Py_ssize_t size
    Py_ssize_t words
    Py_ssize_t unsaid

# The next few chunks, found together so that their entries come from memory together.
cdef struct Batch:
    const void* ends[BATCH + 32]
    uint64_t hashes[BATCH + 32]
    int count
    int next

cdef struct Pass:
    Job job
    Table* table
    Py_ssize_t limit  # On the bytes of a chunk.
    bint is_raw  # The text came as bytes, so may not be UTF-8.


@cython.final
cdef class Scanner:
    """`read_run` takes a run, and gives its parts and its count of words and of things unsaid.

    A part is text to pronounce, or else a tuple of one string to copy. `openers` are the ASCII
    words that the normaliser may know.
    """

    cdef Pronouncer pronouncer
    cdef Notation notation
    cdef object read_run
    cdef const uint8_t[::1] join_classes
    cdef Options options
    cdef Cache cache

    def __cinit__(
        self,
        Pronouncer pronouncer not None,
        Notation notation not None,
        read_run,
        const uint8_t[::1] join_classes not None,
        symbol_t join_mark,
        bint drop_unsaid,
        list openers not None,
    ):
        cdef bytes opener
        if join_classes.shape[0] != pronouncer.alphabet_size:
            raise ValueError("each symbol needs a join class")
        self.pronouncer = pronouncer
        self.notation = notation
        self.read_run = read_run
        self.join_classes = join_classes
        self.options.join_classes = &join_classes[0]
        self.options.join_mark = join_mark
        self.options.drop_unsaid = drop_unsaid
        for opener in openers:
            self.options.openers[opener_slot(<const uint8_t*>opener, len(opener))] = True
        self.cache = Cache(0)

    def share_cache(self):
        """Let processes that fork from now on use one cache, until it is full."""
        self.cache = Cache(MOST_SLOTS, True)

    def say(self, str text not None):
        """The text with each word replaced by its phonemes."""
        cdef Mark counts
        return self.convert(text, PY_SSIZE_T_MAX, &counts)

    def say_counting(self, text, Py_ssize_t limit=PY_SSIZE_T_MAX):
        """The same for a `str` or UTF-8 `bytes`, with the count of words and of things unsaid.

        A chunk of more than `limit` bytes raises OverflowError.
        """
        cdef Mark counts
        output = self.convert(text, limit, &counts)
        return output, counts.words, counts.unsaid

    def split(self, str text not None):
        """The text in pieces, of which the second, the fourth and so on are runs."""
        cdef Pass work
        cdef const uint16_t* wide
        cdef const uint8_t* narrow
        cdef Cache cache = self.begin(&work, len(text))
        try:
            if PyUnicode_KIND(text) == PyUnicode_2BYTE_KIND:
                wide = <const uint16_t*>PyUnicode_DATA(text)
                return split_runs(self, &work, wide, wide + len(text))
            data = text.encode("utf-8", "surrogatepass")
            narrow = data
            return split_runs(self, &work, narrow, narrow + len(data))
        finally:
            self.end(&work, cache)

    cdef convert(self, text, Py_ssize_t limit, Mark* counts):
        cdef Pass work
        cdef const uint16_t* wide
        cdef const uint8_t* narrow
        cdef Py_ssize_t size
        cdef bint is_str = isinstance(text, str)
        cdef Cache cache = self.begin(&work, len(text))
        work.limit, work.is_raw = limit, not is_str
        try:
            if is_str and PyUnicode_KIND(text) == PyUnicode_2BYTE_KIND:
                wide, size = <const uint16_t*>PyUnicode_DATA(text), len(<str>text)
                run_pass(self, &work, wide, wide + size)
                output = to_str(<uint16_t*>work.job.out.data, work.job.out.size // 2)
            else:
                data = text.encode("utf-8", "surrogatepass") if is_str else <bytes?>text
                narrow, size = data, len(data)
                run_pass(self, &work, narrow, narrow + size)
                output = work.job.out.data[:work.job.out.size]
                if is_str:
                    output = output.decode("utf-8", "surrogatepass")
            counts[0] = mark(&work.job)
            return output
        finally:
            self.end(&work, cache)

    cdef Cache begin(self, Pass* work, Py_ssize_t length):
        """Start a pass. The caller holds the cache, which another thread may replace."""
        cdef Py_ssize_t slots = self.cache.table.mask + 1
        # A small cache stays in the processor's own, so it grows only when there is a need.
        if length > CORPUS_BLOCK and slots < MOST_SLOTS:
            self.cache = Cache(MOST_SLOTS)
        elif is_full(&self.cache.table):
            self.cache = Cache(2 * slots)
        work.table = &self.cache.table
        work.limit, work.is_raw = PY_SSIZE_T_MAX, False
        work.job.words = work.job.unsaid = 0
        open_buffer(&work.job.out)
        open_word(&work.job.word)
        return self.cache

    cdef void end(self, Pass* work, Cache _held) noexcept:
        close_buffer(&work.job.out)
        close_word(&work.job.word)


def count_lines(bytes data not None):
    """The line feeds, found several times as fast as by `bytes.count`."""
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef Py_ssize_t count = -1
    while at != NULL:
        at = <const char*>memchr(at + (count >= 0), c"\n", end - at - (count >= 0))
        count += 1
    return count


cdef inline Mark mark(const Job* job) noexcept nogil:
    return Mark(job.out.size, job.words, job.unsaid)


cdef inline void rewind(Job* job, Mark to) noexcept nogil:
    job.out.size, job.words, job.unsaid = to.size, to.words, to.unsaid


cdef str to_str(const unit_t* start, Py_ssize_t length):
    if unit_t is uint8_t:
        return (<const char*>start)[:length].decode("utf-8", "surrogatepass")
    else:
        return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, start, length)


cdef int run_pass(Scanner scanner, Pass* work, const unit_t* at, const unit_t* end) except -1:
    cdef Facts edges
    if end - at < 512:  # Giving up the GIL would cost more than the work.
        return scan(scanner, work, at, end, True, 0, &edges)
    room(&work.job.out, (end - at) * sizeof(unit_t))
    with nogil:
        return scan(scanner, work, at, end, True, 0, &edges)


cdef int scan(
    Scanner scanner,
    Pass* work,
    const unit_t* start,
    const unit_t* end,
    bint find_runs,
    uint8_t joins,
    Facts* edges,
) except -1 nogil:
    """Write all of the text. `joins` applies to its two ends, and `edges` gets their classes."""
    cdef Job* job = &work.job
    cdef const unit_t* at = start
    cdef const unit_t* stop
    cdef const unit_t* run_stop
    cdef const unit_t* last_start = start
    cdef const unit_t* last_stop = start
    cdef Mark here, last = mark(job)
    cdef Facts facts
    cdef uint8_t variant, last_variant = 0, tail = 0
    cdef Batch batch

    batch.count = batch.next = 0
    edges.head = edges.tail = 0
    while at < end:
        if is_gap(at[0]):
            (<unit_t*>room(&job.out, sizeof(unit_t)))[0] = at[0]
            job.out.size += sizeof(unit_t)
            tail *= is_blank(at[0])
            at += 1
            continue
        while batch.next < batch.count and <const unit_t*>batch.ends[batch.next] <= at:
            batch.next += 1
        if batch.next == batch.count:
            look_ahead(&batch, work.table, at, end)
        if find_runs and not tail:
            stop = copy_known(job, work.table, &batch, at, end)
            if stop != at:
                at = stop
                continue
        stop = <const unit_t*>batch.ends[batch.next]
        variant = joins & ((at == start) * JOINS_PREVIOUS | (stop == end) * JOINS_NEXT)
        here = mark(job)
        if variant:
            emit(scanner, work, at, stop, variant, &facts)
        else:
            emit_hashed(scanner, work, at, stop, 0, batch.hashes[batch.next], &facts)
        batch.next += 1
        if facts.flags & (BEFORE | TRIGGER) and find_runs:
            run_stop = run_end(scanner, work, stop, end, facts.flags)
            if run_stop != NULL:
                stop, variant = run_stop, IS_RUN
                rewind(job, here)
                emit(scanner, work, at, stop, variant, &facts)
        if tail and tail == facts.head:
            rewind(job, last)
            emit(scanner, work, last_start, last_stop, last_variant | JOINS_NEXT, &facts)
            append(&job.out, last_stop, (at - last_stop) * sizeof(unit_t))
            here = mark(job)
            variant |= JOINS_PREVIOUS
            emit(scanner, work, at, stop, variant, &facts)
        if at == start:
            edges.head = facts.head
        tail = facts.tail
        if tail:
            last, last_start, last_stop, last_variant = here, at, stop, variant
            edges.tail = tail * (stop == end)
        at = stop
    return 0


cdef inline const unit_t* copy_known(
    Job* job, const Table* table, Batch* batch, const unit_t* at, const unit_t* end
) except NULL nogil:
    """The common case: cached chunks that bear on no other, each with one gap after it."""
    cdef char* out = room(&job.out, (batch.count - batch.next) * (SHORT_OUTPUT + 4))
    cdef Py_ssize_t index = batch.next, count = batch.count, words = 0, size
    cdef const unit_t* stop
    cdef const Entry* entry
    cdef uint8_t variant = IS_UTF8 if unit_t is uint8_t else 0
    cdef bint is_stopped
    while index < count:
        stop = <const unit_t*>batch.ends[index]
        if end - stop < 2 or is_gap(at[0]):
            break
        is_stopped = has_stop(at, stop, 0)
        size = (stop - at - is_stopped) * sizeof(unit_t)
        entry = look_up(table, batch.hashes[index], <const char*>at, size, variant)
        if entry == NULL or entry.output_size > SHORT_OUTPUT:
            break
        if entry.facts.flags & (BEFORE | DOTTED | TRIGGER) | entry.facts.tail | entry.facts.unsaid:
            break
        memcpy(out, output_of(entry), SHORT_OUTPUT)
        out += entry.output_size
        memcpy(out, stop - is_stopped, 2 * sizeof(unit_t))
        out += (1 + is_stopped) * sizeof(unit_t)
        words += entry.facts.words
        at, index = stop + 1, index + 1
    job.out.size, batch.next = out - job.out.data, index
    job.words += words
    return at


cdef void look_ahead(
    Batch* batch, const Table* table, const unit_t* at, const unit_t* end
) noexcept nogil:
    cdef const unit_t** ends = <const unit_t**>batch.ends
    cdef int index, count = find_ends(at, end, ends, BATCH)
    for index in range(count):
        while is_gap(at[0]):
            at += 1
        batch.hashes[index] = hash_text(at, ends[index], 0)
        prefetch_slot(table, batch.hashes[index])
        at = ends[index] + 1
    for index in range(count):
        prefetch_entry(table, batch.hashes[index])
    batch.count, batch.next = count, 0


cdef const unit_t* run_end(
    Scanner scanner, Pass* work, const unit_t* at, const unit_t* end, uint8_t flags
) except? NULL nogil:
    """The end of the run whose first chunk has these flags and ends at `at`, if there is one."""
    cdef const unit_t* found = at if flags & TRIGGER else NULL
    cdef const unit_t* stop
    cdef const unit_t* start = at
    cdef int waiting = found == NULL
    cdef bint is_after
    cdef Mark here = mark(&work.job)
    cdef Facts facts
    while True:
        while at < end and is_blank(at[0]):
            at += 1
        if at == end or is_gap(at[0]):
            return found
        stop = chunk_end(at, end)
        emit(scanner, work, at, stop, 0, &facts)
        rewind(&work.job, here)
        if facts.flags & TRIGGER and found != NULL and at - start > LONG_RUN:
            return found
        is_after = facts.flags & AFTER or (facts.flags & SECOND and flags & AFTER)
        if facts.flags & TRIGGER or (is_after and not waiting):
            found, waiting = stop, 0
        elif facts.flags & (BEFORE | BETWEEN) and waiting < REACH:
            waiting += 1
        else:
            return found
        at, flags = stop, facts.flags


cdef list split_runs(Scanner scanner, Pass* work, const unit_t* at, const unit_t* end):
    cdef const unit_t* done = at
    cdef const unit_t* stop
    cdef const unit_t* run_stop
    cdef Facts facts
    pieces = []
    while at < end:
        if is_gap(at[0]):
            at += 1
            continue
        stop = chunk_end(at, end)
        work.job.out.size = 0
        emit(scanner, work, at, stop, 0, &facts)
        if facts.flags & (BEFORE | TRIGGER):
            run_stop = run_end(scanner, work, stop, end, facts.flags)
            if run_stop != NULL:
                pieces += to_str(done, at - done), to_str(at, run_stop - at)
                done = stop = run_stop
        at = stop
    pieces.append(to_str(done, end - done))
    return pieces


cdef inline uint64_t hash_text(
    const unit_t* start, const unit_t* end, uint8_t variant
) noexcept nogil:
    end -= has_stop(start, end, variant)
    return hash_of(<const char*>start, (end - start) * sizeof(unit_t), variant)


cdef inline bint has_stop(const unit_t* start, const unit_t* end, uint8_t variant) noexcept nogil:
    """Whether a chunk ends in a dot or a comma, and so can share the entry of what precedes it."""
    return (((end - 1)[0] | 2) == c".") & (end - start > 1) & (variant == 0)


cdef int emit(
    Scanner scanner,
    Pass* work,
    const unit_t* start,
    const unit_t* end,
    uint8_t variant,
    Facts* facts,
) except -1 nogil:
    """Write one chunk or run."""
    return emit_hashed(scanner, work, start, end, variant, hash_text(start, end, variant), facts)


cdef inline int emit_hashed(
    Scanner scanner,
    Pass* work,
    const unit_t* start,
    const unit_t* end,
    uint8_t variant,
    uint64_t hashed,
    Facts* facts,
) except -1 nogil:
    cdef Job* job = &work.job
    cdef bint is_stopped = has_stop(start, end, variant)
    cdef unit_t last = (end - 1)[0]
    end -= is_stopped
    if unit_t is uint8_t:
        variant |= IS_UTF8
    cdef const Entry* entry = look_up(
        work.table, hashed, <const char*>start, (end - start) * sizeof(unit_t), variant
    )
    if entry == NULL:
        memset(facts, 0, sizeof(Facts))
        facts.variant = variant
        compute(scanner, work, start, end, hashed, facts)
    else:
        if entry.output_size <= SHORT_OUTPUT:
            memcpy(room(&job.out, entry.output_size), output_of(entry), SHORT_OUTPUT)
            job.out.size += entry.output_size
        else:
            append(&job.out, output_of(entry), entry.output_size)
        job.words += entry.facts.words
        job.unsaid += entry.facts.unsaid
        facts[0] = entry.facts
    # Whether a word has a stop is too random to branch on.
    (<unit_t*>room(&job.out, sizeof(unit_t)))[0] = last
    job.out.size += is_stopped * sizeof(unit_t)
    facts.tail *= not is_stopped
    facts.flags |= TRIGGER * (is_stopped & (last == c".") & (facts.flags & DOTTED != 0))
    return 0


cdef int compute(
    Scanner scanner,
    Pass* work,
    const unit_t* start,
    const unit_t* end,
    uint64_t hashed,
    Facts* facts,
) except -1 nogil:
    cdef Job* job = &work.job
    cdef Py_ssize_t size = (end - start) * sizeof(unit_t)
    cdef Mark before = mark(job)
    if facts.variant & IS_RUN:
        with gil:
            say_run(scanner, work, start, end, facts)
    elif size > work.limit:
        with gil:
            raise OverflowError
    else:
        say_chunk(scanner.pronouncer, scanner.notation, &scanner.options, job, start, end, facts)
    facts.words = job.words - before.words
    facts.unsaid = job.unsaid - before.unsaid
    remember(
        work.table, hashed, <const char*>start, size,
        job.out.data + before.size, job.out.size - before.size, facts[0],
    )
    return 0


cdef int say_run(
    Scanner scanner, Pass* work, const unit_t* start, const unit_t* end, Facts* facts
) except -1:
    cdef bytes data
    cdef const unit_t* units
    cdef Facts edges
    cdef Py_ssize_t index, last
    cdef uint8_t joins
    run = (<const char*>start)[:end - start].decode() if work.is_raw else to_str(start, end - start)
    parts, words, unsaid = scanner.read_run(run)
    work.job.words += <Py_ssize_t>words
    work.job.unsaid += <Py_ssize_t>unsaid
    last = len(parts) - 1
    for index, part in enumerate(parts):
        text = <str?>(part[0] if isinstance(part, tuple) else part)
        data = text.encode("utf-8" if unit_t is uint8_t else "utf-16-le", "surrogatepass")
        if isinstance(part, tuple):
            append(&work.job.out, <const char*>data, len(data))
            continue
        units = <const unit_t*><const char*>data
        joins = facts.variant & ((index == 0) * JOINS_PREVIOUS | (index == last) * JOINS_NEXT)
        scan(scanner, work, units, units + len(data) // sizeof(unit_t), False, joins, &edges)
        if index == 0:
            facts.head = edges.head
        if index == last:
            facts.tail = edges.tail
    return 0
