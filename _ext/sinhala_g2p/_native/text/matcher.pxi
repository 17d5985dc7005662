"""Tries a phrase of the grammar at one position.

A phrase's rules are tried in order, and the first that matches is its match, as in a parsing
expression grammar. Within a rule the search backtracks, as a regular expression's does, but never
into a phrase that has matched. So what a phrase matches at a position can be remembered, as in a
packrat parser. Before any rule is run, the prefilter rules out those that the nearest four atoms
do not allow.

A position lies between two rows, and is a pointer to the later one.

Uses these names from the other fragments:
    classes.pxd.pxi: ClassProfile, and its constants
    conditions.pxi: condition_holds
    gazetteer.pxi: look_up_form, look_up_fused_form
    grammar.pxd.pxi: AtomGuard, CompiledRule, Grammar, Instruction, MatchNode, Operation,
        plain_node, and its constants
    scanner.pxd.pxi: Scanner
    table.pxd.pxi: Row, Table, LINE_BREAK, ONE_SPACE
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport reserve
from sinhala_g2p._native.platform cimport UNLIKELY, lowest_bit


@cython.final
cdef class Matcher:
    """Matches the phrases of one grammar.

    Threads can share a matcher, since the state of an attempt is in each thread's table.
    """

    def __cinit__(self, Grammar grammar not None, Scanner scanner not None):
        self.grammar = grammar
        self.classes = scanner.classes
        self.scanner = scanner

    cdef const Row* match(
        self, Table table, int phrase, const Row* position, const Row* behind, MatchNode* node
    ) except NULL nogil:
        """Match a phrase, and return the end of the match, or NO_MATCH if it is empty or fails.

        `behind` is where left contexts start. The node is valid until the table's next attempt.
        """
        cdef Attempt* attempt = begin_attempt(self, table, position, behind)
        cdef uint64_t rules = possible_rules(attempt, phrase, position)
        cdef const Row* end = try_rules(self, table, attempt, phrase, rules, position, node)
        return end if end != position and attempt.steps_left > 0 else NO_MATCH


cdef inline Attempt* attempt_of(Table table) noexcept nogil:
    return <Attempt*>table.attempt.data


cdef inline Attempt* begin_attempt(
    Matcher matcher, Table table, const Row* origin, const Row* behind
) except NULL nogil:
    """Return the table's `Attempt`, made ready for a match that starts at the origin."""
    cdef Attempt* attempt
    if table.attempt.size == 0:
        attempt = <Attempt*>reserve(&table.attempt, sizeof(Attempt))
        # The large arrays at the end are written before they are read, so they stay untouched.
        memset(attempt, 0, <char*>attempt.captures - <char*>attempt)
        table.attempt.size = sizeof(Attempt)
    attempt = attempt_of(table)
    attempt.number += 1
    attempt.origin = origin
    attempt.behind = behind
    attempt.profiles = matcher.classes.profiles
    attempt.instructions = matcher.grammar.instructions
    attempt.rules = matcher.grammar.rules
    attempt.phrases = matcher.grammar.phrases
    cdef const ClassProfile* previous = &attempt.profiles[(behind - 1).class_id]
    attempt.allowed_by_previous = &previous.rules[0][PREVIOUS_ATOM + spacing_index(behind)]
    attempt.steps_left = MAX_MATCH_STEPS
    attempt.depth = 0
    attempt.traced_depth = 0
    attempt.capture_count = 0
    attempt.node_count = 0
    attempt.choice_point_count = 0
    return attempt


cdef inline Py_ssize_t spacing_index(const Row* row) noexcept nogil:
    """Return 1 if any space comes before a row, and 0 if none does."""
    return row.gap & ONE_SPACE


cdef inline uint64_t possible_rules(
    const Attempt* attempt, int phrase, const Row* position
) noexcept nogil:
    """Return a bit for each rule of a phrase that the prefilter allows at a position."""
    cdef uint64_t group = attempt.phrases[phrase].group
    cdef const uint64_t* columns = attempt.profiles[0].rules[group]
    return (
        attempt.phrases[phrase].rules
        & attempt.allowed_by_previous[group * PREFILTER_COLUMNS]
        & rules_allowed_by(columns, position)[FIRST_ATOM]
        & rules_allowed_by(columns, position + 1)[SECOND_ATOM]
        & rules_allowed_by(columns, position + 2)[THIRD_ATOM]
    )


cdef inline const uint64_t* rules_allowed_by(
    const uint64_t* columns, const Row* row
) noexcept nogil:
    """Return the rules of one group that an atom allows, by its column in the prefilter.

    `columns` are the group's in the profile of class ID 0. A loop over rows finds those once, and
    each row then costs only a step to the same field of its own profile.
    """
    cdef const uint64_t* own = <const uint64_t*>(<const ClassProfile*>columns + row.class_id)
    return own + spacing_index(row)


