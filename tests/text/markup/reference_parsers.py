"""Finds the words of each block with html5lib and markdown-it-py, to compare with our renderers."""

import re
import unicodedata

import html5lib
from markdown_it import MarkdownIt

BLOCKS = re.compile(
    "address|article|aside|blockquote|br|caption|center|d[dlt]|details|div|fieldset|figcaption"
    "|figure|footer|form|h[1-6r]|header|legend|li|main|nav|[ou]l|option|p|pre|section|summary"
    "|table|textarea|title|tr|xmp"
)
BOXES = re.compile("button|img|input|select|svg|t[dh]")
HIDDEN = re.compile("audio|canvas|iframe|noembed|noframes|noscript|script|style|template|video")
MARKDOWN_PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def words_of_blocks(text):
    """Return the words of each line. Superscripts and the semicolons after cells do not count."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace(";", "")
    return [words for line in text.split("\n") if (words := line.split())]


def visible_text(element, is_preformatted):
    """Return the text of an element of html5lib's tree, with a line feed between its blocks."""
    if not isinstance(element.tag, str):  # A comment.
        return ""
    name = element.tag.rpartition("}")[2]
    if HIDDEN.fullmatch(name):
        return ""
    is_preformatted = is_preformatted or name == "pre"
    line_break = "\n" if is_preformatted else " "
    text = element.get("alt", "") if name == "img" else element.text or ""
    parts = [text.replace("\n", line_break)]
    for child in element:
        parts += visible_text(child, is_preformatted), (child.tail or "").replace("\n", line_break)
    edge = "\n" if BLOCKS.fullmatch(name) else " " if BOXES.fullmatch(name) else ""
    return edge + "".join(parts) + edge


def html_blocks(source):
    return words_of_blocks(visible_text(html5lib.parse(source, scripting=True), False))


def markdown_blocks(source):
    return html_blocks(MARKDOWN_PARSER.render(source))
