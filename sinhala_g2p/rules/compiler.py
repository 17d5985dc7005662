"""Compiles rules to the flat tables that `automaton.pxd` describes."""

from array import array
from collections.abc import Sequence
from functools import cache

from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.dfa import TooComplexError, build_dfa
from sinhala_g2p.rules.syntax import Alphabet, Choice, Clause, Pattern, Repeat, Rule, Symbols, Table

WINDOW = 5
GROUP = 12
ACTION_WIDTH = 14
SIMPLE_WIDTH = 8
MANY_SYMBOLS = 16
COPY = 0x8000
MOST_CELLS = 4_000_000


def compile_rules(rules: Sequence[Rule], alphabet: Alphabet) -> tuple[list[Table], "array[int]"]:
    """The arguments of a `Cascade`."""
    tables = []
    cells = 0
    for rule in rules:
        try:
            table = _compile_rule(rule.clauses, alphabet)
            cells += len(table.left) + len(table.right) + len(table.choice)
            if cells > MOST_CELLS:
                raise TooComplexError
        except (TooComplexError, OverflowError):
            raise G2PError(
                f"{rule.clauses[0].place}: the rules need too large an automaton here; "
                "split this rule, or shorten its contexts"
            ) from None
        tables.append(table)
    windows = array("Q")
    for first in range(0, len(rules), GROUP):
        windows.extend(_windows(rules[first : first + GROUP], alphabet))
    return tables, windows


def _compile_rule(clauses: Sequence[Clause], alphabet: Alphabet) -> Table:
    left = build_dfa([clause.left for clause in clauses], alphabet)
    right = build_dfa([_reverse(clause.target + clause.right) for clause in clauses], alphabet)
    if len(left.accepts) * len(right.accepts) > MOST_CELLS // 10:
        raise TooComplexError
    for dfa in left, right:
        size = len(dfa.accepts)
        dfa.table[size : 2 * size] = array("H", [0] * size)  # A boundary starts the next word.
    insertions = sum(1 << index for index, clause in enumerate(clauses) if not clause.target)
    numbers: dict[tuple[int, tuple[str | int, ...]], int] = {}

    @cache
    def choose(fitting: int, at_end: bool) -> int:
        inserted, replaced = (
            clauses[(mask & -mask).bit_length() - 1] if mask else None
            for mask in (fitting & insertions, fitting & ~insertions)
        )
        output = inserted.output if inserted else ()
        if replaced and not at_end:
            action = len(replaced.target), output + replaced.output
        else:
            action = 1, (*output, 0)
        return numbers.setdefault(action, len(numbers))

    rows = {
        before: array(
            "H",
            [choose(before & after, state == 0) for state, after in enumerate(right.accepts)],
        ).tobytes()
        for before in dict.fromkeys(left.accepts)
    }
    actions, is_simple = array("H"), True
    for consumed, output in numbers:
        symbols = [COPY + s if isinstance(s, int) else alphabet.numbers[s] for s in output]
        copied = [*symbols, COPY].index(COPY)
        others = (symbol for at, symbol in enumerate(symbols) if at != copied)
        is_simple &= len(symbols) <= SIMPLE_WIDTH and not any(symbol & COPY for symbol in others)
        actions.extend([consumed + (len(symbols) << 8), copied, *symbols])
        actions.extend([0] * (ACTION_WIDTH - len(symbols)))
    return Table(
        left.table,
        right.table,
        array("H", b"".join([rows[before] for before in left.accepts])),
        actions,
        len(left.accepts),
        len(right.accepts),
        max(1, *(len(output) for _, output in numbers)),
        is_simple,
        len(_always_changed(clauses)) >= MANY_SYMBOLS,
    )


def _always_changed(clauses: Sequence[Clause]) -> set[str]:
    """The symbols that are enough by themselves for some clause to apply."""
    wholes = (clause.left + clause.target + clause.right for clause in clauses if not clause.keeps)
    return {
        s
        for first, *rest in filter(None, wholes)
        if isinstance(first, frozenset) and not rest
        for s in first
    }


def _reverse(pattern: Pattern) -> Pattern:
    return tuple(
        Repeat(_reverse(element.pattern), element.many)
        if isinstance(element, Repeat)
        else Choice(tuple(map(_reverse, element.options)))
        if isinstance(element, Choice)
        else element
        for element in reversed(pattern)
    )


def _windows(rules: Sequence[Rule], alphabet: Alphabet) -> list[int]:
    """For a group of rules, the symbols that cannot stand near a target that they change."""
    forbidden = [(1 << WINDOW * GROUP) - 1] * len(alphabet)
    anything = 0
    reach = WINDOW // 2
    for index, rule in enumerate(rules):
        allowed: list[set[str]] = [set() for _ in range(WINDOW)]
        for clause in rule.clauses:
            if clause.keeps:
                continue
            before = _openings(_reverse(clause.left), reach)
            after = _openings(clause.target + clause.right, reach + 1)
            known = dict(enumerate([*reversed(before), *after], reach - len(before)))
            for offset in range(WINDOW):
                if offset in known:
                    allowed[offset] |= known[offset]
                else:
                    anything |= 1 << GROUP * offset + index
        for offset, symbols in enumerate(allowed):
            for symbol in symbols:
                forbidden[alphabet.numbers[symbol]] &= ~(1 << GROUP * offset + index)
    return [bits & ~anything for bits in forbidden]


def _openings(pattern: Pattern, most: int) -> list[Symbols]:
    """What the first few symbols of any match can be, for as long as that is certain."""
    sets: list[Symbols] = []
    for element in pattern:
        if isinstance(element, Choice):
            options = (_openings(option, most) for option in element.options)
            sets += [frozenset().union(*column) for column in zip(*options, strict=False)]
        if not isinstance(element, frozenset):
            break
        sets.append(element)
    return sets[:most]
