"""Builds a deterministic automaton that tells, after each symbol, which patterns end there.

Glushkov's construction comes first. Each symbol set in the patterns is a position, and knows the
positions that can follow it: in `a (b) c`, both b and c can follow a. The subset construction then
makes a state for each set of positions that can be expected next. A match can start anywhere, so
the first positions of all the patterns are always expected. Sets are integers, used as bit masks.
"""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p.rules.alphabet import BOUNDARY, Alphabet
from sinhala_g2p.rules.clauses import Alternation, Element, Pattern, Repetition
from sinhala_g2p.rules.tables import IntArray

MAX_STATES = 2000


class TooComplexError(Exception):
    """The patterns need an automaton that is over a limit of size."""


class Dfa(NamedTuple):
    """An automaton that starts in state 0, as if it had just read a word's opening boundary.

    No transition leads back to state 0.
    """

    table: IntArray  # [symbol * len(accepts) + state]: the next state
    accepts: list[int]  # [state]: a mask in which bit n is set if pattern n ends here


class _Fragment(NamedTuple):
    """The facts about a part of a pattern that Glushkov's construction needs."""

    is_nullable: bool  # Whether it matches the empty string.
    first: int  # The positions at which a match can start.
    last: int  # The positions at which a match can end.


class _DfaState(NamedTuple):
    expected: int  # The positions that can come next.
    accepted: int  # The patterns that have just ended.


class _PositionAutomaton:
    """The nondeterministic automaton that Glushkov's construction gives for some patterns."""

    def __init__(self, patterns: Sequence[Pattern]) -> None:
        self.positions_of_symbol: dict[str, int] = {}  # By the symbol's name.
        self.first_positions = 0
        self._follow: list[int] = []  # [position]: the positions that can follow it
        self._nullable_patterns = 0
        self._pattern_ending_at: dict[int, int] = {}  # [position]: the bit of its pattern
        for index, pattern in enumerate(patterns):
            fragment = self._add_sequence(pattern)
            self.first_positions |= fragment.first
            if fragment.is_nullable:
                self._nullable_patterns |= 1 << index
            for position in _set_bits(fragment.last):
                self._pattern_ending_at[position] = 1 << index

    def state_after(self, matched_positions: int) -> _DfaState:
        """Return the deterministic state after a symbol that matched some positions."""
        expected = self.first_positions
        accepted = self._nullable_patterns
        for position in _set_bits(matched_positions):
            expected |= self._follow[position]
            accepted |= self._pattern_ending_at.get(position, 0)
        return _DfaState(expected, accepted)

    def _add_sequence(self, pattern: Pattern) -> _Fragment:
        is_nullable = True
        first = last = 0
        for element in pattern:
            fragment = self._add_element(element)
            self._link(last, fragment.first)
            if is_nullable:
                first |= fragment.first
            if fragment.is_nullable:
                last |= fragment.last
            else:
                last = fragment.last
                is_nullable = False
        return _Fragment(is_nullable, first, last)

    def _add_element(self, element: Element) -> _Fragment:
        if isinstance(element, Repetition):
            fragment = self._add_sequence(element.pattern)
            if element.is_unbounded:
                self._link(fragment.last, fragment.first)
            return fragment._replace(is_nullable=True)
        if isinstance(element, Alternation):
            options = [self._add_sequence(option) for option in element.options]
            first = last = 0
            for option in options:
                first |= option.first
                last |= option.last
            return _Fragment(any(option.is_nullable for option in options), first, last)
        position_bit = 1 << len(self._follow)
        self._follow.append(0)
        for name in element:
            self.positions_of_symbol[name] = self.positions_of_symbol.get(name, 0) | position_bit
        return _Fragment(is_nullable=False, first=position_bit, last=position_bit)

    def _link(self, earlier_positions: int, later_positions: int) -> None:
        """Note that each of the later positions can follow each of the earlier ones."""
        for position in _set_bits(earlier_positions):
            self._follow[position] |= later_positions


def _set_bits(mask: int) -> Iterator[int]:
    """Yield the index of each bit that is set in a mask, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def build_dfa(patterns: Sequence[Pattern], alphabet: Alphabet, max_states: int = MAX_STATES) -> Dfa:
    """Return the automaton of some patterns, or raise TooComplexError if it has too many states."""
    automaton = _PositionAutomaton(patterns)
    # Symbols that match the same positions form a class, whose transitions are found only once.
    class_of_symbol = [automaton.positions_of_symbol.get(name, 0) for name in alphabet.names]
    classes = list(dict.fromkeys(class_of_symbol))
    states, rows = _construct_subsets(automaton, classes, max_states)
    columns = {
        symbol_class: array("H", column)
        for symbol_class, column in zip(classes, zip(*rows, strict=True), strict=True)
    }
    table = array("H")
    for symbol_class in class_of_symbol:
        table += columns[symbol_class]
    return Dfa(table, [state.accepted for state in states])


def _construct_subsets(
    automaton: _PositionAutomaton, classes: list[int], max_states: int
) -> tuple[list[_DfaState], list[list[int]]]:
    """Return the reachable states, and for each its next state on every class of symbols."""
    boundary_positions = automaton.positions_of_symbol.get(BOUNDARY, 0)
    states = [automaton.state_after(automaton.first_positions & boundary_positions)]
    state_ids: dict[_DfaState, int] = {}  # The start is left out, so that nothing leads to it.
    id_after: dict[int, int] = {}  # By the positions that a symbol matched.
    rows: dict[int, list[int]] = {}  # By the expected positions, which alone decide a state's row.
    for state in states:  # The list grows as new states are found.
        if state.expected in rows:
            continue
        matches = [state.expected & symbol_class for symbol_class in classes]
        for matched in matches:
            if matched not in id_after:
                next_state = automaton.state_after(matched)
                if next_state not in state_ids:
                    state_ids[next_state] = len(states)
                    states.append(next_state)
                id_after[matched] = state_ids[next_state]
        if len(states) > max_states:
            raise TooComplexError
        rows[state.expected] = [id_after[matched] for matched in matches]
    return states, [rows[state.expected] for state in states]
