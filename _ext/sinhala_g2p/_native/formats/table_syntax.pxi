"""Finds the rows and the cells of a delimited table, without the GIL.

`sinhala_g2p/files/tables/dialect.py` and `quoting.py` define the syntax, and are the reference for
this file. With commas or semicolons, a quote at the start of a cell always opens it. With tabs or
bars it opens a cell only if it is closed at a cell's end, and the row then has the table's width.

Uses nothing from the other fragments.
"""

from libc.string cimport memchr

from sinhala_g2p._native.buffer cimport Buffer, append, append_byte
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text

cdef struct Dialect:
    char delimiter
    Py_ssize_t width  # The number of cells in a row.
    bint is_csv  # Whether the delimiter is a comma or a semicolon.
    bint is_quoted  # Whether a table with tabs or bars has shown that it quotes cells.

# The result of scanning a cell that starts with a quote.
cdef struct QuotedCell:
    const char* end  # Just after the closing quote. If there is none, just after the opening one.
    char escape  # The byte before a quote inside the cell, or 0 if there is no closing quote.
    bint is_open  # Whether more text could close the cell.

cdef struct RowExtent:
    const char* end  # Just after the row's last line feed. NULL if only Python can find that.
    bint has_open_quote  # Whether the text ends before a quote in the row is closed.


def find_row_ends(bytes data not None, dialect, bint is_whole):
    """Return the offset after each row of whole lines, or None if only Python can find them.

    Unless the data `is_whole`, stop at a row that depends on data to come.
    """
    cdef Dialect syntax = as_dialect(dialect)
    cdef Text text = as_text(data)
    cdef const char* end = text.start + text.size
    cdef RowExtent row = RowExtent(text.start, False)
    if not data.endswith(b"\n"):
        return None
    offsets = []
    while row.end < end:
        row = measure_row(syntax, row.end, end)
        if row.has_open_quote and not is_whole:
            break
        if row.end == NULL:
            return None
        offsets.append(row.end - text.start)
    return offsets


cdef Dialect as_dialect(dialect) except *:
    """Return the struct for a `Dialect` of Python's, whose width must be known."""
    if dialect.width < 1:
        raise ValueError("the table's width is not known")
    return Dialect(ord(dialect.delimiter), dialect.width, dialect.is_csv, dialect.is_quoted)


cdef inline const char* find_byte(const char* start, const char* end, char byte) noexcept nogil:
    """Return where a byte first occurs from `start`, or `end` if it does not occur before that."""
    cdef const char* found = <const char*>memchr(start, byte, end - start)
    return end if found == NULL else found


cdef inline bint has_byte(Text text, char byte) noexcept nogil:
    return memchr(text.start, byte, text.size) != NULL


cdef RowExtent measure_row(Dialect dialect, const char* start, const char* end) noexcept nogil:
    """Return the extent of the row at `start`, in a text that has a line feed just before `end`.

    If quotes join several lines but turn out to be text, each of those lines has to be measured
    again. That could take quadratic time, so such a row is left to Python's `RowScanner`.
    """
    cdef const char* first_line_end = find_byte(start, end, c"\n")
    cdef bint has_quote = has_byte(Text(start, first_line_end - start), c'"')
    if not has_quote or are_two_rows(dialect, start, first_line_end, end):
        return RowExtent(first_line_end + 1, False)

    cdef const char* line_end = first_line_end
    cdef const char* position = start
    cdef Py_ssize_t width = 0
    cdef bint has_open_quote = False
    cdef QuotedCell quoted
    while position <= line_end:  # `position` is at the start of a cell.
        if position[0] == c'"':
            quoted = scan_quoted_cell(dialect, position, end)
            has_open_quote |= quoted.is_open
            position = quoted.end
            if position > line_end:
                line_end = find_byte(position, end, c"\n")
        position = find_byte(position, line_end, dialect.delimiter) + 1
        width += 1

    cdef bint is_believed = not has_open_quote if dialect.is_csv else width == dialect.width
    if line_end == first_line_end or is_believed:
        return RowExtent(line_end + 1, has_open_quote)
    return RowExtent(NULL, has_open_quote)


cdef bint are_two_rows(
    Dialect dialect, const char* start, const char* line_end, const char* end
) noexcept nogil:
    """Return whether a line and the next are both full rows of a table that may not quote."""
    cdef const char* next_line = line_end + 1
    if dialect.is_csv or dialect.is_quoted or next_line == end:
        return False
    return is_full_row(dialect, start, line_end) and is_full_row(
        dialect, next_line, find_byte(next_line, end, c"\n")
    )


cdef bint is_full_row(Dialect dialect, const char* position, const char* line_end) noexcept nogil:
    """Return whether a line is at least as wide as the table, if its quotes are only text."""
    cdef Py_ssize_t width = 0
    while position <= line_end:
        position = find_byte(position, line_end, dialect.delimiter) + 1
        width += 1
    return width >= dialect.width


