"""The one table of the HTML and subtitle tags that are recognised in text."""

# The properties that a tag can have.
HTML = "HTML"  # It is common in text from web pages, and conversion from a legacy font keeps it.
SUBTITLE = "subtitle"  # SubRip or WebVTT allows it in a cue.
BREAKS_LINE = "breaks line"  # It keeps the words on its two sides apart.

# Each key is a regular expression for a name in small letters. A grammar cannot read this table, so
# a test checks that `languages/grammar/markup.grammar` agrees with it.
TAGS = {
    "a": {HTML},
    "b": {HTML, SUBTITLE},
    "br": {HTML, SUBTITLE, BREAKS_LINE},
    "c": {SUBTITLE},
    "div": {HTML, BREAKS_LINE},
    "em": {HTML},
    "font": {HTML, SUBTITLE},
    "h[0-9]": {HTML, BREAKS_LINE},
    "i": {HTML, SUBTITLE},
    "lang": {SUBTITLE},
    "li": {HTML, BREAKS_LINE},
    "p": {HTML, BREAKS_LINE},
    "rt": {SUBTITLE},
    "ruby": {SUBTITLE},
    "s": {SUBTITLE},
    "span": {HTML, SUBTITLE},
    "strong": {HTML},
    "td": {BREAKS_LINE},
    "u": {HTML, SUBTITLE},
    "v": {SUBTITLE},
}


def tag_name_pattern(tag_property: str) -> str:
    """Return a regular expression that matches the name of any tag with a property."""
    names = [name for name, properties in TAGS.items() if tag_property in properties]
    return f"(?:{'|'.join(names)})"
