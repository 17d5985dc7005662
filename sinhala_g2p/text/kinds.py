"""The kinds of item and of boundary, numbered as in `table.pxd.pxi`."""

KINDS = (
    *("", "line break", "word", "punctuation", "foreign", "listed", "english", "markup"),
    *("abbreviation", "letters", "address", "symbol"),
    *("number", "ordinal", "date", "time", "timestamp", "digits", "money", "percent", "measure"),
)
# Users are not shown that a word is listed or English, or that a time is by the 24-hour clock.
_SHOWN_AS = {"listed": "word", "english": "word", "timestamp": "time"}
PUBLIC_KINDS = tuple(_SHOWN_AS.get(kind, kind) for kind in KINDS)
BOUNDARIES = (None, "phrase", "sentence")
