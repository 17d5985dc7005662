"""Recognises a file that is plainly Markdown, HTML or SSML, though it is read as plain text."""

import re

from sinhala_g2p.files.html_tags import HTML, tag_name_pattern

_TITLES = {"markdown": "Markdown", "html": "HTML", "ssml": "SSML"}
_HTML_SUFFIX = r"(?i)\.x?html?(\.\w+)?$"
_MARKDOWN_SUFFIX = r"(?i)\.(md|markdown)(\.\w+)?$"

_SSML_START = r"\s*(<\?xml[^>]*>\s*)?(<![^>]*>\s*)*<speak[\s>]"
_HTML_START = r"(?i)\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype html|html|head|body)[\s>]"
# A link, strong emphasis, a heading, a code fence, the ruling of a table, or a task.
_MARKDOWN_SIGN = (
    r"\]\([^()\s]+[) ]|\*\*[^\s*][^*]*(?<!\s)\*\*|^#{1,6} \S|^\s*```"
    r"|^[ |:]*-{3,}[ :]*\||^\s*[-*+] \[[ xX]\] "
)
# Plain text has a stray tag or star now and then, so one line in so many must have markup.
_LINES_PER_MARKED_LINE = 5


def hint_at_markup(path: str, head: str) -> str:
    """Suggest --markup for a file with this start, or return an empty string."""
    markup = _guess_markup(path, head.removeprefix("\ufeff"))
    if not markup:
        return ""
    return (
        f"this looks like {_TITLES[markup]}, and its markup may be read aloud; "
        f"read it with --markup {markup}"
    )


def _guess_markup(path: str, head: str) -> str:
    """Return the name of the markup that a text is in. The quick tests spare compiling patterns."""
    may_have_tags = "<" in head and ">" in head
    if may_have_tags and re.match(_SSML_START, head):
        return "ssml"
    if may_have_tags and re.match(_HTML_START, head):
        return "html"
    lines = [line for line in head.splitlines() if line.strip()]
    may_be_markdown = any(sign in head for sign in ("](", "**", "# ", "```", "---", "] "))
    if may_be_markdown and _is_marked_up(lines, _MARKDOWN_SIGN, path, _MARKDOWN_SUFFIX):
        return "markdown"
    closing_tag = rf"(?i)</{tag_name_pattern(HTML)}>"
    if may_have_tags and _is_marked_up(lines, closing_tag, path, _HTML_SUFFIX):
        return "html"
    return ""


def _is_marked_up(lines: list[str], sign: str, path: str, suffix: str) -> bool:
    """Return whether enough lines have a sign of markup. One is enough if the name agrees."""
    pattern = re.compile(sign)
    marked_count = sum(1 for line in lines if pattern.search(line))
    if marked_count == 0:
        return False
    return marked_count * _LINES_PER_MARKED_LINE >= len(lines) or bool(re.search(suffix, path))
