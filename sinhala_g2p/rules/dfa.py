"""Builds the automaton that tells, after each symbol, which of several patterns end there.

This is Glushkov's construction and then the subset construction, with sets as bit masks.
"""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p.rules.clauses import Choice, Pattern, Repeat
from sinhala_g2p.rules.syntax import BOUNDARY, Alphabet

MOST_STATES = 2000


class TooComplexError(Exception):
    pass


class Dfa(NamedTuple):
    """State 0 has just read the word's boundary, and is never entered again."""

    table: "array[int]"  # [symbol * len(accepts) + state]
    accepts: list[int]  # [state]: bit n is set if pattern n ends here


class _Positions:
    """Each symbol set in the patterns is a position, which knows those that can follow it."""

    def __init__(self) -> None:
        self.follow: list[int] = []
        self.reading: dict[str, int] = {}  # The positions that accept a symbol.

    def add(self, pattern: Pattern) -> tuple[bool, int, int]:
        """Returns whether the pattern can be empty, and its first and last positions."""
        empty, first, last = True, 0, 0
        for element in pattern:
            if isinstance(element, Repeat):
                _, starts, ends = self.add(element.pattern)
                skippable = True
                if element.many:
                    self._link(ends, starts)
            elif isinstance(element, Choice):
                skippable, starts, ends = False, 0, 0
                for option in map(self.add, element.options):
                    skippable |= option[0]
                    starts |= option[1]
                    ends |= option[2]
            else:
                skippable = False
                starts = ends = 1 << len(self.follow)
                self.follow.append(0)
                for symbol in element:
                    self.reading[symbol] = self.reading.get(symbol, 0) | starts
            self._link(last, starts)
            first |= starts if empty else 0
            last = ends | (last if skippable else 0)
            empty &= skippable
        return empty, first, last

    def _link(self, sources: int, targets: int) -> None:
        for position in _bits(sources):
            self.follow[position] |= targets


def _bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def build_dfa(patterns: Sequence[Pattern], alphabet: Alphabet, most: int = MOST_STATES) -> Dfa:
    positions = _Positions()
    always = starts = 0
    ending: dict[int, int] = {}
    for index, pattern in enumerate(patterns):
        empty, first, last = positions.add(pattern)
        always |= empty << index
        starts |= first
        ending.update(dict.fromkeys(_bits(last), 1 << index))

    def state_of(active: int) -> tuple[int, int]:
        """A state is what can come next and what has just ended."""
        expected, accepted = starts, always
        for position in _bits(active):
            expected |= positions.follow[position]
            accepted |= ending.get(position, 0)
        return expected, accepted

    masks = [positions.reading.get(name, 0) for name in alphabet.names]
    classes = list(dict.fromkeys(masks))
    states = [state_of(starts & positions.reading.get(BOUNDARY, 0))]
    numbers: dict[tuple[int, int], int] = {}
    reached: dict[int, int] = {}
    rows: dict[int, list[int]] = {}
    for expected, _ in states:
        if expected in rows:
            continue
        for active in dict.fromkeys(expected & mask for mask in classes):
            if active not in reached:
                state = state_of(active)
                reached[active] = numbers.setdefault(state, len(states))
                if reached[active] == len(states):
                    states.append(state)
        if len(states) > most:
            raise TooComplexError
        rows[expected] = [reached[expected & mask] for mask in classes]

    by_class = zip(*(rows[expected] for expected, _ in states), strict=True)
    columns = dict(zip(classes, (array("H", column).tobytes() for column in by_class), strict=True))
    table = array("H", b"".join([columns[mask] for mask in masks]))
    return Dfa(table, [accepted for _, accepted in states])