cdef const Row* try_rules(
    Matcher matcher,
    Table table,
    Attempt* attempt,
    int phrase,
    uint64_t rules,
    const Row* position,
    MatchNode* node,
) except NULL nogil:
    """Try some rules of a phrase in order, and return the end of the first match, or NO_MATCH.

    The node is written only at the end, since it can be a memo that the inner phrases use too.
    """
    cdef int group_start = RULES_PER_GROUP * attempt.phrases[phrase].group
    cdef int first_capture = attempt.capture_count
    cdef int index
    cdef const CompiledRule* rule
    cdef const Row* end = NO_MATCH
    cdef uint64_t inner_rules
    while rules and end == NO_MATCH:
        index = group_start + lowest_bit(rules)
        rules &= rules - 1
        rule = &attempt.rules[index]
        if rule.alias_of != NOT_AN_ALIAS:
            # The other phrase's match is this rule's, so it needs no instructions, memo or capture.
            attempt.steps_left -= 1
            inner_rules = possible_rules(attempt, rule.alias_of, position)
            if inner_rules and attempt.steps_left > 0:
                end = try_rules(matcher, table, attempt, rule.alias_of, inner_rules, position, node)
            continue
        end = run_rule(matcher, table, attempt, rule, position)
        if end != NO_MATCH:
            attempt.last_rule = index + 1
            if not make_rule_node(attempt, rule, position, end, first_capture, node):
                end = NO_MATCH
        attempt.capture_count = first_capture
    return end


cdef inline const Row* run_rule(
    Matcher matcher, Table table, Attempt* attempt, const CompiledRule* rule, const Row* position
) except NULL nogil:
    """Run one rule, leave its captures on the stack, and return its end, or NO_MATCH."""
    cdef const Instruction* first = attempt.instructions + rule.first_instruction
    return run_pattern(matcher, table, attempt, first, position, FORWARDS, attempt.capture_count)


cdef inline bint make_rule_node(
    Attempt* attempt,
    const CompiledRule* rule,
    const Row* start,
    const Row* end,
    int first_capture,
    MatchNode* node,
) noexcept nogil:
    """Make the node of the rule that has just matched, and return whether there was room for it.

    A rule without a template passes on the phrase or form in it, or else just its atoms.
    """
    cdef const MatchNode* captures = &attempt.captures[first_capture]
    cdef int count = attempt.capture_count - first_capture
    cdef int kind = rule.kind
    cdef int index
    if rule.wording.length == 0:
        for index in range(count):
            if captures[index].slot == RESULT_SLOT:
                node[0] = captures[index]
                node.kind = kind or node.kind
                return True
        node[0] = plain_node(start, end)
        node.kind = kind
        return True

    if attempt.node_count + count > MAX_MATCH_NODES:
        return False
    cdef MatchNode* kept = &attempt.nodes[attempt.node_count]
    attempt.node_count += count
    for index in range(count):
        kept[index] = captures[index]
        kind = kind or captures[index].kind
    node[0] = plain_node(start, end)
    node.captures = kept
    node.capture_count = count
    node.rule = attempt.last_rule
    node.kind = kind
    return True


