"""Composes two bimachines into one, which does in a single pass what they do in turn.

The second machine reads what the first writes, and that depends on both sides of each position. But
the composed left automaton sees only what is to the left. So it keeps a table: for every state that
the first machine's right automaton may turn out to be in, the state that the second machine's left
automaton would then be in. The composed right automaton keeps the mirror image. At a position, each
of the two supplies the index into the other's table, and so all four states are known.
"""

from array import array
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import Generic, NamedTuple, TypeVar

from sinhala_g2p._native.rules import BOUNDARY_SYMBOL, COPY
from sinhala_g2p.rules.bimachine import MAX_STATE_PAIRS, Action, Bimachine, Transitions
from sinhala_g2p.rules.dfa import MAX_STATES

_State = TypeVar("_State", bound=Hashable)


class _LeftState(NamedTuple):
    """A state of the composed left automaton, before a symbol."""

    first_state: int
    # [the first machine's right state]: the second machine's left state
    second_states: tuple[int, ...]


class _RightState(NamedTuple):
    """A state of the composed right automaton, after it has read a symbol."""

    first_state: int
    symbol: int
    # [the first machine's left state]: the second machine's right state at each symbol that the
    # first writes here. If it writes none, this holds the one state that is carried past.
    second_states: tuple[tuple[int, ...], ...]


class _Exploration(Generic[_State]):
    """The states that an automaton can reach, and its transitions between their numbers."""

    def __init__(self, states: list[_State], transitions: Transitions) -> None:
        self.states = states
        self.transitions = transitions


def compose(first: Bimachine, second: Bimachine) -> Bimachine | None:
    """Return the composition of two machines, or None if it would be too large.

    Every action of both machines must consume exactly one symbol.
    """
    composer = _Composer(first, second)
    representatives = _representative_symbols(first, second)
    left = _explore(composer.left_start(), composer.step_left, representatives)
    right = _explore(composer.right_start(), composer.step_right, representatives)
    if left is None or right is None or len(left.states) * len(right.states) > MAX_STATE_PAIRS:
        return None
    actions = [
        [composer.action(left_state, right_state) for right_state in right.states]
        for left_state in left.states
    ]
    return Bimachine(left.transitions, right.transitions, actions)


class _Composer:
    """The start states, transitions and actions of the composition of two machines."""

    def __init__(self, first: Bimachine, second: Bimachine) -> None:
        self._first = first
        self._second = second
        self._rewrite = cache(self._rewrite_output)  # Many pairs of states ask the same.

    def left_start(self) -> _LeftState:
        return _LeftState(0, (0,) * self._first.right_state_count)

    def right_start(self) -> _RightState:
        """Return the state at a word's closing boundary, before which the first may insert."""
        second_states = tuple(
            self._second_right_states(0, actions[0].output, BOUNDARY_SYMBOL)
            for actions in self._first.actions
        )
        return _RightState(0, BOUNDARY_SYMBOL, second_states)

    def step_left(self, state: _LeftState, symbol: int) -> _LeftState:
        """Return the left state after reading a symbol forwards."""
        second_states = []
        # Each right state that may follow the symbol leads to a right state at the symbol.
        for first_right in self._first.right[symbol]:
            output = self._first.actions[state.first_state][first_right].output
            visited = _run(self._second.left, state.second_states[first_right], output, symbol)
            second_states.append(visited[-1])
        return _LeftState(self._first.left[symbol][state.first_state], tuple(second_states))

    def step_right(self, state: _RightState, symbol: int) -> _RightState:
        """Return the right state after reading a symbol backwards."""
        first_right = self._first.right[symbol][state.first_state]
        second_states = []
        for first_left, next_first_left in enumerate(self._first.left[symbol]):
            output = self._first.actions[first_left][first_right].output
            following = state.second_states[next_first_left][0]
            second_states.append(self._second_right_states(following, output, symbol))
        return _RightState(first_right, symbol, tuple(second_states))

    def _second_right_states(
        self, following: int, output: tuple[int, ...], symbol: int
    ) -> tuple[int, ...]:
        """Return the second machine's right state at each symbol of an output of the first.

        `following` is its state at what comes after the output.
        """
        if not output:
            return (following,)
        _, *visited = _run(self._second.right, following, output[::-1], symbol)
        return tuple(reversed(visited))

    def action(self, left: _LeftState, right: _RightState) -> Action:
        """Return the composed action for a pair of states."""
        return self._rewrite(
            self._first.actions[left.first_state][right.first_state].output,
            right.symbol,
            left.second_states[right.first_state],
            right.second_states[left.first_state],
        )

    def _rewrite_output(
        self, output: tuple[int, ...], symbol: int, left_state: int, right_states: tuple[int, ...]
    ) -> Action:
        """Return what the second machine makes of the first one's output for a symbol."""
        left_states = _run(self._second.left, left_state, output, symbol)
        rewritten: list[int] = []
        for index, intermediate in enumerate(output):
            action = self._second.actions[left_states[index]][right_states[index]]
            rewritten += [intermediate if part == COPY else part for part in action.output]
        return Action(1, tuple(rewritten))


def _run(transitions: Transitions, state: int, output: Sequence[int], copied: int) -> list[int]:
    """Return an automaton's first state, and its state after each symbol of an action's output.

    `copied` is the symbol that COPY stands for.
    """
    states = [state]
    for part in output:
        state = transitions[copied if part == COPY else part][state]
        states.append(state)
    return states


def _representative_symbols(first: Bimachine, second: Bimachine) -> list[int]:
    """Return for each symbol the lowest one that has the same transitions in all four automata."""
    by_transitions: dict[bytes, int] = {}
    columns = zip(first.left, first.right, second.left, second.right, strict=True)
    return [
        by_transitions.setdefault(b"".join(column), symbol) for symbol, column in enumerate(columns)
    ]


def _explore(
    start: _State, step: Callable[[_State, int], _State], representatives: Sequence[int]
) -> _Exploration[_State] | None:
    """Number the reachable states by breadth-first search, or return None if there are too many."""
    states = [start]
    state_ids = {start: 0}
    columns = {symbol: array("H") for symbol in representatives}
    for state in states:  # The list grows as new states are found.
        for symbol, column in columns.items():
            next_state = start if symbol == BOUNDARY_SYMBOL else step(state, symbol)
            if next_state not in state_ids:
                state_ids[next_state] = len(states)
                states.append(next_state)
            column.append(state_ids[next_state])
        if len(states) > MAX_STATES:
            return None
    return _Exploration(states, [columns[symbol] for symbol in representatives])
