"""Finds the derivation of each item for `explain`: the tree of all the rules that matched it.

A match does not keep that tree. Its nodes are only the rules that have templates, and the phrases
that those capture. So each phrase is matched again, with its rule set to mark the phrases that it
takes, and then so is each of those. A phrase's match depends only on its position and on the rows
before the item, so it is the same the second time. Ordinary reading does none of this.

Uses these names from the other fragments:
    choices.pxi: ReadingChoice
    classes.pxd.pxi: RULES_PER_GROUP
    engine.pxd.pxi: Engine
    grammar.pxd.pxi: MatchNode, ITEMS_PHRASE, NO_MATCH
    matcher.pxd.pxi: Attempt, Matcher, CALL_MARKER_SLOT
    matcher.pxi: begin_attempt, possible_rules, run_rule
    output.pxd.pxi: Output
    stages.pxi: match_stage, read_item
    table.pxd.pxi: Row, Table, last_row, section_text
"""

cimport cython
from libc.stdint cimport uint64_t

from sinhala_g2p._native.platform cimport lowest_bit
from sinhala_g2p._native.utf8 cimport as_str


@cython.final
cdef class Derivation:
    """A rule that matched, with the derivations of the phrases that it took."""

    cdef readonly int rule  # The rule's index in `Grammar.rules`.
    cdef readonly unsigned int start  # In bytes from the start of the text.
    cdef readonly str text  # The part of the input that the rule took.
    cdef readonly list children  # In text order. Phrases in a lookaround or a context take nothing.


@cython.final
cdef class Derivations(Output):
    """Gives two lists in text order: each item's `Derivation`, and each word's `ReadingChoice`.

    They are empty unless the engine's grammar `records_derivations`.
    """

    def __cinit__(self):
        self.needs_whole_text = True

    cdef object result(self, Table table):
        records = table.objects or []
        derivations = [record for record in records if isinstance(record, Derivation)]
        choices = [record for record in records if isinstance(record, ReadingChoice)]
        return derivations, choices


cdef int add_record(Table table, record) except -1:
    """Add a `Derivation` or a `ReadingChoice` to those that the output will give."""
    if table.objects is None:
        table.objects = []
    table.objects.append(record)
    return 0


cdef Row* read_and_record_item(Engine engine, Table table, Row* atom) except NULL with gil:
    """Read any item at an atom as `read_item` does, and add its derivation to `table.objects`."""
    cdef MatchNode node
    cdef const Row* behind = last_row(&table.rows)
    if match_stage(engine, table, ITEMS_PHRASE, atom, behind, &node) == NO_MATCH:
        return <Row*>NO_MATCH
    # This comes first, since reading the item changes the rows that left contexts see.
    derivation = derive_phrase(engine.matcher, table, ITEMS_PHRASE, atom, atom, behind)
    cdef Row* end = read_item(engine, table, atom)
    if end != NO_MATCH and derivation is not None:
        add_record(table, derivation)
    return end


cdef Derivation derive_phrase(
    Matcher matcher,
    Table table,
    int phrase,
    const Row* position,
    const Row* origin,
    const Row* behind,
):
    """Return the derivation of a phrase within the item at `origin`, or None if it has no match."""
    cdef Attempt* attempt = begin_attempt(matcher, table, origin, behind)
    attempt.traced_depth = 1  # Inner phrases and lookarounds run deeper, and so leave no markers.
    cdef uint64_t rules = possible_rules(attempt, phrase, position)
    cdef const Row* end = NO_MATCH
    cdef int rule = 0
    while rules and end == NO_MATCH:
        rule = RULES_PER_GROUP * attempt.phrases[phrase].group + lowest_bit(rules)
        rules &= rules - 1
        attempt.capture_count = 0
        end = run_rule(matcher, table, attempt, &attempt.rules[rule], position)
    if end == NO_MATCH:
        return None

    cdef Derivation derivation = Derivation()
    derivation.rule = rule
    derivation.start = position.start
    derivation.text = ""
    if end > position:
        derivation.text = as_str(section_text(table, position.start, (end - 1).end))
    derivation.children = []
    cdef Py_ssize_t offset
    for inner_phrase, offset in marked_calls(attempt):
        child = derive_phrase(matcher, table, inner_phrase, origin + offset, origin, behind)
        if child is not None:
            derivation.children.append(child)
    return derivation


cdef list marked_calls(const Attempt* attempt):
    """Return each phrase that the traced rule took, with its offset in atoms from the origin.

    They are copied out because the next attempt overwrites the captures.
    """
    cdef const MatchNode* marker
    cdef int index
    calls = []
    for index in range(attempt.capture_count):
        marker = &attempt.captures[index]
        if marker.slot == CALL_MARKER_SLOT:
            calls.append((marker.rule, marker.start - attempt.origin))
    return calls
