"""What the commands make of a table, and how they read records."""

include "formats/escape.pxi"
include "formats/writer.pxi"
include "formats/tally.pxi"
include "formats/texts.pxi"
include "formats/records.pxi"
