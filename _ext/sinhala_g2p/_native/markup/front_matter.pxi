"""Passes over the YAML that may start a Markdown document, between two lines of `---`.

Such lines can also be thematic breaks with prose between. So front matter must start with a key in
ASCII, and each of its lines must look like YAML.

Uses these names from the other fragments:
    byte_classes.pxi: is_alphanumeric, is_one_of
    line_starts.pxi: is_after_marker
    markdown.pxi: LinePart, MarkdownRenderer
    renderer.pxi: is_at, is_rest_of_line_blank, peek, scan_to_next_line
"""

cdef enum:
    YAML_MARKER_SIZE = 3


cdef const char* render_front_matter(MarkdownRenderer renderer, const char* cursor) noexcept nogil:
    cdef const char* end = scan_front_matter(renderer, cursor)
    if renderer.must_wait:
        return cursor
    renderer.part = LINE_START if end == NULL else SILENT_CONTENT
    return cursor if end == NULL else end


cdef const char* scan_front_matter(MarkdownRenderer renderer, const char* line) noexcept nogil:
    cdef bint has_key = False
    if not is_yaml_marker(renderer, line, b"---"):
        return NULL
    line = scan_to_next_line(renderer, line)
    while line != NULL:
        if is_yaml_marker(renderer, line, b"---") or is_yaml_marker(renderer, line, b"..."):
            return line + YAML_MARKER_SIZE if has_key else NULL
        if is_yaml_key(renderer, line):
            has_key = True
        elif not is_one_of(peek(renderer, line), b"# \t\r\n-]}" if has_key else b"#"):
            return NULL
        line = scan_to_next_line(renderer, line)
    return NULL


cdef inline bint is_yaml_marker(
    MarkdownRenderer renderer, const char* line, const char* marker
) noexcept nogil:
    return is_at(renderer, line, marker) and is_rest_of_line_blank(
        renderer, line + YAML_MARKER_SIZE
    )


cdef bint is_yaml_key(MarkdownRenderer renderer, const char* line) noexcept nogil:
    cdef const char* end = line
    while is_alphanumeric(peek(renderer, end)) or is_one_of(peek(renderer, end), b"_-.\"'"):
        end += 1
    return end > line and peek(renderer, end) == c":" and is_after_marker(peek(renderer, end + 1))
