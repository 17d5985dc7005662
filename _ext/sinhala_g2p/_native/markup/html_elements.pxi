"""What each HTML element does to the visible text.

No tree is built. A tag has its effect where it stands, so bad nesting does little harm.

Uses these names from the other fragments:
    byte_classes.pxi: ENDS_HTML_NAME, ascii_lowercase, is_in_class, is_letter
    html_tokenizer.pxi: HtmlRenderer
    name_table.pxi: NameEntry, NameTable
    renderer.pxi: DigitStyle, Renderer, is_at, peek
    visible_text.pxi: add_code, add_decoded, add_decoded_code, add_text, end_line, flush_code,
        separate_cells
"""

from libc.string cimport strlen

from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    MAX_TAG_NAME = 16  # No name in the table is so long.

cdef enum ElementKind:
    INLINE_ELEMENT  # Its tags vanish. So do those of an element that is not in the table.
    BLOCK_ELEMENT  # Its tags end the line.
    CELL_ELEMENT
    CONTROL_ELEMENT  # It is a box within a line, and so is apart from the words beside it.
    IMAGE_ELEMENT
    SUPERSCRIPT_ELEMENT
    SUBSCRIPT_ELEMENT
    CODE_ELEMENT
    PREFORMATTED_ELEMENT
    TEMPLATE_ELEMENT  # Its content is markup that is not shown.
    MEDIA_ELEMENT  # Its content is shown only by a browser that cannot play it.
    # The content of these has no tags. They are the standard's raw text and RCDATA elements.
    SCRIPT_ELEMENT
    HIDDEN_TEXT_ELEMENT
    ESCAPABLE_TEXT_ELEMENT  # It is a block, in which references are decoded.
    LITERAL_TEXT_ELEMENT  # It is a block, in which they are not.

# The start of a tag, as far as the end of its name.
cdef struct Tag:
    Text source
    Text name  # In lowercase, from the table. It is empty if the element is not there.
    ElementKind kind
    bint is_end_tag

cdef NameTable elements = NameTable(
    [
        (name, kind, "")
        for kind, names in {
            BLOCK_ELEMENT: """
                address article aside blockquote body br caption center dd details dialog dir div
                dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup
                hr html legend li main menu nav ol optgroup option p search section summary table
                tbody tfoot thead tr ul
            """,
            CELL_ELEMENT: "td th",
            CONTROL_ELEMENT: "button input select svg",
            IMAGE_ELEMENT: "img image",
            SUPERSCRIPT_ELEMENT: "sup",
            SUBSCRIPT_ELEMENT: "sub",
            CODE_ELEMENT: "code",
            PREFORMATTED_ELEMENT: "pre listing",
            TEMPLATE_ELEMENT: "template",
            MEDIA_ELEMENT: "audio canvas datalist video",
            SCRIPT_ELEMENT: "script",
            HIDDEN_TEXT_ELEMENT: "iframe noembed noframes noscript style",
            ESCAPABLE_TEXT_ELEMENT: "textarea title",
            LITERAL_TEXT_ELEMENT: "plaintext xmp",
        }.items()
        for name in names.split()
    ]
)


cdef inline bint has_raw_text(ElementKind kind) noexcept nogil:
    return kind >= SCRIPT_ELEMENT


cdef inline bint changes_its_content(ElementKind kind) noexcept nogil:
    """Return whether an element's content is hidden, or is read unlike other text."""
    return kind >= PREFORMATTED_ELEMENT


cdef const char* scan_tag_name(Renderer renderer, const char* start, Tag* tag) noexcept nogil:
    """Read the name of the tag at a `<`. Only the start of a very long name is read."""
    cdef char[MAX_TAG_NAME] name
    cdef Py_ssize_t size = 0
    tag.is_end_tag = peek(renderer, start + 1) == c"/"
    cdef const char* end = start + (2 if tag.is_end_tag else 1)
    cdef int byte = peek(renderer, end)
    if not is_letter(byte):
        return NULL
    while size < MAX_TAG_NAME and byte >= 0 and not is_in_class(byte, ENDS_HTML_NAME):
        name[size] = ascii_lowercase(byte)
        size += 1
        end += 1
        byte = peek(renderer, end)
    cdef const NameEntry* entry = elements.find(Text(&name[0], size))
    tag.source = Text(start, end - start)
    tag.name = Text(NULL, 0) if entry == NULL else entry.name
    tag.kind = INLINE_ELEMENT if entry == NULL else <ElementKind>entry.kind
    return end


