"""Learns the cost of each way to type each unit, from words that people have romanised."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from sinhala_g2p._native.transliteration import COSTS_PER_NAT, IMPOSSIBLE_COST
from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from tools.typing_models.units import WORD_EDGE, Units

MAX_KEYING_LENGTH = 2
# A keying that is rarer than these is taken for a slip, or for an error of the alignment.
MIN_COUNT = 3
MIN_SHARE = 0.001
SMOOTHING = 8  # A unit's own shares count as so many examples after each other unit.


_Aligned = tuple[list[tuple[str, str]], int]  # Each unit of an example with its letters; its count.


class Example(NamedTuple):
    typed: str  # In small letters.
    units: str


class Habit(NamedTuple):
    """A way to type a unit that the examples lack, and the share of all typing that it takes."""

    unit: str
    typed: str
    share: float


class ChannelModel:
    """The probability that a unit is typed in each way, given the unit before it."""

    def __init__(
        self, examples: Mapping[Example, int], seeds: Mapping[str, str], habits: Iterable[Habit]
    ) -> None:
        """Learn from examples with their counts. `seeds` has each unit's standard romanisation."""
        aligned = list(_align(examples, seeds))
        # An example with a rare keying is often not a spelling of its word at all.
        first_shares = _find_shares(aligned)
        aligned = [
            (keyings, count)
            for keyings, count in aligned
            if all(typed in first_shares[unit] for unit, typed in keyings)
        ]
        self._counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for keyings, count in aligned:
            for (previous, _), (unit, typed) in pairwise([(WORD_EDGE, ""), *keyings]):
                self._counts[previous, unit][typed] += count

        self._shares = _find_shares(aligned)
        self._habits: dict[str, dict[str, float]] = defaultdict(dict)
        for unit, typed, share in habits:
            self._habits[unit][typed] = share

    def keyings(self, unit: str) -> list[str]:
        """Return the ways to type a unit, with the commonest first."""
        return list({**self._shares.get(unit, {}), **self._habits[unit]})

    def probability(self, previous: str, unit: str, typed: str) -> float:
        counts = self._counts[previous, unit]
        prior = SMOOTHING * self._shares.get(unit, {}).get(typed, 0)
        learned = (counts[typed] + prior) / (counts.total() + SMOOTHING)
        habits = self._habits[unit]
        return (1 - sum(habits.values())) * learned + habits.get(typed, 0)

    def pack(self, units: Units) -> bytes:
        """Return the costs as `channel.pxi` reads them."""
        costs = bytearray()
        for previous in units.all:
            for unit in units.all:
                for typed in self.keyings(unit):
                    cost = as_cost(self.probability(previous, unit, typed))
                    costs.append(cost if units.can_follow(previous, unit) else IMPOSSIBLE_COST)
        return bytes(costs)


def _align(examples: Mapping[Example, int], seeds: Mapping[str, str]) -> Iterator[_Aligned]:
    """Yield each example's keyings. The seeds keep a vowel's letter from going to a consonant."""
    uses = Counter(unit for example in examples for unit in example.units)
    known = {(unit, tuple(seeds[unit])): count for unit, count in uses.items() if unit in seeds}
    entries = [LexiconEntry(example.units, tuple(example.typed)) for example in examples]
    alignments = align_entries(entries, known)
    for (example, count), outputs in zip(examples.items(), alignments, strict=True):
        yield list(zip(example.units, map("".join, outputs), strict=True)), count


def _find_shares(aligned: Iterable[_Aligned]) -> dict[str, dict[str, float]]:
    """Return the share of each keying of each unit, without the rare ones."""
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for keyings, count in aligned:
        for unit, typed in keyings:
            totals[unit][typed] += count
    return {unit: _common_shares(counts) for unit, counts in totals.items()}


def _common_shares(counts: Counter[str]) -> dict[str, float]:
    least = max(min(MIN_COUNT, max(counts.values())), MIN_SHARE * counts.total())
    return {
        typed: count / counts.total()
        for typed, count in counts.most_common()
        if count >= least and len(typed) <= MAX_KEYING_LENGTH
    }


def as_cost(probability: float) -> int:
    """Return the cost of a probability, which fits in a byte and is never IMPOSSIBLE_COST."""
    return max(0, min(round(-math.log(probability) * COSTS_PER_NAT), IMPOSSIBLE_COST - 1))
