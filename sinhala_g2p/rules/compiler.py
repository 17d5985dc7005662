"""Compiles rules to the flat tables that `rules.pxd` describes."""

from array import array
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.clauses import Choice, Clause, Pattern, Rule, Symbols
from sinhala_g2p.rules.dfa import TooComplexError
from sinhala_g2p.rules.machines import COPY, Machine, build_machine, compose, reverse
from sinhala_g2p.rules.syntax import Alphabet, RuleTables

WINDOW = 5
GROUP = 12
ACTION_WIDTH = 14
SIMPLE_WIDTH = 8
MANY_SYMBOLS = 16
FEW_PAIRS = 16  # Of states. Composing a larger machine with the next would give too many.
MOST_CELLS = 4_000_000


def compile_rules(
    rules: Sequence[Rule], alphabet: Alphabet
) -> tuple[list[RuleTables], "array[int]"]:
    """The arguments of a `Cascade`."""
    tables: list[RuleTables] = []
    kept: list[Rule] = []  # [table]: its rule, or the first of its two
    waiting = None  # The last machine, if it is worth composing with the next.
    cells = 0
    for rule in rules:
        try:
            machine = build_machine(rule.clauses, alphabet)
            table = _flatten(machine, len(_always_changed(rule.clauses)) >= MANY_SYMBOLS)
            cells += len(table.left) + len(table.right) + len(table.choice)
            if cells > MOST_CELLS:
                raise TooComplexError
        except (TooComplexError, OverflowError):
            raise G2PError(
                f"{rule.clauses[0].place}: the rules need too large an automaton here; "
                "split this rule, or shorten its contexts"
            ) from None
        can_compose = table.is_eager and table.is_stepwise
        if waiting and can_compose:
            with suppress(TooComplexError, OverflowError):
                tables[-1], waiting = _flatten(compose(waiting, machine), True), None
                continue
        waiting = machine if can_compose and len(table.choice) <= FEW_PAIRS else None
        tables.append(table)
        kept.append(rule)
    windows = array("Q")
    for first in range(0, len(kept), GROUP):
        windows.extend(_windows(kept[first : first + GROUP], alphabet))
    return tables, windows


def _flatten(machine: Machine, is_eager: bool) -> RuleTables:
    numbers = {each: n for n, each in enumerate(dict.fromkeys(chain(*machine.actions)))}
    actions, is_simple = array("H"), True
    for consumed, symbols in numbers:
        if len(symbols) > ACTION_WIDTH:
            raise TooComplexError
        copied = symbols.index(COPY) if COPY in symbols[: SIMPLE_WIDTH // 2] else None
        others = (symbol for at, symbol in enumerate(symbols) if at != copied)
        is_simple &= len(symbols) <= SIMPLE_WIDTH and not any(symbol & COPY for symbol in others)
        copier = [int(at == copied) for at in range(SIMPLE_WIDTH // 2)]
        actions.extend([*copier, consumed, len(symbols), *symbols])
        actions.extend([0] * (ACTION_WIDTH - len(symbols)))
    return RuleTables(
        array("H", b"".join(machine.left)),
        array("H", b"".join(machine.right)),
        array("H", map(numbers.__getitem__, chain(*machine.actions))),
        actions,
        len(machine.left[0]),
        len(machine.right[0]),
        max(1, *(len(symbols) for _, symbols in numbers)),
        is_simple,
        all(consumed == 1 for consumed, _ in numbers),
        is_eager,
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
            before = _openings(reverse(clause.left), reach)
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
