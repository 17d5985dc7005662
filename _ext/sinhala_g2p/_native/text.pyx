"""The engine, which reads a text into a table, and the outputs that every user needs.

docs/engine.md follows one sentence through it. The fragments below are compiled as one module, so
they share one namespace, and each says at its top what it uses from the others. A fragment
`x.pxi` implements what `x.pxd.pxi` declares, if there is such a file; `text.pxd` lists those.
"""

# The data: what is known of each distinct atom, and the rows of a text.
include "text/cache.pxi"
include "text/table.pxi"
include "text/classes.pxi"
include "text/grammar.pxi"
include "text/grammar_layout.pxi"

# Scanning: from text to a row for each atom.
include "text/runs.pxi"
include "text/scanner.pxi"
include "text/new_words.pxi"
include "text/entries.pxi"
include "text/legacy.pxi"

# Matching and verbalising: from atoms to items and their spoken words.
include "text/gazetteer.pxi"
include "text/values.pxi"
include "text/conditions.pxi"
include "text/matcher.pxi"
include "text/sandhi.pxi"
include "text/numerals.pxi"
include "text/units.pxi"
include "text/verbalizer.pxi"
include "text/stages.pxi"

# Marked-up text: what is visible of it, and the way back to its source.
include "text/rendered.pxi"
include "text/rendered_parts.pxi"
include "text/source_map.pxi"

# The pass that runs those steps in order.
include "text/engine.pxi"
include "text/windows.pxi"
include "text/marked_up.pxi"

# Outputs: from the table to text or objects.
include "text/output.pxi"
include "text/layout.pxi"
include "text/running_text.pxi"
include "text/words_only.pxi"
include "text/excerpt.pxi"
include "text/syllabifier.pxi"
include "text/instances.pxi"
include "text/pronunciations.pxi"
include "text/items.pxi"
include "text/foreign.pxi"
include "text/trace.pxi"
include "text/derivations.pxi"
include "text/choices.pxi"

# Small services for the command.
include "text/heap.pxi"
include "text/line_ends.pxi"
