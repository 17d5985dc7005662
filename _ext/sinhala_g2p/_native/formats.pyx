"""Writes the output formats of the commands, and reads blocks of records, without the GIL."""

# Fill a format's templates from the engine's table.
include "formats/escaper.pxi"
include "formats/segments.pxi"
include "formats/word_fields.pxi"
include "formats/writer.pxi"

# Count the words of a corpus, and make a dictionary of them.
include "formats/sorting.pxi"
include "formats/counted_words.pxi"
include "formats/word_counter.pxi"
include "formats/headwords.pxi"
include "formats/dictionary_writer.pxi"

# Read one field or column of many records at once.
include "formats/packed_texts.pxi"
include "formats/json_syntax.pxi"
include "formats/json_block.pxi"
include "formats/table_syntax.pxi"
include "formats/table_block.pxi"
