"""Renders HTML and Markdown as their visible text, in one pass over a stream, without the GIL."""

# What both renderers need.
include "markup/byte_classes.pxi"
include "markup/name_table.pxi"
include "markup/renderer.pxi"
include "markup/visible_text.pxi"
include "markup/references.pxi"

# HTML, which Markdown can also hold.
include "markup/html_elements.pxi"
include "markup/html_tokenizer.pxi"

# The blocks of Markdown.
include "markup/markdown.pxi"
include "markup/line_starts.pxi"
include "markup/blocks.pxi"
include "markup/tables.pxi"
include "markup/front_matter.pxi"

# What is inside them.
include "markup/inline_cursor.pxi"
include "markup/inlines.pxi"
include "markup/emphasis.pxi"
include "markup/links.pxi"
include "markup/raw_html.pxi"
include "markup/formulas.pxi"
include "markup/tex.pxi"
