"""The kinds of item and of boundary, numbered as in `table.pxd`."""

KINDS = (
    *("", "line break", "word", "punctuation", "foreign", "listed"),
    *("abbreviation", "letters", "address", "symbol"),
    *("number", "ordinal", "date", "time", "timestamp", "digits", "money", "percent", "measure"),
)
# Users are not shown that an item is in their lexicon, or that a time is by the 24-hour clock.
PUBLIC_KINDS = tuple({"listed": "word", "timestamp": "time"}.get(kind, kind) for kind in KINDS)
BOUNDARIES = (None, "phrase", "sentence")
