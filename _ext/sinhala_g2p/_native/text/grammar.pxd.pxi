"""A compiled grammar: its instructions, templates and word lists, and the nodes of a match.

Each rule's pattern is a short program for a backtracking matcher, like that of a regular
expression, whose input is atoms and not characters. `Digits:x ("%")` compiles to:

    0  OP_TEST    guard: digits, slot: x
    1  OP_SPLIT   guard: "%", target: 3
    2  OP_TEST    guard: "%"
    3  OP_ACCEPT

The structs and constants are defined only here. The compiler, in `text/grammar/`, gets them
through grammar_layout.pxi.

Uses these names from the other fragments:
    table.pxd.pxi: Row
"""

from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint64_t

from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport Trie

# The stages: the three phrases that stages.pxi tries at each atom, each word and each row.
cdef enum:
    ITEMS_PHRASE
    WORDS_PHRASE
    BREAKS_PHRASE

# What an instruction does if the next atom passes its guard. Unless it says otherwise, it then
# goes on to the next instruction, or fails if it could not do its work. If the atom does not pass,
# the operations before OP_SPLIT fail, and the others jump to `target`.
cdef enum Operation:
    OP_TEST  # Take the atom.
    OP_PEEK  # Take nothing.
    OP_CALL  # Take the phrase `target`, if `mask` has the bit for the kind of item that it gives.
    OP_LOOK_UP  # Take the longest form of the gazetteer `target`, if it has a tag in `mask`.
    OP_LOOK_UP_FUSED  # Take such a form, whose last word runs on into one of the gazetteer `mask`.
    OP_OPEN_CAPTURE  # Note where the capture `slot` starts.
    OP_CLOSE_CAPTURE  # Capture the atoms since the OP_OPEN_CAPTURE of the same slot.
    OP_CHECK  # Require the condition `parts[target]` to hold, or if `mask` is 1 not to hold.
    OP_ACCEPT  # End a rule, or the pattern of a lookaround, with a match.
    OP_LOOK_AHEAD  # Require the following instructions to match, take nothing, and go to `target`.
    OP_LOOK_BEHIND  # Look backwards from the item's start. If `mask` is 1, require no match.
    OP_SPLIT  # Go on, and if that path fails, go to `target` instead.
    OP_NOT_AHEAD  # Look ahead, and require no match. Its `mask` is 1.
    OP_FAIL  # With a guard that no atom passes, this is a plain jump.

# What a part of a template says, or what a condition asks. docs/grammar.md describes each.
cdef enum Primitive:
    SAY_LITERAL
    SAY_CAPTURE
    SAY_CENT
    SAY_WRITTEN
    SAY_DIGITS
    SAY_LETTERS
    SAY_CAPITALS
    SAY_NUMERAL
    SAY_NUMERATOR
    SAY_DENOMINATOR
    SAY_HOUR
    SAY_MONTH
    SAY_YEAR
    SAY_THOUSANDS
    SAY_UNSAID
    SAY_RESPELT
    SAY_FULL_HOUR
    SAY_MINUTE
    SAY_INFLECTED
    SAY_ECHOED
    IF_BELOW
    IF_FALLS
    IF_RISES
    IF_SAME
    IF_IS_DATE
    IF_ECHOES
    IF_HAS_CENT
    IF_IS_DIALLED

# How a part of a template follows the part before it.
cdef enum:
    LINK_JOINED  # Nothing comes between them.
    LINK_SPACED  # A space comes between them.
    LINK_SUFFIX  # The later part is a suffix, and sandhi joins it.

# A slot is the number of a capture's name within its rule. Named captures count from 1.
cdef enum:
    NO_SLOT = -1  # What is taken is not captured.
    RESULT_SLOT = 0  # The capture that a rule without a template passes on as its own match.
    MAX_PART_SLOTS = 3  # The most captures that a primitive takes.

# A number's form is a column of `numbers.tsv`, such as the stem or the ordinal.
cdef enum:
    INHERITED_FORM = -1  # The part takes the form that its whole template is asked for.
    PLAIN_FORM = 0

cdef enum:
    ANY_TAG = -1  # As a mask, it has every bit set.
    NOT_AN_ALIAS = -1
    NOT_A_SCALE = -1
    JOINS_WORDS = -1  # The `reading` of a rule of Words that joins its word to the next.
    MONTH_COUNT = 12
    SPACE_NAME_ID = 0x10FFFF  # In `Grammar.forms` it stands for a space. No spelling has it.
    # A sandhi rule is first tested against 8 bytes around the seam, of which these come before it.
    SANDHI_BYTES_BEFORE = 5
    SANDHI_BYTES = 8

# UTF-8 text in a pool of strings, which is one array of bytes.
cdef struct PooledString:
    int32_t start
    int32_t size

cdef struct AtomGuard:
    uint16_t tests[2]  # The test for an atom with no space before it, and for one with a space.

cdef struct Instruction:
    int16_t operation
    int16_t slot  # Where what it takes is captured. A fused suffix goes in the slot after it.
    int32_t target  # An instruction, a phrase, a gazetteer or a part, as `Operation` says.
    int64_t mask
    AtomGuard guard
    # A second guard, which only saves work: no match is possible unless it passes. OP_CALL tests it
    # on the atom after the phrase, and OP_LOOK_BEHIND on the one before the item. OP_SPLIT and the
    # lookaheads test it on the next atom but one.
    AtomGuard next_guard

# A template, as a range of `Grammar.parts`.
cdef struct PartRange:
    int32_t first
    int32_t length

# The rules of a phrase, which are all in one group.
cdef struct Phrase:
    uint64_t group
    uint64_t rules  # A bit for each rule. Rule n is bit n % RULES_PER_GROUP of its group.

