"""Tries a phrase of the grammar at one place.

A phrase's lines are tried in order, and the first that matches is its match. Within a line the
search backtracks, as a regular expression's does, but never into a phrase that has matched.
"""

cimport cython
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport reserve
from sinhala_g2p._native.platform cimport lowest_bit


@cython.final
cdef class Matcher:
    def __cinit__(self, Grammar grammar not None, Scanner scanner not None):
        self.grammar = grammar
        self.classes = scanner.classes
        self.scanner = scanner

    cdef const Row* match(
        self, Table table, int phrase, const Row* at, const Row* behind, MatchNode* node
    ) except NULL nogil:
        """The end of the match, or NO_MATCH. The node is valid until the next attempt."""
        cdef Attempt* attempt
        if table.attempt.size == 0:
            attempt = <Attempt*>reserve(&table.attempt, sizeof(Attempt))
            memset(attempt, 0, <char*>attempt.captures - <char*>attempt)
            table.attempt.size = sizeof(Attempt)
        attempt = <Attempt*>table.attempt.data
        attempt.number += 1
        attempt.origin, attempt.behind = at, behind
        attempt.profiles = self.classes.profiles
        attempt.previous = &attempt.profiles[(behind - 1).class_id].lines[0][behind.gap != NO_SPACE]
        attempt.code, attempt.lines = self.grammar.code, self.grammar.lines
        attempt.phrases = self.grammar.phrases
        attempt.steps = MOST_STEPS
        attempt.depth = attempt.captured = attempt.kept = attempt.chosen = 0
        cdef uint64_t lines = possible_lines(attempt, phrase, at)
        cdef const Row* end = try_lines(self, table, attempt, phrase, lines, at, node)
        return end if end != at and attempt.steps > 0 else NO_MATCH


cdef inline uint64_t possible_lines(
    const Attempt* attempt, int phrase, const Row* at
) noexcept nogil:
    cdef uint64_t group = attempt.phrases[phrase].group
    cdef const uint64_t* lines = attempt.profiles.lines[group]
    return (
        attempt.phrases[phrase].lines
        & attempt.previous[group * PLACES]
        & allowed_by(lines, at)[FIRST]
        & allowed_by(lines, at + 1)[SECOND]
        & allowed_by(lines, at + 2)[THIRD]
    )


cdef inline const uint64_t* allowed_by(const uint64_t* group, const Row* row) noexcept nogil:
    """The lines that an atom allows from each place, given their group in the first profile."""
    return <const uint64_t*>(<const Profile*>group + row.class_id) + (row.gap & ONE_SPACE)


cdef inline const Row* call(
    Matcher matcher, Table table, Attempt* attempt, const Instruction* now, const Row* at
) except NULL nogil:
    cdef uint64_t lines, place = at - attempt.origin
    cdef uint64_t key = attempt.number << 28 | now.target << 10 | place
    cdef Memo* memo = &attempt.memos[(now.target + 37 * place) % MEMOS]
    if memo.key != key:
        lines = possible_lines(attempt, now.target, at)
        if lines == 0:
            return NO_MATCH
        memo.end = try_lines(matcher, table, attempt, now.target, lines, at, &memo.node)
        memo.key = key
    if memo.end == NO_MATCH:
        return NO_MATCH
    if not passes(attempt, memo.end, 0, &now.next_guard) & now.mask >> memo.node.kind & 1:
        return NO_MATCH
    return memo.end if capture(attempt, &memo.node, now.slot) else NO_MATCH


cdef inline bint capture(Attempt* attempt, const MatchNode* node, int slot) noexcept nogil:
    if attempt.captured == MOST_NODES:
        return False
    attempt.captures[attempt.captured] = node[0]
    attempt.captures[attempt.captured].slot = slot
    attempt.captured += slot != NO_SLOT
    return True


cdef inline bint capture_between(
    Attempt* attempt, const Row* one, const Row* other, int slot
) noexcept nogil:
    cdef MatchNode node = MatchNode(min(one, other), max(one, other), NULL, 0, 0, 0, 0, 0, 0)
    return capture(attempt, &node, slot)


cdef const Row* try_lines(
    Matcher matcher, Table table, Attempt* attempt, int phrase, uint64_t lines, const Row* at,
    MatchNode* node,
) except NULL nogil:
    """The node is written only at the end, since the phrases within may use the same memo."""
    cdef int number, first = 64 * attempt.phrases[phrase].group, base = attempt.captured
    cdef const GrammarRule* line
    cdef const Row* end = NO_MATCH
    cdef uint64_t inner
    while lines and end == NO_MATCH:
        number = first + lowest_bit(lines)
        line = &attempt.lines[number]
        lines &= lines - 1
        if line.same_as >= 0:
            attempt.steps -= 1
            inner = possible_lines(attempt, line.same_as, at)
            if inner and attempt.steps > 0:
                end = try_lines(matcher, table, attempt, line.same_as, inner, at, node)
            continue
        end = run(matcher, table, attempt, attempt.code + line.start, at, 1, base)
        if end != NO_MATCH:
            attempt.line = number + 1
            end = end if keep(attempt, line, at, end, base, node) else NO_MATCH
        attempt.captured = base
    return end


cdef inline bint keep(
    Attempt* attempt, const GrammarRule* line, const Row* start, const Row* end, int base, MatchNode* node
) noexcept nogil:
    """Make the node of a line that has matched. Without a template it is what the line says."""
    cdef const MatchNode* captures = &attempt.captures[base]
    cdef int index, kind = line.kind, count = attempt.captured - base
    if line.wording.count == 0:
        for index in range(count):
            if captures[index].slot == SAID_SLOT:
                node[0] = captures[index]
                node.kind = kind or node.kind
                return True
        node[0] = MatchNode(start, end, NULL, 0, 0, 0, 0, kind, 0)
        return True
    if attempt.kept + count > MOST_NODES:
        return False
    for index in range(count):
        attempt.nodes[attempt.kept + index] = captures[index]
        kind = kind or captures[index].kind
    node[0] = MatchNode(start, end, &attempt.nodes[attempt.kept], count, attempt.line, 0, 0, kind, 0)
    attempt.kept += count
    return True


