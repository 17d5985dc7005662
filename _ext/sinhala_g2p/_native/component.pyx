"""The table as spaCy's tokens see it."""

include "component/tokens.pxi"
include "component/finder.pxi"
