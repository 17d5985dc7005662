"""The table as spaCy's tokens see it."""

include "component/tokens.pyx"
include "component/finder.pyx"