cdef bint is_at_tag(
    Renderer renderer, const char* position, const char* opener, const char* name
) noexcept nogil:
    """Return whether there is a tag of some name at a position. The opener is `<` or `</`."""
    if not is_at(renderer, position, opener):
        return False
    position += strlen(opener)
    return is_at(renderer, position, name) and is_in_class(
        peek(renderer, position + strlen(name)), ENDS_HTML_NAME
    )


cdef int apply_tag(HtmlRenderer renderer, const Tag* tag) except -1 nogil:
    """Have the effect of a tag, which is known as soon as its name is."""
    if tag.kind == TEMPLATE_ELEMENT:
        renderer.template_depth = max(0, renderer.template_depth + (-1 if tag.is_end_tag else 1))
    elif renderer.template_depth > 0:
        return 0
    elif tag.kind == MEDIA_ELEMENT:
        renderer.is_in_media = not tag.is_end_tag
    elif renderer.is_in_media:
        # The end of a block shows the text again, in case the element is never closed.
        if tag.is_end_tag and tag.kind in (BLOCK_ELEMENT, CELL_ELEMENT):
            renderer.is_in_media = False
            apply_visible_tag(renderer, tag)
    else:
        apply_visible_tag(renderer, tag)
    return 0


cdef int apply_visible_tag(HtmlRenderer renderer, const Tag* tag) except -1 nogil:
    if tag.kind in (BLOCK_ELEMENT, ESCAPABLE_TEXT_ELEMENT, LITERAL_TEXT_ELEMENT):
        end_line(renderer)
    elif tag.kind == CELL_ELEMENT:
        if not tag.is_end_tag:
            separate_cells(renderer, tag.source)
    elif tag.kind in (CONTROL_ELEMENT, IMAGE_ELEMENT):
        keep_apart(renderer)
    elif tag.kind == SUPERSCRIPT_ELEMENT:
        renderer.digit_style = PLAIN_DIGITS if tag.is_end_tag else SUPERSCRIPT_DIGITS
    elif tag.kind == SUBSCRIPT_ELEMENT:
        renderer.digit_style = PLAIN_DIGITS if tag.is_end_tag else SUBSCRIPT_DIGITS
    elif tag.kind == PREFORMATTED_ELEMENT:
        end_line(renderer)
        renderer.is_preformatted = not tag.is_end_tag
        renderer.is_in_code_block = False
    elif tag.kind == CODE_ELEMENT and renderer.is_preformatted:
        flush_code(renderer)
        renderer.is_in_code_block = not tag.is_end_tag
    return 0


cdef inline int keep_apart(HtmlRenderer renderer) except -1 nogil:
    """Keep the text so far apart from what follows, unless this place is hidden."""
    if not is_hidden(renderer):
        flush_code(renderer)
        renderer.rendered.add_space()
    return 0


cdef inline bint is_hidden(HtmlRenderer renderer) noexcept nogil:
    return renderer.template_depth > 0 or renderer.is_in_media


cdef inline int add_html_text(HtmlRenderer renderer, Text source) except -1 nogil:
    """Add source that is text, in the way that the open elements ask for."""
    if is_hidden(renderer):
        return 0
    if renderer.is_in_code_block:
        return add_code(renderer, source)
    return add_text(renderer, source)


cdef int add_html_decoded(HtmlRenderer renderer, Text source, Text text) except -1 nogil:
    """Add what a character reference stands for, in the way that the open elements ask for."""
    if is_hidden(renderer):
        return 0
    if text.start[0] == c"\n":
        return add_html_line_break(renderer, source.start)
    if renderer.is_in_code_block:
        return add_decoded_code(renderer, source, text)
    return add_decoded(renderer, source, text)


cdef int add_html_line_break(HtmlRenderer renderer, const char* position) except -1 nogil:
    """Add a line ending of the source, which is only a space unless the text is preformatted."""
    if is_hidden(renderer):
        return 0
    if renderer.is_preformatted:
        return end_line(renderer)
    return renderer.rendered.add_soft_break(position)