cdef const Row* run_pattern(
    Matcher matcher,
    Table table,
    Attempt* attempt,
    const Instruction* instruction,
    const Row* position,
    int direction,
    int first_capture,
) except NULL nogil:
    """Run instructions up to an OP_ACCEPT, and return the position there, or NO_MATCH.

    The captures of the rule start at `first_capture` on the stack. In the loop, an instruction
    that succeeds goes on with `continue`, and one that fails reaches the backtracking at the end.
    """
    cdef const Row* origin = attempt.origin if direction == FORWARDS else attempt.behind
    # The next atom is at the position itself, or going backwards is the row before it.
    cdef Py_ssize_t rows_back = 0 if direction == FORWARDS else 1
    cdef int first_choice_point = attempt.choice_point_count
    cdef const Row* before
    cdef const ChoicePoint* choice
    cdef Operation operation
    attempt.steps_left -= 1
    if attempt.depth == MAX_MATCH_DEPTH or attempt.steps_left <= 0:
        return NO_MATCH
    attempt.depth += 1

    while instruction.operation != OP_ACCEPT:
        operation = <Operation>instruction.operation
        if not passes_guard(attempt, position, rows_back, &instruction.guard):
            if operation >= OP_SPLIT:
                instruction = attempt.instructions + instruction.target
                continue
        elif operation == OP_TEST:
            before = position
            if (position - rows_back).kind != LINE_BREAK:  # A pattern never moves past one.
                position += direction
            if (before - origin) * direction < MAX_MATCH_REACH:
                if capture_atoms(attempt, before, position, instruction.slot):
                    instruction += 1
                    continue
        elif operation == OP_CALL:
            position = call_phrase(matcher, table, attempt, instruction, position)
            if position != NO_MATCH:
                instruction += 1
                continue
        elif operation == OP_SPLIT:
            if not (rows_back or passes_guard(attempt, position + 1, 0, &instruction.next_guard)):
                instruction = attempt.instructions + instruction.target
                continue
            if push_choice_point(attempt, instruction.target, position):
                instruction += 1
                continue
        elif operation in (OP_LOOK_AHEAD, OP_NOT_AHEAD, OP_LOOK_BEHIND):
            if lookaround_holds(
                matcher, table, attempt, instruction, position, direction, first_capture
            ):
                instruction = attempt.instructions + instruction.target
                continue
        elif operation == OP_PEEK:
            instruction += 1
            continue
        elif operation != OP_FAIL:
            position = run_rare_instruction(
                matcher, table, attempt, instruction, position, direction, first_capture
            )
            if position != NO_MATCH and (position - origin) * direction <= MAX_MATCH_REACH:
                instruction += 1
                continue

        if attempt.choice_point_count == first_choice_point or attempt.steps_left <= 0:
            position = NO_MATCH
            break
        attempt.choice_point_count -= 1
        choice = &attempt.choice_points[attempt.choice_point_count]
        instruction = attempt.instructions + choice.instruction
        position = choice.position
        attempt.capture_count = choice.capture_count

    attempt.depth -= 1
    attempt.choice_point_count = first_choice_point
    return position


