"""Runs ordered rewrite rules on words of symbols, from the tables that `rules/compiler.py` makes.

A symbol is the number of a letter or a phoneme in an alphabet. Python passes a word as a `str`
whose code points are its symbols.
"""

include "rules/stage.pxi"
include "rules/bimachine.pxi"
include "rules/prefilter.pxi"
include "rules/cascade.pxi"

# The compiler imports these constants, so that each has one definition.
globals().update(
    BOUNDARY_SYMBOL=BOUNDARY,
    COPY=COPY,
    MAX_ACTION_LENGTH=MAX_ACTION_LENGTH,
    PREFILTER_WINDOW=PREFILTER_WINDOW,
    RULES_PER_GROUP=RULES_PER_GROUP,
)
