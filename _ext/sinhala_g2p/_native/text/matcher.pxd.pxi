"""The matcher, and the state of one attempt to match a phrase.

Uses these names from the other fragments:
    classes.pxd.pxi: ClassProfile, Classes
    grammar.pxd.pxi: CompiledRule, Grammar, Instruction, MatchNode, Phrase
    scanner.pxd.pxi: Scanner
    table.pxd.pxi: Row, Table
"""

from libc.stdint cimport uint64_t

# One attempt does a bounded amount of work, so matching is linear in the text. A rule that would
# need more does not match.
cdef enum:
    MAX_MATCH_REACH = 400  # In atoms, to either side.
    MAX_MATCH_STEPS = 1 << 16
    MAX_MATCH_DEPTH = 48  # How deeply phrases and lookarounds may nest.
    MAX_MATCH_NODES = 2048
    MAX_CHOICE_POINTS = 2048

cdef enum:
    MEMO_COUNT = 128
    MEMO_STRIDE = 37  # It is odd, so one phrase has a different memo at each nearby position.
    # A memo's key has the position in its lowest bits, then the phrase, and then the attempt.
    MEMO_PHRASE_SHIFT = 10
    MEMO_ATTEMPT_SHIFT = 28

# Markers are kept among the captures, in slots of their own, so that backtracking removes them too.
cdef enum:
    CALL_MARKER_SLOT = -2  # A phrase that a traced rule has taken. Its `rule` is the phrase.
    OPEN_MARKER_SLOT = -3  # The start of the capture in slot n is marked in this slot less n.

cdef enum:
    FORWARDS = 1
    BACKWARDS = -1

# Where to go on from if the present path fails.
cdef struct ChoicePoint:
    int instruction
    int capture_count
    const Row* position

# What a phrase matched at one position, which is the same whichever rule asks.
cdef struct PhraseMemo:
    uint64_t key
    const Row* end  # NO_MATCH if the phrase does not match there.
    MatchNode node

cdef struct Attempt:
    uint64_t number  # It is part of each memo's key, so the memos never need to be cleared.
    const Row* origin  # The first atom.
    # A copy of the first atom, at the end of the rows that have been read. Left contexts start
    # here, and so see earlier expressions as the words that they were read as.
    const Row* behind
    # [group * PREFILTER_COLUMNS]: the rules that the row before the origin allows
    const uint64_t* allowed_by_previous

    # Copies of the classes' and the grammar's pointers, which save a load at each use.
    const ClassProfile* profiles
    const Instruction* instructions
    const CompiledRule* rules
    const Phrase* phrases

    int steps_left
    int depth
    int traced_depth  # The rule that runs at this depth marks each phrase it takes. 0 for none.
    int last_rule  # One more than the index of the rule that matched last.
    int capture_count
    int node_count
    int choice_point_count
    PhraseMemo memos[MEMO_COUNT]
    MatchNode captures[MAX_MATCH_NODES]  # A stack of the captures of the rules being tried.
    MatchNode nodes[MAX_MATCH_NODES]  # The captures of rules that have matched.
    ChoicePoint choice_points[MAX_CHOICE_POINTS]  # A stack.


cdef class Matcher:
    cdef Grammar grammar
    cdef Classes classes
    cdef Scanner scanner

    cdef const Row* match(
        self, Table table, int phrase, const Row* position, const Row* behind, MatchNode* node
    ) except NULL nogil