cdef struct CompiledRule:
    int32_t first_instruction
    int32_t kind  # The item's kind, or NO_KIND to take a capture's. In Breaks, the boundary.
    int32_t reading  # In Words, an index in `Grammar.readings`, or JOINS_WORDS.
    int32_t alias_of  # The phrase that is the rule's whole pattern, or NOT_AN_ALIAS.
    PartRange wording  # Its template, which has no parts if the rule has none.

# A piece of a template, or a condition.
cdef struct TemplatePart:
    int32_t primitive
    int32_t link
    int32_t form  # The form of the last number word that the part says.
    int32_t slots[MAX_PART_SLOTS]  # The primitive's arguments, and then NO_SLOT.
    PooledString text  # What SAY_LITERAL says.

# One meaning of a form in a gazetteer. The form's other meanings follow it in the array.
cdef struct Meaning:
    int64_t tags  # A bit for each, such as the kind of a unit.
    int32_t is_last  # Whether the form has no more meanings.
    int32_t reading  # If the form is in a user's lexicon, its offset in the pronouncer's readings.
    # For a phrase of a lexicon, this has a line feed between its words, whose readings are stored
    # one after another.
    PooledString spoken
    # A currency's hundredth, or a suffix as it attaches if it then starts with a vowel sign.
    PooledString secondary

# A row of `numbers.tsv`.
cdef struct Numeral:
    int32_t start  # The least number that the row serves.
    int32_t value  # What its word stands for.
    int32_t multiplier_form  # The form of the number that multiplies a scale, or NOT_A_SCALE.
    int32_t is_exact  # Whether it serves `start` alone. Such rows come last.

# A row of `sandhi.tsv`.
cdef struct SandhiRule:
    uint64_t context  # The bytes around the seam, as far as the row decides them.
    uint64_t context_mask  # Which bytes those are.
    PooledString word_end
    PooledString suffix_start  # It comes right after `word_end` in the pool.
    PooledString replacement  # What stands for the two.

# A row of `lookalikes.tsv`.
cdef struct Lookalike:
    PooledString typed
    PooledString meant

# What a rule, a gazetteer or a plain pattern has matched.
cdef struct MatchNode:
    const Row* start
    const Row* end
    const MatchNode* captures  # The rule's captures, in the order in which they were made.
    int32_t capture_count
    int32_t rule  # One more than the index of the rule whose template says the match, or 0.
    int32_t meaning  # An index in `Grammar.meanings`, or 0 if it is no form of a gazetteer.
    int16_t slot
    uint8_t kind  # The kind of item that the match gives.
    uint8_t skipped_bytes  # A fused suffix starts so far into its atom.


# Where a pattern ends if it does not match. NULL is kept for errors, since Cython would have to
# take the GIL to tell the two apart.
cdef extern from *:
    const Row* NO_MATCH "((void *)1)"


cdef class Grammar:
    cdef const Instruction* instructions
    cdef const CompiledRule* rules
    cdef const Phrase* phrases
    cdef const int32_t* readings  # [reading]: its offset in the pronouncer's readings
    cdef bint records_derivations  # Whether the pass notes the rules of each item, for `explain`.

    # A key is the number of a gazetteer, and then the name IDs of a form's atoms. Its value is
    # the form's first meaning.
    cdef Trie forms
    cdef const Meaning* meanings
    cdef const char* meaning_strings  # The pool of strings for `meanings`.

    cdef const char* strings  # The pool of strings for all the fields below.
    cdef const TemplatePart* parts
    cdef PartRange digit_template  # How a digit is said when more follow.
    cdef const Numeral* numerals
    cdef Py_ssize_t numeral_count
    cdef const PooledString* numeral_words  # [numeral * form_count + form]
    cdef Py_ssize_t form_count
    cdef Py_ssize_t leading_form  # The form of a word before a smaller part of the same number.
    cdef const PooledString* month_names  # From January.
    cdef const PooledString* letter_names  # From A to Z.
    cdef const SandhiRule* sandhi_rules
    cdef Py_ssize_t sandhi_rule_count
    cdef const Lookalike* lookalikes
    cdef Py_ssize_t lookalike_count

    cdef object owners  # The Python objects whose memory the pointers above point into.


cdef inline Text pooled_text(Grammar grammar, PooledString string) noexcept nogil:
    return Text(grammar.strings + string.start, string.size)


cdef inline Text spoken_text(Grammar grammar, const MatchNode* node) noexcept nogil:
    """Return what a matched form stands for, which is empty if the match is no form."""
    cdef PooledString string = grammar.meanings[node.meaning].spoken
    return Text(grammar.meaning_strings + string.start, string.size)


cdef inline Text secondary_text(Grammar grammar, const MatchNode* node) noexcept nogil:
    """Return a matched form's `Meaning.secondary`, which is empty if it has none."""
    cdef PooledString string = grammar.meanings[node.meaning].secondary
    return Text(grammar.meaning_strings + string.start, string.size)


cdef inline MatchNode plain_node(const Row* start, const Row* end) noexcept nogil:
    """Return a node that has some atoms, and no rule, meaning, kind or captures."""
    return MatchNode(
        start=start,
        end=end,
        captures=NULL,
        capture_count=0,
        rule=0,
        meaning=0,
        slot=0,
        kind=0,
        skipped_bytes=0,
    )


cdef inline const MatchNode* find_capture(const MatchNode* node, int slot) noexcept nogil:
    """Return the first of a match's captures in a slot, or NULL if it has none there."""
    cdef int index
    for index in range(node.capture_count):
        if node.captures[index].slot == slot:
            return &node.captures[index]
    return NULL
