"""Makes the backoff n-gram model of the units within a word, which `ngrams.pxi` describes.

An n-gram that starts at a word's edge counts each use of its words, since it is to say how common
they are. Any other is only reached by a word that is new, so it counts each distinct word once.
The counts are smoothed by interpolated power-law discounting, in which a larger count gives up
more. The model is then pruned to its size by Seymore and Rosenfeld's weighted difference, which
keeps the n-grams that save the most cost.
"""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import accumulate

from sinhala_g2p._native.transliteration import NODE_FIELD_BITS
from tools.typing_models.channel import as_cost
from tools.typing_models.units import WORD_EDGE

MAX_ORDER = 7  # Of the n-grams that start inside a word.
# A count loses this much, times a power of itself, to the n-grams that have not been seen.
DISCOUNT = 0.9
DISCOUNT_EXPONENT = 0.45
# What a listed word counts for, inside a word and at its start.
LISTED_WEIGHT = 3
LISTED_START_WEIGHT = 10


def make_ngrams(
    counts: Mapping[str, float], listed: Iterable[str], unit_count: int, node_count: int
) -> bytes:
    """Return the packed model of some words, which are strings of units, with so many nodes.

    The `listed` words give only statistics of their letters, and are not themselves stored.
    """
    ngram_counts = _count_ngrams(counts, unit_count)
    _add_short_ngrams(ngram_counts, listed)
    probability, gains = _smooth(ngram_counts)
    kept = _prune(gains, node_count)
    return _pack({ngram: probability(ngram) for ngram in _breadth_first(kept, probability)})


def _count_ngrams(counts: Mapping[str, float], unit_count: int) -> dict[str, float]:
    ngram_counts: dict[str, float] = defaultdict(float)
    for number in range(unit_count):
        ngram_counts[chr(number)] = 1
    for word, count in counts.items():
        edged = WORD_EDGE + word + WORD_EDGE
        for end in range(2, len(edged) + 1):
            ngram_counts[edged[:end]] += count
            for start in range(max(1, end - MAX_ORDER), end):
                ngram_counts[edged[start:end]] += 1
    return ngram_counts


def _add_short_ngrams(ngram_counts: dict[str, float], words: Iterable[str]) -> None:
    """Count the short n-grams of some distinct words, but never a whole word or one's own start."""
    found = Counter(
        edged[start:end]
        for edged in (WORD_EDGE + word + WORD_EDGE for word in words)
        for end in range(2, len(edged) + 1)
        for start in range(max(0, end - MAX_ORDER), end)
    )
    for ngram, count in found.items():
        if len(ngram) == 1 or ngram[0] != WORD_EDGE:
            ngram_counts[ngram] += count * LISTED_WEIGHT
        elif count > 1:
            ngram_counts[ngram] += count * LISTED_START_WEIGHT


def _smooth(counts: Mapping[str, float]) -> tuple[Callable[[str], float], dict[str, float]]:
    """Return each n-gram's probability, and the cost that it saves over backing off."""
    totals: dict[str, float] = defaultdict(float)
    discounts: dict[str, float] = defaultdict(float)
    for ngram, count in counts.items():
        totals[ngram[:-1]] += count
        discounts[ngram[:-1]] += _discount(count)

    @cache
    def probability(ngram: str) -> float:
        context = ngram[:-1]
        if not context:
            return counts[ngram] / totals[context]
        own = max(counts[ngram] - _discount(counts[ngram]), 0)
        return (own + discounts[context] * probability(_shortened(ngram))) / totals[context]

    gains = {}
    for ngram, count in counts.items():
        if len(ngram) == 1:
            gains[ngram] = math.inf
        elif count > 1:
            ratio = probability(ngram) / probability(_shortened(ngram))
            gains[ngram] = (count - _discount(count)) * math.log(ratio)
    return probability, gains


def _discount(count: float) -> float:
    return DISCOUNT * math.pow(count, DISCOUNT_EXPONENT)


def _shortened(ngram: str) -> str:
    return ngram[1:][-MAX_ORDER:]


def _prune(gains: Mapping[str, float], node_count: int) -> set[str]:
    """Return the best n-grams with all their prefixes."""
    kept = {""}
    for ngram in sorted(gains, key=gains.__getitem__, reverse=True):
        missing = []
        while ngram not in kept:
            missing.append(ngram)
            ngram = ngram[:-1]
        if len(kept) + len(missing) >= node_count:
            break
        kept.update(missing)
    return kept - {""}


def _breadth_first(ngrams: set[str], probability: Callable[[str], float]) -> list[str]:
    """Return the n-grams in the order of their nodes."""
    children: dict[str, list[str]] = defaultdict(list)
    for ngram in sorted(ngrams, key=lambda each: (each != WORD_EDGE, -probability(each), each)):
        children[ngram[:-1]].append(ngram)
    ordered = children[""].copy()
    for ngram in ordered:  # The list grows as it is walked.
        ordered += children.get(ngram, [])
    return ordered


def _pack(probabilities: Mapping[str, float]) -> bytes:
    """Return the nodes of some n-grams, with backoff weights that make each context sum to 1."""
    ngrams = ["", *probabilities]
    indexes = {ngram: index for index, ngram in enumerate(ngrams)}
    children: dict[str, list[str]] = defaultdict(list)
    for ngram in probabilities:
        children[ngram[:-1]].append(ngram[-1])

    links = {"": ""}
    weights = {"": 1.0}

    def probability(context: str, unit: str) -> float:
        if context + unit in probabilities:
            return probabilities[context + unit]
        return weights[context] * probability(links[context], unit)

    for ngram in probabilities:
        link = ngram[1:]
        while link not in children:
            link = link[1:]
        links[ngram] = link
        units = children.get(ngram, [])
        left_here = 1 - sum(probabilities[ngram + unit] for unit in units)
        left_below = 1 - sum(probability(link, unit) for unit in units)
        weights[ngram] = min(1.0, max(left_here, 1e-9) / max(left_below, 1e-9))

    shifts = list(accumulate(NODE_FIELD_BITS[:-1], initial=0))
    first_children = accumulate((len(children.get(ngram, [])) for ngram in ngrams), initial=1)
    nodes = array("Q")
    for ngram, first_child in zip([*ngrams, ""], first_children, strict=True):
        fields = (
            ord(ngram[-1:] or WORD_EDGE),
            as_cost(probabilities.get(ngram, 1)),
            as_cost(weights[ngram]),
            indexes[links[ngram]],
            first_child,
        )
        nodes.append(sum(field << shift for field, shift in zip(fields, shifts, strict=True)))
    return nodes.tobytes()
