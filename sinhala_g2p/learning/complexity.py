"""Measures how regular a spelling is, after section 4 of Kominek and Black 2006.

Default & Refine is run on larger and larger samples of a lexicon. A regular spelling needs few and
narrow rules, whose number soon stops growing. A perplexity is the number of equally likely choices
that would be as hard to predict: of a letter's output, or of the rule that decides it.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.learning.default_refine import (
    LetterInstance,
    first_readings,
    instances_by_letter,
    learn_chain,
)
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.chains import ContextRule

# The samples, in words, and the widest rule that may be learned from them.
GROWTH_SIZES = (100, 250, 500, 1000, 2500, 5000, 10_000, 20_000, 40_000)
GROWTH_WIDTH = 9
# The heuristic perplexity is the mean rule perplexity of these samples, with narrower rules.
HEURISTIC_SIZES = (10_000, 20_000, 40_000)
HEURISTIC_WIDTH = 5

MIN_FITTED_POINTS = 4  # One more than a power law has parameters.
EXPONENT_GRID = np.arange(0.01, 1.5, 0.005)


class GrowthPoint(NamedTuple):
    """The measurements of the rules learned from a sample of one size."""

    words: int
    rules: int
    letter_perplexity: float
    rule_perplexity: float


class PowerLaw(NamedTuple):
    """The curve `rules = a * words ** b + c`."""

    a: float
    b: float
    c: float


class Complexity(NamedTuple):
    """The measures of one lexicon."""

    growth: list[GrowthPoint]  # Smallest sample first.
    fit: PowerLaw | None  # To the growth, unless that has too few points.
    widths: Counter[int]  # How many rules have each width, for the largest sample.
    heuristic: float  # The heuristic perplexity.
    heuristic_sizes: list[int]  # The samples that it is the mean of.

    @property
    def mean_width(self) -> float:
        return sum(width * count for width, count in self.widths.items()) / self.widths.total()


def perplexity(counts_by_letter: Iterable[Collection[int]]) -> float:
    """Return the mean of the letters' perplexities, weighted by how often each letter occurs.

    This is the paper's equation 1. Each letter comes with the counts of its outcomes.
    """
    weighted_sum = 0.0
    instance_count = 0
    for counts in counts_by_letter:
        total = sum(counts)
        entropy = -sum(count / total * math.log(count / total) for count in counts if count)
        weighted_sum += total * math.exp(entropy)
        instance_count += total
    return weighted_sum / instance_count


def fit_power_law(points: Sequence[tuple[int, int]]) -> PowerLaw | None:
    """Fit a power law to pairs of word and rule counts, or return None if they are too few.

    Each exponent of a grid is tried, with `a` and `c` found by least squares. The errors are
    relative, since the counts span orders of magnitude.
    """
    if len(points) < MIN_FITTED_POINTS:
        return None
    words, rules = np.array(points, float).T
    if rules.min() == rules.max():
        # Every exponent fits a flat line, so rounding errors would choose among them.
        return PowerLaw(0.0, 0.0, float(rules[0]))
    squared_errors = {}
    for b in EXPONENT_GRID:
        terms = np.stack([words**b, np.ones_like(words)], axis=1) / rules[:, None]
        (a, c), *_ = np.linalg.lstsq(terms, np.ones_like(rules), rcond=None)
        relative_errors = terms @ [a, c] - 1
        squared_errors[PowerLaw(float(a), float(b), float(c))] = float((relative_errors**2).sum())
    return min(squared_errors, key=lambda law: (squared_errors[law], law))


def measure_complexity(
    entries: Iterable[LexiconEntry], progress: Callable[[float], object]
) -> Complexity:
    """Measure a lexicon's complexity, and tell `progress` each further share that is done.

    A sample takes its words at equal steps through the alphabetical list.
    """
    lexicon = sorted(first_readings(entries))
    spellings = [entry.spelling for entry in lexicon]
    aligned_words = list(zip(spellings, align_entries(lexicon), strict=True))
    sizes = sorted({min(size, len(lexicon)) for size in GROWTH_SIZES})
    heuristic_sizes = sorted({min(size, len(lexicon)) for size in HEURISTIC_SIZES})

    growth = []
    heuristic_perplexities = []
    chains: list[list[ContextRule]] = []
    for size in sizes:
        sample = [aligned_words[index * len(lexicon) // size] for index in range(size)]
        letters = list(instances_by_letter(sample).values())
        chains = [learn_chain(instances, GROWTH_WIDTH) for instances in letters]
        rule_count = sum(map(len, chains))
        growth.append(
            GrowthPoint(size, rule_count, _letter_perplexity(letters), _rule_perplexity(chains))
        )
        if size in heuristic_sizes:
            narrow_chains = [learn_chain(instances, HEURISTIC_WIDTH) for instances in letters]
            heuristic_perplexities.append(_rule_perplexity(narrow_chains))
        progress(size / sum(sizes))

    return Complexity(
        growth=growth,
        fit=fit_power_law([(point.words, point.rules) for point in growth]),
        widths=Counter(rule.width for chain in chains for rule in chain),
        heuristic=sum(heuristic_perplexities) / len(heuristic_perplexities),
        heuristic_sizes=heuristic_sizes,
    )


def _letter_perplexity(letters: list[list[LetterInstance]]) -> float:
    return perplexity(
        Counter(instance.output for instance in instances).values() for instances in letters
    )


def _rule_perplexity(chains: list[list[ContextRule]]) -> float:
    return perplexity([rule.uses for rule in chain] for chain in chains)
