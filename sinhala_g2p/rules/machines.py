"""A rule as a bimachine, and two rules as one.

One automaton reads a word forwards and one backwards. Their states at a position choose the action.
"""

from array import array
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple, TypeVar

from sinhala_g2p.rules.clauses import Choice, Clause, Pattern, Repeat
from sinhala_g2p.rules.dfa import MOST_STATES, TooComplexError, build_dfa
from sinhala_g2p.rules.syntax import Alphabet

EDGE = 1  # The boundary's symbol.
COPY = 0x8000  # In an output, COPY + n stands for the n-th symbol of the target.
MOST_PAIRS = 400_000  # Of a left and a right state.

Action = tuple[int, tuple[int, ...]]  # How many symbols it takes, and what it writes.
Steps = list["array[int]"]  # [symbol][state]: the next state, which after a boundary is 0
State = TypeVar("State", bound=Hashable)
# The states of two machines as one. The first's own, and for each state that the first may be in
# from the other side, the second's: before the symbol, or at each symbol that the first writes.
_Left = tuple[int, tuple[int, ...]]
_Right = tuple[int, int, tuple[tuple[int, ...], ...]]  # It also has the symbol, in the middle.


class Machine(NamedTuple):
    left: Steps
    right: Steps
    actions: list[list[Action]]  # [left state before a symbol][right state after reading it]


def build_machine(clauses: Sequence[Clause], alphabet: Alphabet) -> Machine:
    left = build_dfa([clause.left for clause in clauses], alphabet)
    right = build_dfa([reverse(clause.target + clause.right) for clause in clauses], alphabet)
    if len(left.accepts) * len(right.accepts) > MOST_PAIRS:
        raise TooComplexError
    insertions = sum(1 << index for index, clause in enumerate(clauses) if not clause.target)

    @cache
    def choose(fitting: int) -> Action:
        inserted, replaced = (
            clauses[(mask & -mask).bit_length() - 1] if mask else None
            for mask in (fitting & insertions, fitting & ~insertions)
        )
        output = (inserted.output if inserted else ()) + (replaced.output if replaced else (0,))
        symbols = [COPY + s if isinstance(s, int) else alphabet.numbers[s] for s in output]
        return len(replaced.target) if replaced else 1, tuple(symbols)

    rows = {
        before: [choose(before & after) for after in right.accepts] for before in set(left.accepts)
    }
    steps = []
    for dfa in left, right:
        size = len(dfa.accepts)
        steps.append([dfa.table[at : at + size] for at in range(0, len(dfa.table), size)])
        steps[-1][EDGE] = array("H", [0] * size)
    return Machine(steps[0], steps[1], [rows[before] for before in left.accepts])


def reverse(pattern: Pattern) -> Pattern:
    return tuple(
        Repeat(reverse(element.pattern), element.many)
        if isinstance(element, Repeat)
        else Choice(tuple(map(reverse, element.options)))
        if isinstance(element, Choice)
        else element
        for element in reversed(pattern)
    )


def compose(first: Machine, second: Machine) -> Machine:
    """One machine that does what the two do in turn. Each must take one symbol at a time."""
    columns = zip(first.left, first.right, second.left, second.right, strict=True)
    known: dict[bytes, int] = {}
    alike = [known.setdefault(b"".join(column), symbol) for symbol, column in enumerate(columns)]

    def read(steps: Steps, state: int, written: Sequence[int], symbol: int) -> tuple[int, ...]:
        """The second's state at the start, and after each symbol."""
        symbols = [symbol if each == COPY else each for each in written]
        return tuple(accumulate(symbols, lambda now, each: steps[each][now], initial=state))

    def step_left(state: _Left, symbol: int) -> _Left:
        own, others = state
        return first.left[symbol][own], tuple(
            read(second.left, others[right], first.actions[own][right][1], symbol)[-1]
            for right in first.right[symbol]
        )

    def step_right(state: _Right, symbol: int) -> _Right:
        own, others = first.right[symbol][state[0]], state[2]
        return own, symbol, tuple(
            read(second.right, others[after][0], first.actions[left][own][1][::-1], symbol)[:0:-1]
            or others[after][:1]
            for left, after in enumerate(first.left[symbol])
        )  # fmt: skip

    @cache
    def rewrite(written: tuple[int, ...], symbol: int, left: int, after: tuple[int, ...]) -> Action:
        states = zip(written, read(second.left, left, written, symbol), after, strict=False)
        outputs = ((each, second.actions[before][right][1]) for each, before, right in states)
        return 1, tuple(each if new == COPY else new for each, output in outputs for new in output)

    ends = tuple(read(second.right, 0, row[0][1][::-1], EDGE)[:0:-1] for row in first.actions)
    left, lefts = _explore((0, (0,) * len(first.right[0])), step_left, alike)
    right, rights = _explore((0, EDGE, ends), step_right, alike)
    if len(lefts) * len(rights) > MOST_PAIRS:
        raise TooComplexError
    actions = [
        [
            rewrite(first.actions[own][other][1], symbol, before[other], after[own])
            for other, symbol, after in rights
        ]
        for own, before in lefts
    ]
    return Machine(left, right, actions)


def _explore(
    start: State, step: Callable[[State, int], State], alike: Sequence[int]
) -> tuple[Steps, list[State]]:
    """Number the states that can be reached. `alike` has for each symbol one that acts the same."""
    states, numbers = [start], {start: 0}
    steps = {symbol: array("H") for symbol in alike}
    for state in states:
        for symbol, column in steps.items():
            reached = start if symbol == EDGE else step(state, symbol)
            column.append(numbers.setdefault(reached, len(states)))
            states += [reached] * (len(numbers) - len(states))
        if len(states) > MOST_STATES:
            raise TooComplexError
    return [steps[symbol] for symbol in alike], states