cdef const Row* run(
    Matcher matcher,
    Table table,
    Attempt* attempt,
    const Instruction* now,
    const Row* at,
    int step,
    int base,
) except NULL nogil:
    """Match up to an ACCEPT. `step` is -1 to go backwards, and the line's captures start at `base`.

    `at` is between two rows, and points to the later one. No pattern crosses a line break.
    """
    cdef const Row* home = attempt.origin if step > 0 else attempt.behind
    cdef const Row* row
    cdef const Choice* choice
    cdef int held, floor = attempt.chosen
    cdef Py_ssize_t back = step < 0
    cdef Operation operation
    attempt.steps -= 1
    if attempt.depth == DEEPEST or attempt.steps <= 0:
        return NO_MATCH
    attempt.depth += 1
    while now.operation != ACCEPT:
        operation = <Operation>now.operation
        if not passes(attempt, at, back, &now.guard):
            if operation >= SPLIT:
                now = attempt.code + now.target
                continue
        elif operation == TEST:
            row, at = at, at + step * ((at - back).kind != LINE_BREAK)
            if (row - home) * step < WINDOW and (
                now.slot == NO_SLOT or capture_between(attempt, row, at, now.slot)
            ):
                now += 1
                continue
        elif operation == CALL:
            at = call(matcher, table, attempt, now, at)
            if at != NO_MATCH:
                now += 1
                continue
        elif operation == SPLIT:
            if not (back or passes(attempt, at + 1, 0, &now.next_guard)):
                now = attempt.code + now.target
                continue
            attempt.steps -= 1
            if attempt.chosen < MOST_CHOICES and attempt.steps > 0:
                attempt.choices[attempt.chosen] = Choice(now.target, attempt.captured, at)
                attempt.chosen += 1
                now += 1
                continue
        elif operation in (AHEAD, NOT_AHEAD, BEHIND):
            held = attempt.captured
            if look(matcher, table, attempt, now, at, step, base) != now.mask:
                attempt.captured = held if now.mask else attempt.captured
                now = attempt.code + now.target
                continue
        elif operation == PEEK:
            now += 1
            continue
        elif operation != FAIL:
            at = run_rare(matcher, table, attempt, now, at, step, base)
            if at != NO_MATCH and (at - home) * step <= WINDOW:
                now += 1
                continue

        if attempt.chosen == floor or attempt.steps <= 0:
            at = NO_MATCH
            break
        attempt.chosen -= 1
        choice = &attempt.choices[attempt.chosen]
        now, at, attempt.captured = attempt.code + choice.instruction, choice.at, choice.captured
    attempt.depth -= 1
    attempt.chosen = floor
    return at


cdef inline bint passes(
    const Attempt* attempt, const Row* at, Py_ssize_t back, const Guard* guard
) noexcept nogil:
    """Of the atom after this place, or if `back` is 1 of the one before it."""
    cdef uint64_t test = guard.tests[at.gap & ONE_SPACE]
    return attempt.profiles[(at - back).class_id].passes[test >> 6] >> (test & 63) & 1


cdef inline int look(
    Matcher matcher, Table table, Attempt* attempt, const Instruction* now, const Row* at,
    int step, int base,
) except -1 nogil:
    """Whether what follows the instruction matches."""
    cdef bint is_possible = True
    if now.operation == BEHIND:
        at, step = attempt.behind, -1
        is_possible = passes(attempt, at, 1, &now.next_guard)
    elif step > 0:
        is_possible = passes(attempt, at + 1, 0, &now.next_guard) and (
            now[1].operation != CALL or possible_lines(attempt, now[1].target, at) != 0
        )
    return is_possible and run(matcher, table, attempt, now + 1, at, step, base) != NO_MATCH


cdef const Row* run_rare(
    Matcher matcher, Table table, Attempt* attempt, const Instruction* now, const Row* at,
    int step, int base,
) except NULL nogil:
    """Run one of the other instructions, and return where it ends or NO_MATCH."""
    cdef MatchNode[2] found
    cdef const Row* end = at
    cdef int index, slot = now.slot
    found[0] = MatchNode(at, at, &attempt.captures[base], attempt.captured - base, 0, 0, 0, 0, 0)
    if now.operation == CHECK:
        index = holds(matcher.grammar, &matcher.grammar.parts[now.target], found)
        return at if index != now.mask else NO_MATCH

    found[0].count = 0
    if now.operation == LOOK_UP:
        end = look_up_form(matcher.grammar, now.target, now.mask, at, step, found)
    elif now.operation == FUSE:
        end = look_up_fused(matcher.grammar, matcher.scanner, table, now, at, found)
        if end != NO_MATCH and not capture(attempt, &found[1], slot + 1):
            return NO_MATCH
    elif now.operation == OPEN:
        slot = NO_SLOT - 1 - slot  # A place that is kept for CLOSE, and is no capture.
    elif now.operation == CLOSE:
        index = attempt.captured - 1
        while attempt.captures[index].slot != NO_SLOT - 1 - slot:
            index -= 1
        found[0].start = min(at, attempt.captures[index].start)
        found[0].end = max(at, attempt.captures[index].start)
    return end if end != NO_MATCH and capture(attempt, found, slot) else NO_MATCH
