"""What the commands make of a table, and how they read records."""

include "formats/escape.pyx"
include "formats/writer.pyx"
include "formats/tally.pyx"
include "formats/texts.pyx"
include "formats/records.pyx"
