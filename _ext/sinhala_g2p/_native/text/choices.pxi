"""Finds for `explain` the neighbours that made a rule of Words choose a word's reading.

A match does not keep what its contexts saw. So the rule is run again once for each neighbour, with
that neighbour disguised as foreign text. If the rule then fails, the neighbour helped to decide.
One that the rule only tests for what it is not, as in `!Modal`, is thereby left out. Ordinary
reading does none of this.

Uses these names from the other fragments:
    cache.pxd.pxi: key_of
    derivations.pxi: add_record
    engine.pxd.pxi: Engine
    grammar.pxd.pxi: NO_MATCH
    matcher.pxd.pxi: Attempt, BACKWARDS, FORWARDS
    matcher.pxi: begin_attempt, run_rule
    table.pxd.pxi: Row, Table, FOREIGN_ITEM, LINE_BREAK
"""

cimport cython
from libc.stdint cimport uint16_t

from sinhala_g2p._native.utf8 cimport as_str
from sinhala_g2p._native.words cimport FOREIGN, TrieMatch

cdef enum:
    MAX_DECIDING_DISTANCE = 16  # In rows. No neighbour that is further away is named.


@cython.final
cdef class ReadingChoice:
    """A rule that chose a word's reading, with the neighbours without which it would not have."""

    cdef readonly int rule  # The rule's index in `Grammar.rules`.
    # Each has the texts of rows in text order. An empty text stands for an end of the line.
    cdef readonly tuple before
    cdef readonly tuple after


cdef int record_choice(Engine engine, Table table, Row* row) except -1 with gil:
    """Record the choice of the rule that has just matched at a row, which is `row.rule`."""
    cdef ReadingChoice choice = ReadingChoice()
    choice.rule = row.rule - 1
    choice.before = tuple(reversed(deciding_neighbours(engine, table, row, BACKWARDS)))
    choice.after = tuple(deciding_neighbours(engine, table, row, FORWARDS))
    return add_record(table, choice)


cdef list deciding_neighbours(Engine engine, Table table, Row* row, int direction):
    """Return the text of each row on one side that a row's rule needs, from the nearest on."""
    cdef Row* neighbour = row
    texts = []
    for _ in range(MAX_DECIDING_DISTANCE):
        neighbour += direction
        if not matches_without(engine, table, row, neighbour):
            texts.append("" if neighbour.kind == LINE_BREAK else as_str(key_of(neighbour.entry)))
        if neighbour.kind == LINE_BREAK:
            break
    return texts


cdef int matches_without(Engine engine, Table table, const Row* row, Row* neighbour) except -1:
    """Return whether a row's rule would still match if a neighbour were foreign text."""
    cdef uint16_t own_class = neighbour.class_id
    neighbour.class_id = engine.classes.classify(
        engine.classes.start, TrieMatch(0, 0), FOREIGN, FOREIGN_ITEM
    )
    cdef Attempt* attempt = begin_attempt(engine.matcher, table, row, row)
    cdef const Row* end = run_rule(
        engine.matcher, table, attempt, &attempt.rules[row.rule - 1], row
    )
    neighbour.class_id = own_class
    return end != NO_MATCH
