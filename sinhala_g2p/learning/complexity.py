"""How regular a spelling is, after section 4 of Kominek and Black 2006."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.learning.refining import Case, collect_cases, first_readings, learn_chain
from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.words.models.chains import ContextRule

SIZES = (100, 250, 500, 1000, 2500, 5000, 10_000, 20_000, 40_000)
HEURISTIC_SIZES = (10_000, 20_000, 40_000)
HEURISTIC_WIDTH = 5
GROWTH_WIDTH = 9


class Size(NamedTuple):
    words: int
    rules: int
    letter_perplexity: float
    rule_perplexity: float


class PowerLaw(NamedTuple):
    """rules = a * words ** b + c"""

    a: float
    b: float
    c: float


class Complexity(NamedTuple):
    growth: list[Size]
    fit: PowerLaw | None  # It takes four sizes.
    widths: Counter[int]  # Of the rules at the largest size.
    heuristic: float
    heuristic_sizes: list[int]

    @property
    def mean_width(self) -> float:
        return sum(width * count for width, count in self.widths.items()) / self.widths.total()


def perplexity(tallies: Iterable[Collection[int]]) -> float:
    """Equation 1: each letter's own perplexity, weighted by how often the letter occurs."""
    weighted = letters = 0.0
    for counts in tallies:
        total = sum(counts)
        entropy = -sum(count / total * math.log(count / total) for count in counts if count)
        weighted, letters = weighted + total * math.exp(entropy), letters + total
    return weighted / letters


def fit_power_law(points: Sequence[tuple[int, int]]) -> PowerLaw | None:
    """By least squares on the relative errors, since the sizes span orders of magnitude."""
    if len(points) < 4:
        return None
    x, y = np.array(points, float).T
    fits = []
    for b in np.arange(0.01, 1.5, 0.005):
        terms = np.stack([x**b, np.ones_like(x)], axis=1) / y[:, None]
        a, c = np.linalg.lstsq(terms, np.ones_like(y), rcond=None)[0]
        fits.append(
            (float(((terms @ [a, c] - 1) ** 2).sum()), PowerLaw(float(a), float(b), float(c)))
        )
    return min(fits)[1]


def measure(entries: Iterable[LexiconEntry], progress: Callable[[float], object]) -> Complexity:
    """Each size takes its words at equal steps through the alphabetical list."""
    words = sorted(first_readings(entries))
    aligned = list(zip((entry.spelling for entry in words), align_entries(words), strict=True))
    sizes = sorted({min(size, len(words)) for size in SIZES})
    heuristic_sizes = sorted({min(size, len(words)) for size in HEURISTIC_SIZES})
    growth, heuristics = [], []
    for size in sizes:
        cases = collect_cases(aligned[index * len(words) // size] for index in range(size)).values()
        chains = _learn(cases, GROWTH_WIDTH)
        letters = perplexity(Counter(case.output for case in own).values() for own in cases)
        growth.append(Size(size, sum(map(len, chains)), letters, _rule_perplexity(chains)))
        if size in heuristic_sizes:
            heuristics.append(_rule_perplexity(_learn(cases, HEURISTIC_WIDTH)))
        progress(size / sum(sizes))
    return Complexity(
        growth,
        fit_power_law([(size.words, size.rules) for size in growth]),
        Counter(rule.width for chain in chains for rule in chain),
        sum(heuristics) / len(heuristics),
        heuristic_sizes,
    )


def _learn(cases: Iterable[list[Case]], widest: int) -> list[list[ContextRule]]:
    return [learn_chain(own, widest) for own in cases]


def _rule_perplexity(chains: list[list[ContextRule]]) -> float:
    return perplexity([rule.uses for rule in chain] for chain in chains)