cdef QuotedCell scan_quoted_cell(
    Dialect dialect, const char* start, const char* end
) noexcept nogil:
    """Find the end of the cell whose opening quote is at `start`, and how it escapes quotes."""
    cdef const char* next_quote = find_byte(start + 1, end, c'"')
    cdef const char* closing = next_quote
    cdef bint is_open = False
    if not dialect.is_csv and next_quote < end and follows_backslash(next_quote):
        while closing < end and follows_backslash(closing):
            closing = find_byte(closing + 1, end, c'"')
        if closing == end:
            is_open = True
        elif is_cell_end(dialect, closing + 1, end):
            return QuotedCell(closing + 1, c"\\", False)

    closing = next_quote
    while closing + 1 < end and closing[1] == c'"':
        closing = find_byte(closing + 2, end, c'"')
    if closing == end:
        is_open = True
    elif dialect.is_csv or is_cell_end(dialect, closing + 1, end):
        return QuotedCell(closing + 1, c'"', False)
    return QuotedCell(start + 1, 0, is_open)


cdef inline bint follows_backslash(const char* quote) noexcept nogil:
    """Return whether a quote inside a cell is escaped in the way that R writes it."""
    return (quote - 1)[0] == c"\\"


cdef inline bint is_cell_end(Dialect dialect, const char* position, const char* end) noexcept nogil:
    return position == end or position[0] == dialect.delimiter or position[0] == c"\n"


cdef Py_ssize_t split_row(Dialect dialect, Text row, Buffer* cells) except -1 nogil:
    """Fill a buffer with a `Text` for each cell of a row as it is written, and return their number.

    Return 0 if a quote in CSV is never closed.
    """
    cdef Py_ssize_t count = split_at_delimiters(dialect, row, True, cells)
    if dialect.is_csv or count == dialect.width:
        return count
    return split_at_delimiters(dialect, row, False, cells)


cdef Py_ssize_t split_at_delimiters(
    Dialect dialect, Text row, bint heeds_quotes, Buffer* cells
) except -1 nogil:
    """Do the work of `split_row`, with quotes either enclosing cells or being only text."""
    cdef const char* end = row.start + row.size
    cdef const char* position = row.start
    cdef QuotedCell quoted
    cdef Text cell
    cells.size = 0
    while position <= end:
        cell.start = position
        if heeds_quotes and position < end and position[0] == c'"':
            quoted = scan_quoted_cell(dialect, position, end)
            if dialect.is_csv and not quoted.escape:
                return 0
            position = quoted.end
        position = find_byte(position, end, dialect.delimiter)
        cell.size = position - cell.start
        append(cells, &cell, sizeof(Text))
        position += 1
    return cells.size // sizeof(Text)


cdef char quote_escape(Dialect dialect, Text cell) noexcept nogil:
    """Return the byte before a quote inside a written cell, or 0 if the cell is not quoted."""
    if cell.size == 0 or cell.start[0] != c'"':
        return 0
    cdef const char* end = cell.start + cell.size
    cdef QuotedCell quoted = scan_quoted_cell(dialect, cell.start, end)
    if dialect.is_csv or not quoted.escape:
        return quoted.escape
    if quoted.end != end:
        return 0
    if dialect.is_quoted or needs_quotes(dialect, Text(cell.start + 1, cell.size - 2)):
        return quoted.escape
    return 0


cdef inline bint needs_quotes(Dialect dialect, Text text) noexcept nogil:
    return has_byte(text, dialect.delimiter) or has_byte(text, c'"') or has_byte(text, c"\n")


cdef int append_unquoted(Buffer* out, Text cell, char escape) except -1 nogil:
    """Append the text of a cell that has this `quote_escape`.

    In CSV, more text can follow the last quote, as in `"Yes" he said`.
    """
    if not escape:
        return append_text(out, cell)
    cdef const char* end = cell.start + cell.size
    cdef const char* last_quote = end - 1
    while last_quote[0] != c'"':
        last_quote -= 1
    cdef const char* position = cell.start + 1
    cdef const char* found = find_byte(position, last_quote, escape)
    while found < last_quote:
        append(out, position, found - position)
        if found + 1 < last_quote and found[1] == c'"':
            found += 1
        append_byte(out, found[0])
        position = found + 1
        found = find_byte(position, last_quote, escape)
    append(out, position, last_quote - position)
    return append(out, last_quote + 1, end - (last_quote + 1))


cdef int append_quoted(Buffer* out, Text text, char escape) except -1 nogil:
    """Append a text in quotes, with `escape` before each of its own. With 0, append it as it is."""
    if not escape:
        return append_text(out, text)
    cdef const char* end = text.start + text.size
    cdef const char* position = text.start
    cdef const char* quote = find_byte(position, end, c'"')
    append_byte(out, c'"')
    while quote < end:
        append(out, position, quote - position)
        append_byte(out, escape)
        position = quote
        quote = find_byte(quote + 1, end, c'"')
    append(out, position, end - position)
    return append_byte(out, c'"')
