"""Takes one field out of a block of JSON Lines, and puts results back, without the GIL.

This is the fast path, and it accepts only blocks in which every line is an ordinary object with the
field. `sinhala_g2p/corpus/records/json_lines.py` reads any other block, and names its errors.

Uses these names from the other fragments:
    escaper.pxi: Escaper
    json_syntax.pxi: read_json_key, read_json_string, skip_json_space, skip_json_value
    packed_texts.pxi: PackedView, append_offset, copy_to_bytes, packed_text_at, view_packed_texts
"""

cimport cython
from libc.string cimport strlen, strncmp

from sinhala_g2p._native.buffer cimport (
    Buffer,
    append,
    append_byte,
    free_buffer,
    init_buffer,
    reserve,
)
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text, text_equals, text_from

# Where one line's result goes: in place of a value, or else before the closing brace.
cdef struct ResultSlot:
    const char* start
    const char* end  # NULL if there is no value to replace.
    const char* line_end  # Just after the line feed.
    bint is_null  # Whether the field is null. Its text is then empty, and its result null.


@cython.final
cdef class JsonBlock:
    """Holds whole lines of JSON, with the value of `field` in each and the slot for `result_key`.

    If `is_ordinary`, then `data` and `offsets` are the packed texts of the field. Their UTF-8 is
    left for the engine to check. Otherwise the block is of no use.
    """

    cdef readonly bint is_ordinary
    cdef readonly bytes data
    cdef readonly bytes offsets

    cdef Buffer lines  # A copy of the input, with padding after it.
    cdef Buffer slots  # A `ResultSlot` for each line.
    cdef Buffer out  # First the texts, and later the lines with their results.
    cdef Buffer text_offsets
    cdef Buffer scratch

    def __cinit__(self, bytes lines not None, bytes field not None, bytes result_key not None):
        init_buffer(&self.lines)
        init_buffer(&self.slots)
        init_buffer(&self.out)
        init_buffer(&self.text_offsets)
        init_buffer(&self.scratch)
        cdef Text lines_text = as_text(lines)
        cdef Text field_text = as_text(field)
        cdef Text result_key_text = as_text(result_key)
        if lines.endswith(b"\n"):
            with nogil:
                append_text(&self.lines, lines_text)
                self.is_ordinary = parse_json_lines(self, field_text, result_key_text)
        if not self.is_ordinary:
            self.out.size = self.text_offsets.size = self.slots.size = 0
        self.data = copy_to_bytes(&self.out)
        self.offsets = copy_to_bytes(&self.text_offsets)

    def __dealloc__(self):
        free_buffer(&self.lines)
        free_buffer(&self.slots)
        free_buffer(&self.out)
        free_buffer(&self.text_offsets)
        free_buffer(&self.scratch)

    def with_results(
        self,
        bytes data not None,
        bytes offsets not None,
        Escaper escaper not None,
        bytes new_member not None,
    ):
        """Return the lines with these packed results in their slots.

        `new_member` goes before a result that replaces no value: a comma, the key and a colon.
        """
        cdef PackedView results = view_packed_texts(data, offsets)
        if results.count * sizeof(ResultSlot) != <size_t>self.slots.size:
            raise ValueError("there is not one result for each line")
        # The escaper reads a little past a text, so it is given a copy with padding.
        self.scratch.size = 0
        append_text(&self.scratch, as_text(data))
        results.data = self.scratch.data

        cdef Text new_member_text = as_text(new_member)
        cdef const ResultSlot* slots = <const ResultSlot*>self.slots.data
        cdef const char* line = self.lines.data
        cdef Text result
        cdef Py_ssize_t index
        self.out.size = 0
        with nogil:
            for index in range(results.count):
                result = packed_text_at(results, index)
                append_json_line(line, &slots[index], result, escaper, new_member_text, &self.out)
                line = slots[index].line_end
        return copy_to_bytes(&self.out)


cdef inline int append_json_line(
    const char* line,
    const ResultSlot* slot,
    Text result,
    Escaper escaper,
    Text new_member,
    Buffer* out,
) except -1 nogil:
    """Append one line with a result in its slot."""
    append(out, line, slot.start - line)
    if slot.end == NULL:
        append_text(out, new_member)
    if slot.is_null:
        append_text(out, Text(b"null", strlen(b"null")))
    else:
        append_byte(out, c'"')
        escaper.write(result, out)
        append_byte(out, c'"')
    cdef const char* rest = slot.start if slot.end == NULL else slot.end
    return append_text(out, Text(rest, slot.line_end - rest))


cdef bint parse_json_lines(JsonBlock block, Text field, Text result_key) except -1 nogil:
    """Find the text and the slot of each line. Return whether every line is ordinary."""
    cdef const char* line = block.lines.data
    cdef ResultSlot slot
    reserve(&block.out, block.lines.size)
    append_offset(&block.text_offsets, 0)
    while line < block.lines.data + block.lines.size:
        if not parse_json_line(block, line, field, result_key, &slot):
            return False
        append(&block.slots, &slot, sizeof(ResultSlot))
        append_offset(&block.text_offsets, block.out.size)
        line = slot.line_end
    return True


cdef bint parse_json_line(
    JsonBlock block, const char* position, Text field, Text result_key, ResultSlot* slot
) except -1 nogil:
    """Append a line's text to the block's, and fill its slot. Return whether it is ordinary.

    An ordinary line is one valid object that has the field exactly once, as a string or null.
    """
    cdef const char* value
    cdef bint is_field, is_result_key
    cdef bint has_field = False
    slot.end = NULL
    position = skip_json_space(position)
    if position[0] != c"{":
        return False
    while True:  # `position` is at the brace or the comma before a member.
        value = read_json_key(skip_json_space(position + 1), &block.scratch)
        if value == NULL:
            return False
        is_field = text_equals(text_from(&block.scratch, 0), field)
        is_result_key = text_equals(text_from(&block.scratch, 0), result_key)
        if not is_field:
            position = skip_json_value(value, &block.scratch, 0)
        elif has_field:
            return False
        else:
            has_field = True
            position = read_field_value(value, &block.out, slot)
        if position == NULL:
            return False
        if is_result_key:
            slot.start = value
            slot.end = position
        position = skip_json_space(position)
        if position[0] != c",":
            break
    if position[0] != c"}":
        return False
    if slot.end == NULL:
        slot.start = position
    position = skip_json_space(position + 1)
    slot.line_end = position + 1
    return has_field and position[0] == c"\n"


cdef inline const char* read_field_value(
    const char* value, Buffer* out, ResultSlot* slot
) except? NULL nogil:
    """Append a string's text, or note a null. Return where the value ends, or NULL for another."""
    slot.is_null = strncmp(value, b"null", strlen(b"null")) == 0
    if slot.is_null:
        return value + strlen(b"null")
    return read_json_string(value, out, False)
