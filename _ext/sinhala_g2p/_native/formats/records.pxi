"""Reads a block of records without the GIL: a column of texts, or a field of JSON Lines.

It takes only records with nothing wrong. `corpus.job` reads the others, and says what is wrong.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memchr, memset, strlen, strncmp

from sinhala_g2p._native.buffer cimport Buffer, append, append_byte, free_buffer, init_buffer, reserve
from sinhala_g2p._native.platform cimport equal_bits, high_bits, lowest_bit
from sinhala_g2p._native.text cimport Output, Engine, Table
from sinhala_g2p._native.utf8 cimport (
    MALFORMED,
    Text,
    as_text,
    text_from,
    decode_utf8,
    text_equals,
    append_text,
    write_code_point,
)

cdef enum:
    DEEPEST = 64  # Of arrays and objects within one another. Python reads a deeper line.

# Where a line's result goes: in place of a value, or else before the closing brace.
cdef struct Slot:
    const char* start
    const char* end  # NULL if there is no value to replace.
    const char* line_end
    bint is_null  # Whether the field is null. Its text is then empty, and its result null.


def read_texts(
    Engine engine not None, Output output not None, bytes data not None, bytes offsets not None,
    Py_ssize_t line,
):
    """As `Engine.read_lines`, with the offsets of the results last. Each text counts as a line."""
    cdef Texts texts = as_texts(data, offsets)
    cdef Table table = engine.borrow(line, True)
    cdef Py_ssize_t index
    table.cuts.size = 0
    with nogil:
        add_offset(&table.cuts, 0)
        for index in range(texts.count):
            table.line = line + index
            engine.fill_again(table, output, text_at(texts, index))
            add_offset(&table.cuts, table.out.size)
    if table.is_malformed:
        raise ValueError("a text is not valid UTF-8")
    return engine.give_back(table, (as_bytes(&table.out), *table.counts(), as_bytes(&table.cuts)))


@cython.final
cdef class JsonLines:
    """Finds the string `field` in each line, and the place for a result named `into`.

    Raises ValueError if any line is not a plain JSON object with that string, or with null.
    """

    cdef Buffer lines
    cdef Buffer slots
    cdef Buffer found  # The texts, and later the lines with their results.
    cdef Buffer ends
    cdef Buffer scratch
    cdef readonly bytes texts
    cdef readonly bytes offsets

    def __cinit__(self, bytes data not None, bytes field not None, bytes into not None):
        init_buffer(&self.lines)
        init_buffer(&self.slots)
        init_buffer(&self.found)
        init_buffer(&self.ends)
        init_buffer(&self.scratch)
        cdef Text whole = as_text(data), wanted = as_text(field), target = as_text(into)
        cdef bint is_valid = data.endswith(b"\n")
        with nogil:
            append_text(&self.lines, whole)
            is_valid = is_valid and read_lines(self, wanted, target)
        if not is_valid:
            raise ValueError("a line is not a plain JSON object with that field")
        self.texts, self.offsets = as_bytes(&self.found), as_bytes(&self.ends)

    def __dealloc__(self):
        free_buffer(&self.lines)
        free_buffer(&self.slots)
        free_buffer(&self.found)
        free_buffer(&self.ends)
        free_buffer(&self.scratch)

    def fill(
        self, bytes data not None, bytes offsets not None, Escape escape not None,
        bytes new_key not None,
    ):
        """The lines with these results. `new_key` leads to a result that has no place yet."""
        cdef Texts results = as_texts(data, offsets)
        cdef Text key = as_text(new_key)
        cdef const char* start = self.lines.data
        cdef Buffer* out = &self.found
        cdef Slot slot
        cdef Py_ssize_t index
        if results.count * sizeof(Slot) != <size_t>self.slots.size:
            raise ValueError("there is not one result for each line")
        out.size = self.scratch.size = 0
        append_text(&self.scratch, as_text(data))  # Which has room after it, as `escape` needs.
        results.data = self.scratch.data
        with nogil:
            for index in range(results.count):
                slot = (<Slot*>self.slots.data)[index]
                append(out, start, slot.start - start)
                if slot.end == NULL:
                    append_text(out, key)
                if slot.is_null:
                    append_text(out, Text(b"null", 4))
                else:
                    append_byte(out, c'"')
                    escape.write(text_at(results, index), out)
                    append_byte(out, c'"')
                append_text(out, Text(slot.end, slot.line_end - slot.end) if slot.end else Text(b"}\n", 2))
                start = slot.line_end
        return as_bytes(out)


cdef inline bytes as_bytes(const Buffer* buffer):
    return buffer.data[:buffer.size]


cdef int read_lines(JsonLines json, Text field, Text into) except -1 nogil:
    cdef const char* at = json.lines.data
    cdef Slot slot
    reserve(&json.found, json.lines.size)
    add_offset(&json.ends, 0)
    while at < json.lines.data + json.lines.size:
        if not read_line(json, at, field, into, &slot):
            return False
        append(&json.slots, &slot, sizeof(Slot))
        add_offset(&json.ends, json.found.size)
        at = slot.line_end
    return True


cdef int read_line(
    JsonLines json, const char* at, Text field, Text into, Slot* slot
) except -1 nogil:
    """Add its text to those found, whose UTF-8 is left for the pass to check."""
    cdef bint has_text = False, is_into
    cdef const char* value
    slot.end, at = NULL, skip_space(at)
    if at[0] != c"{":
        return False
    while True:
        json.scratch.size = 0
        at = read_string(skip_space(at + 1), &json.scratch)
        if at == NULL or skip_space(at)[0] != c":":
            return False
        value = skip_space(skip_space(at) + 1)
        is_into = text_equals(text_from(&json.scratch, 0), into)
        if text_equals(text_from(&json.scratch, 0), field):
            if has_text:
                return False
            has_text, slot.is_null = True, strncmp(value, b"null", 4) == 0
            at = value + 4 if slot.is_null else read_string(value, &json.found, False)
        else:
            at = skip_value(value, &json.scratch, 0)
        if at == NULL:
            return False
        if is_into:
            slot.start, slot.end = value, at
        at = skip_space(at)
        if at[0] != c",":
            break
    if at[0] != c"}":
        return False
    slot.start = slot.start if slot.end else at
    slot.line_end = skip_space(at + 1) + 1
    return has_text and (slot.line_end - 1)[0] == c"\n"


# Each of these returns where its part of the line ends, or NULL if that part is not valid. None
# goes past a line feed.

cdef inline const char* skip_space(const char* at) noexcept nogil:
    while at[0] == c" " or at[0] == c"\t":
        at += 1
    return at


cdef const char* skip_value(const char* at, Buffer* scratch, int depth) except? NULL nogil:
    scratch.size = 0
    if at[0] == c'"':
        return read_string(at, scratch)
    if at[0] != c"[" and at[0] != c"{":
        return skip_scalar(at)
    cdef char closer = c"]" if at[0] == c"[" else c"}"
    if skip_space(at + 1)[0] == closer:
        return skip_space(at + 1) + 1
    while depth < DEEPEST:
        at = skip_space(at + 1)
        if closer == c"}":
            at = read_string(at, scratch)
            if at == NULL or skip_space(at)[0] != c":":
                break
            at = skip_space(skip_space(at) + 1)
        at = skip_value(at, scratch, depth + 1)
        if at == NULL:
            break
        at = skip_space(at)
        if at[0] != c",":
            return at + 1 if at[0] == closer else NULL
    return NULL


cdef const char* skip_scalar(const char* at) noexcept nogil:
    """The last three are not JSON, but Python writes and reads them."""
    cdef (const char*)[6] words = [b"true", b"false", b"null", b"NaN", b"Infinity", b"-Infinity"]
    cdef const char* word
    for word in words:
        if at[0] == word[0] and not strncmp(at, word, strlen(word)):
            return at + strlen(word)
    at += at[0] == c"-"
    at = at + 1 if at[0] == c"0" else skip_digits(at)
    if at != NULL and at[0] == c".":
        at = skip_digits(at + 1)
    if at != NULL and at[0] in b"eE":
        at = skip_digits(at + 1 + (at[1] in b"+-"))
    return at


cdef inline const char* skip_digits(const char* start) noexcept nogil:
    cdef const char* at = start
    while c"0" <= at[0] <= c"9":
        at += 1
    return at if at > start else NULL


cdef const char* read_string(const char* at, Buffer* out, bint checks=True) except? NULL nogil:
    """Add what it stands for. If it `checks`, its bytes must be UTF-8."""
    cdef char[16] quotes, backslashes, line_feeds
    cdef uint64_t special
    cdef uint32_t point
    cdef const char* following
    if at[0] != c'"':
        return NULL
    memset(quotes, c'"', 16)
    memset(backslashes, c"\\", 16)
    memset(line_feeds, c"\n", 16)
    at += 1
    while True:
        special = equal_bits(at, quotes) | equal_bits(at, backslashes)
        special |= equal_bits(at, line_feeds) | (high_bits(at) if checks else 0)
        append(out, at, 16)
        if not special:
            at += 16
            continue
        out.size -= 16 - lowest_bit(special)
        at += lowest_bit(special)
        while at[0] == c"\\":
            at = read_escape(at + 1, out)
            if at == NULL:
                return NULL
        if at[0] == c'"' or at[0] == c"\n":
            return at + 1 if at[0] == c'"' else NULL
        while checks and <uint8_t>at[0] >= 0x80:
            following = decode_utf8(at, &point)
            if point == MALFORMED or 0xD800 <= point < 0xE000:
                return NULL
            append(out, at, following - at)
            at = following


cdef inline const char* read_escape(const char* at, Buffer* out) except? NULL nogil:
    cdef const char* letters = b'"\\/bfnrt'
    cdef const char* meanings = b'"\\/\b\f\n\r\t'
    cdef const char* letter
    cdef int point, low
    if at[0] != c"u":
        letter = <const char*>memchr(letters, at[0], 8)
        if letter == NULL:
            return NULL
        append_byte(out, meanings[letter - letters])
        return at + 1
    point, at = read_hex(at + 1), at + 5
    if point >> 10 == 0xD800 >> 10 and at[0] == c"\\" and at[1] == c"u":
        low, at = read_hex(at + 2), at + 6
        point = 0x10000 + ((point & 0x3FF) << 10 | low & 0x3FF) if low >> 10 == 0xDC00 >> 10 else -1
    if point < 0 or 0xD800 <= point < 0xE000:
        return NULL
    cdef char* end = write_code_point(reserve(out, 4), point)
    out.size = end - out.data
    return at


cdef inline int read_hex(const char* at) noexcept nogil:
    """Four digits, or else -1."""
    cdef int index, value = 0
    cdef uint8_t byte
    cdef bint is_valid = True
    for index in range(4):
        byte = at[index]
        is_valid &= (<uint8_t>(byte - c"0") < 10) | (<uint8_t>((byte | 0x20) - c"a") < 6)
        value = value << 4 | (byte & 0xF) + 9 * (byte >> 6)
    return value if is_valid else -1
