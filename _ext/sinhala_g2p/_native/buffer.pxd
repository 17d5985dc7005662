"""Growable arrays that start on the stack, so an ordinary word allocates nothing."""

from libc.stdint cimport uint16_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

from sinhala_g2p._native.platform cimport UNLIKELY

ctypedef uint16_t symbol_t

cdef enum:
    BOUNDARY = 1  # The symbol at each end of a word. No symbol is 0.
    LOCAL_BYTES = 1024
    # Bytes that may be read or written past the room asked for, so that a short copy or
    # comparison can have a fixed size, and a loop can look ahead.
    PADDING = 320

cdef struct Buffer:
    char* data
    Py_ssize_t size  # In bytes, as is the capacity.
    Py_ssize_t capacity
    char local[LOCAL_BYTES + PADDING]

# A word on its way through the stages. A stage that changes it fills `spare`, then swaps. It can
# also be several words with a BOUNDARY between them, and then each is changed as if it were alone.
cdef struct WordBuffer:
    Py_ssize_t count  # Of the words.
    Buffer* now
    Buffer* spare
    Buffer scratch
    Buffer[2] sides


cdef inline void init_buffer(Buffer* buffer) noexcept nogil:
    buffer.data = buffer.local
    buffer.size = 0
    buffer.capacity = LOCAL_BYTES


cdef inline void free_buffer(Buffer* buffer) noexcept nogil:
    if buffer.data != buffer.local:
        free(buffer.data)


cdef inline int grow(Buffer* buffer, Py_ssize_t capacity) except -1 nogil:
    """Enlarge the buffer. `realloc` can move a large one without holding two copies of it."""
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
    """The end of the contents, with room for `size` more bytes after it."""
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
    word.now = &word.sides[0]
    word.spare = &word.sides[1]
    init_buffer(word.now)
    init_buffer(word.spare)
    init_buffer(&word.scratch)


cdef inline void free_word(WordBuffer* word) noexcept nogil:
    free_buffer(word.now)
    free_buffer(word.spare)
    free_buffer(&word.scratch)


cdef inline symbol_t* symbols_of(const WordBuffer* word) noexcept nogil:
    return <symbol_t*>word.now.data


cdef inline Py_ssize_t length_of(const WordBuffer* word) noexcept nogil:
    return word.now.size // sizeof(symbol_t)


cdef inline Py_ssize_t terminate_words(WordBuffer* word) noexcept nogil:
    """Put a BOUNDARY after the last word too, in the slack, and return the length with it."""
    symbols_of(word)[length_of(word)] = BOUNDARY
    return length_of(word) + 1


cdef inline int set_word(WordBuffer* word, const symbol_t* symbols, Py_ssize_t length) except -1 nogil:
    """The symbols are in another buffer."""
    word.now.size = 0
    memcpy(word.now.data, symbols, 64)
    if length > 32:
        append(word.now, symbols, length * sizeof(symbol_t))
    word.now.size = length * sizeof(symbol_t)
    return 0


cdef inline symbol_t* begin_rewrite(WordBuffer* word, Py_ssize_t longest) except NULL nogil:
    word.spare.size = 0
    return <symbol_t*>reserve(word.spare, longest * sizeof(symbol_t))


cdef inline void end_rewrite(WordBuffer* word, const symbol_t* end) noexcept nogil:
    word.spare.size = <const char*>end - word.spare.data
    word.now, word.spare = word.spare, word.now