cdef inline bint passes_guard(
    const Attempt* attempt, const Row* position, Py_ssize_t rows_back, const AtomGuard* guard
) noexcept nogil:
    """Return whether the atom after a position, or with `rows_back` before it, passes a guard."""
    cdef uint64_t test = guard.tests[spacing_index(position)]
    cdef const ClassProfile* profile = &attempt.profiles[(position - rows_back).class_id]
    return profile.passed_tests[test // TESTS_PER_WORD] >> test % TESTS_PER_WORD & 1


cdef inline bint push_choice_point(
    Attempt* attempt, int instruction, const Row* position
) noexcept nogil:
    """Note a path to try if the present one fails, and return whether the limits allowed that."""
    attempt.steps_left -= 1
    if attempt.choice_point_count == MAX_CHOICE_POINTS or attempt.steps_left <= 0:
        return False
    attempt.choice_points[attempt.choice_point_count] = ChoicePoint(
        instruction, attempt.capture_count, position
    )
    attempt.choice_point_count += 1
    return True


cdef inline bint push_capture(Attempt* attempt, const MatchNode* node, int slot) noexcept nogil:
    """Capture a node in a slot, unless that is NO_SLOT. Return False if the stack is full."""
    if attempt.capture_count == MAX_MATCH_NODES:
        return False
    if slot != NO_SLOT:
        attempt.captures[attempt.capture_count] = node[0]
        attempt.captures[attempt.capture_count].slot = slot
        attempt.capture_count += 1
    return True


cdef inline bint capture_atoms(
    Attempt* attempt, const Row* one_end, const Row* other_end, int slot
) noexcept nogil:
    """Capture the atoms between two positions, in either order, as `push_capture` does."""
    if slot == NO_SLOT:
        return True
    cdef MatchNode node = plain_node(min(one_end, other_end), max(one_end, other_end))
    return push_capture(attempt, &node, slot)


cdef inline const Row* call_phrase(
    Matcher matcher,
    Table table,
    Attempt* attempt,
    const Instruction* instruction,
    const Row* position,
) except NULL nogil:
    """Run an OP_CALL, and return the end of its phrase, or NO_MATCH.

    Many rules start with the same phrase, such as a number, so its match is kept in a memo. The
    memos are a direct-mapped cache: a new one simply replaces whichever has its index.
    """
    cdef int phrase = instruction.target
    cdef uint64_t offset = position - attempt.origin
    cdef uint64_t key = attempt.number << MEMO_ATTEMPT_SHIFT | phrase << MEMO_PHRASE_SHIFT | offset
    cdef PhraseMemo* memo = &attempt.memos[(phrase + MEMO_STRIDE * offset) % MEMO_COUNT]
    cdef uint64_t rules
    if memo.key != key:
        rules = possible_rules(attempt, phrase, position)
        if rules == 0:
            return NO_MATCH
        memo.end = try_rules(matcher, table, attempt, phrase, rules, position, &memo.node)
        memo.key = key
    if memo.end == NO_MATCH or not passes_guard(attempt, memo.end, 0, &instruction.next_guard):
        return NO_MATCH
    cdef bint is_wanted_kind = instruction.mask >> memo.node.kind & 1
    if not is_wanted_kind or not push_capture(attempt, &memo.node, instruction.slot):
        return NO_MATCH
    if UNLIKELY(attempt.depth == attempt.traced_depth):
        mark_call(attempt, phrase, position)
    return memo.end


cdef void mark_call(Attempt* attempt, int phrase, const Row* position) noexcept nogil:
    """Note that the traced rule has taken a phrase at a position. See derivations.pxi."""
    cdef MatchNode marker = plain_node(position, position)
    marker.rule = phrase
    push_capture(attempt, &marker, CALL_MARKER_SLOT)


cdef inline int lookaround_holds(
    Matcher matcher,
    Table table,
    Attempt* attempt,
    const Instruction* instruction,
    const Row* position,
    int direction,
    int first_capture,
) except -1 nogil:
    """Return whether the pattern after a lookaround matches, or if it is negative does not match.

    A positive lookaround keeps the captures that its pattern made.
    """
    cdef const Instruction* pattern = instruction + 1
    cdef int capture_count = attempt.capture_count
    cdef bint is_possible = True
    if instruction.operation == OP_LOOK_BEHIND:
        position = attempt.behind
        direction = BACKWARDS
        is_possible = passes_guard(attempt, position, 1, &instruction.next_guard)
    elif direction == FORWARDS:
        is_possible = passes_guard(attempt, position + 1, 0, &instruction.next_guard)
        if is_possible and pattern.operation == OP_CALL:
            is_possible = possible_rules(attempt, pattern.target, position) != 0

    cdef const Row* end = NO_MATCH
    if is_possible:
        end = run_pattern(matcher, table, attempt, pattern, position, direction, first_capture)
    cdef bint is_negative = instruction.mask
    if is_negative:
        attempt.capture_count = capture_count
        return end == NO_MATCH
    return end != NO_MATCH


cdef const Row* run_rare_instruction(
    Matcher matcher,
    Table table,
    Attempt* attempt,
    const Instruction* instruction,
    const Row* position,
    int direction,
    int first_capture,
) except NULL nogil:
    """Run a condition, a lookup or an end of a capture, and return the next position, or NO_MATCH.

    These are apart from `run_pattern` so that its loop stays small, with its state in registers.
    """
    cdef MatchNode node = plain_node(position, position)
    cdef MatchNode suffix
    cdef const Row* end = position
    cdef const Row* start
    cdef int slot = instruction.slot
    if instruction.operation == OP_CHECK:
        if passes_check(matcher.grammar, attempt, instruction, first_capture):
            return position
        return NO_MATCH

    if instruction.operation == OP_LOOK_UP:
        end = look_up_form(
            matcher.grammar, instruction.target, instruction.mask, position, direction, &node
        )
    elif instruction.operation == OP_LOOK_UP_FUSED:
        end = look_up_fused_form(
            matcher.grammar,
            matcher.scanner,
            table,
            instruction.target,
            instruction.mask,
            position,
            &node,
            &suffix,
        )
        if end != NO_MATCH and not push_capture(attempt, &suffix, slot + 1):
            return NO_MATCH
    elif instruction.operation == OP_OPEN_CAPTURE:
        slot = OPEN_MARKER_SLOT - slot
    elif instruction.operation == OP_CLOSE_CAPTURE:
        start = opened_position(attempt, slot)
        node = plain_node(min(start, position), max(start, position))
    return end if end != NO_MATCH and push_capture(attempt, &node, slot) else NO_MATCH


cdef inline bint passes_check(
    Grammar grammar, const Attempt* attempt, const Instruction* instruction, int first_capture
) noexcept nogil:
    """Return whether the captures of the running rule satisfy an OP_CHECK."""
    cdef MatchNode match = plain_node(NULL, NULL)
    match.captures = &attempt.captures[first_capture]
    match.capture_count = attempt.capture_count - first_capture
    cdef bint holds = condition_holds(grammar, &grammar.parts[instruction.target], &match)
    cdef bint is_negative = instruction.mask
    return not holds if is_negative else holds


cdef inline const Row* opened_position(const Attempt* attempt, int slot) noexcept nogil:
    """Return the position of the latest OP_OPEN_CAPTURE for a slot."""
    cdef int index = attempt.capture_count - 1
    while attempt.captures[index].slot != OPEN_MARKER_SLOT - slot:
        index -= 1
    return attempt.captures[index].start
