"""Growable arrays: `Buffer` for bytes, and `WordBuffer` for the symbols of a word.

A buffer's first kilobyte is inside its struct (the small buffer optimisation), so an ordinary word
allocates nothing. The struct then points into itself, and must not be copied or moved.

Every buffer has PADDING bytes past its capacity, which may be read and written freely. So a short
copy or comparison can have a fixed size, which takes a few instructions and no branch, and a loop
can look ahead without testing for the end.
"""

from libc.stdint cimport uint16_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

from sinhala_g2p._native.platform cimport UNLIKELY

# The number of a letter or a phoneme in an alphabet. No symbol is 0.
ctypedef uint16_t symbol_t

cdef enum:
    BOUNDARY = 1  # The symbol that stands for the edge of a word.
    LOCAL_BYTES = 1024  # The capacity of a buffer that has not allocated yet.
    PADDING = 320  # In bytes.
    SHORT_WORD_SYMBOLS = 32  # `set_word` copies a word of up to this length at a fixed size.

cdef struct Buffer:
    char* data  # Points to `local` until the contents outgrow it.
    Py_ssize_t size  # In bytes.
    Py_ssize_t capacity  # In bytes, without the padding.
    char local[LOCAL_BYTES + PADDING]

# A word on its way from letters to phonemes, double-buffered: a stage that changes the word reads
# `current` and fills `spare`, and then the two are swapped. It can also hold a batch of words with
# a BOUNDARY between them, and a stage then changes each as if it were alone.
cdef struct WordBuffer:
    Py_ssize_t count  # The number of words.
    Buffer* current
    Buffer* spare
    Buffer scratch  # Working space for any stage.
    Buffer[2] buffers  # What `current` and `spare` point to.


cdef inline void init_buffer(Buffer* buffer) noexcept nogil:
    buffer.data = buffer.local
    buffer.size = 0
    buffer.capacity = LOCAL_BYTES


cdef inline void free_buffer(Buffer* buffer) noexcept nogil:
    if buffer.data != buffer.local:
        free(buffer.data)


cdef inline int grow(Buffer* buffer, Py_ssize_t capacity) except -1 nogil:
    """Raise a buffer's capacity. `realloc` can move a large one without holding two copies."""
    cdef bint is_local = buffer.data == buffer.local
    cdef char* data = <char*>realloc(NULL if is_local else buffer.data, capacity + PADDING)
    if data == NULL:
        with gil:
            raise MemoryError
    if is_local:
        memcpy(data, buffer.local, buffer.size)
    buffer.data = data
    buffer.capacity = capacity
    return 0


cdef inline char* reserve(Buffer* buffer, Py_ssize_t size) except NULL nogil:
    """Make room for `size` more bytes, and return where they go. The contents may move.

    The caller writes the bytes, and then updates the buffer's size.
    """
    if UNLIKELY(buffer.size + size > buffer.capacity):
        grow(buffer, max(buffer.size + size, 2 * buffer.capacity))
    return buffer.data + buffer.size


cdef inline int append(Buffer* buffer, const void* data, Py_ssize_t size) except -1 nogil:
    memcpy(reserve(buffer, size), data, size)
    buffer.size += size
    return 0


cdef inline int append_byte(Buffer* buffer, char byte) except -1 nogil:
    reserve(buffer, 1)[0] = byte
    buffer.size += 1
    return 0


cdef inline void init_word(WordBuffer* word) noexcept nogil:
    word.count = 1
    word.current = &word.buffers[0]
    word.spare = &word.buffers[1]
    init_buffer(word.current)
    init_buffer(word.spare)
    init_buffer(&word.scratch)


cdef inline void free_word(WordBuffer* word) noexcept nogil:
    free_buffer(word.current)
    free_buffer(word.spare)
    free_buffer(&word.scratch)


cdef inline symbol_t* symbols_of(const WordBuffer* word) noexcept nogil:
    return <symbol_t*>word.current.data


cdef inline Py_ssize_t length_of(const WordBuffer* word) noexcept nogil:
    """Return the number of symbols, with the boundaries between the words of a batch."""
    return word.current.size // sizeof(symbol_t)


cdef inline Py_ssize_t terminate_words(WordBuffer* word) noexcept nogil:
    """Write a BOUNDARY in the padding after the last word, and return the length with it."""
    symbols_of(word)[length_of(word)] = BOUNDARY
    return length_of(word) + 1


cdef inline int set_word(
    WordBuffer* word, const symbol_t* symbols, Py_ssize_t length
) except -1 nogil:
    """Replace a word's symbols with a copy of some that are in another buffer."""
    word.current.size = 0
    memcpy(word.current.data, symbols, SHORT_WORD_SYMBOLS * sizeof(symbol_t))
    if length > SHORT_WORD_SYMBOLS:
        append(word.current, symbols, length * sizeof(symbol_t))
    word.current.size = length * sizeof(symbol_t)
    return 0


cdef inline symbol_t* begin_rewrite(WordBuffer* word, Py_ssize_t max_length) except NULL nogil:
    """Return room for a new form of the word. The old form is readable until `end_rewrite`."""
    word.spare.size = 0
    return <symbol_t*>reserve(word.spare, max_length * sizeof(symbol_t))


cdef inline void end_rewrite(WordBuffer* word, const symbol_t* end) noexcept nogil:
    """Replace the word with the symbols that were written since `begin_rewrite`, up to `end`."""
    word.spare.size = <const char*>end - word.spare.data
    word.current, word.spare = word.spare, word.current
