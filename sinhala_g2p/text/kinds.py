"""The kinds of item and of boundary, each at the index that a row of the table has for it.

`table.pxd.pxi` numbers those that the extension needs, and the grammar's compiler checks that the
two agree.
"""

KINDS = (
    "",  # A match that has no kind yet.
    "line break",
    "word",
    "punctuation",
    "foreign",
    "listed",  # An entry of a lexicon that is no plain word of the language.
    "english",
    "markup",  # Of a marked-up document. A grammar rule of this kind makes silent punctuation.
    # Expressions, which are read as other words.
    "abbreviation",
    "letters",
    "address",
    "symbol",
    # Expressions with a number in them.
    "number",
    "ordinal",
    "date",
    "time",
    "timestamp",  # A time whose digits give its half of the day.
    "digits",
    "money",
    "percent",
    "measure",
)

# Some kinds matter only to the grammar, and users are shown a broader one.
_SHOWN_AS = {"listed": "word", "english": "word", "timestamp": "time"}
PUBLIC_KINDS = tuple(_SHOWN_AS.get(kind, kind) for kind in KINDS)

BOUNDARIES = (None, "phrase", "sentence")
