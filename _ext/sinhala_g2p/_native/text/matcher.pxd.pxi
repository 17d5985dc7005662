from libc.stdint cimport uint64_t

# One attempt does a bounded amount of work, so matching is linear in the text. A line that would
# need more does not match.
cdef enum:
    WINDOW = 400  # The atoms that a pattern can reach, to either side.
    MOST_STEPS = 1 << 16
    DEEPEST = 48  # Of phrases and contexts within one another.
    MOST_NODES = 2048
    MOST_CHOICES = 2048
    MEMOS = 128

# Where to go on from if the present path fails.
cdef struct Choice:
    int instruction
    int captured
    const Row* at

# What a phrase matched at a place, which is the same whichever line asks.
cdef struct Memo:
    uint64_t key  # The attempt, the phrase and the place.
    const Row* end  # Or NO_MATCH.
    MatchNode node

cdef struct Attempt:
    uint64_t number
    const Row* origin  # The first atom.
    const Row* behind  # Just past the row that is before it, and a copy of it.
    const Profile* profiles
    const uint64_t* previous  # [group * PLACES]: the lines that the row before it allows
    const Instruction* code
    const GrammarRule* lines
    const Phrase* phrases
    int steps
    int depth
    int captured
    int kept
    int chosen
    int line  # One more than the line that matched last.
    Memo memos[MEMOS]
    MatchNode captures[MOST_NODES]  # Of the lines that are being tried.
    MatchNode nodes[MOST_NODES]  # The captures of lines that have matched.
    Choice choices[MOST_CHOICES]


cdef class Matcher:
    cdef Grammar grammar
    cdef Classes classes
    cdef Scanner scanner

    cdef const Row* match(
        self, Table table, int phrase, const Row* at, const Row* behind, MatchNode* node
    ) except NULL nogil
