"""Chooses the pairs of neighbouring words that tell apart words which are typed alike."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping

from sinhala_g2p._native.transliteration import COSTS_PER_NAT, IMPOSSIBLE_COST

SMOOTHING = (
    1  # So much is added to how often a pair is seen, and to how often chance would give it.
)
MIN_RIVAL_SHARE = 0.01  # A word needs no context unless others have this share of its typing.


def choose_pairs(
    words: Counter[str],
    pairs: Mapping[tuple[str, str], int],
    outline_of: Callable[[str], str],
    count: int,
) -> dict[tuple[str, str], int]:
    """Return how much cheaper a word is after another, for the pairs where that matters most.

    The gain is their pointwise mutual information. Words with one outline are typed alike.
    """
    outlines = {word: outline_of(word) for word in words}
    outline_counts: dict[str, int] = defaultdict(int)
    for word, outline in outlines.items():
        outline_counts[outline] += words[word]
    rival_shares = {word: 1 - words[word] / outline_counts[each] for word, each in outlines.items()}
    first_counts: Counter[str] = Counter()
    second_counts: Counter[str] = Counter()
    for (first, second), seen in pairs.items():
        first_counts[first] += seen
        second_counts[second] += seen

    total = first_counts.total()
    ranked = []
    for (first, second), seen in pairs.items():
        rival_share = max(rival_shares.get(first, 0), rival_shares.get(second, 0))
        expected = first_counts[first] * second_counts[second] / total
        gain = math.log((seen + SMOOTHING) / (expected + SMOOTHING))
        if gain > 0 and rival_share > MIN_RIVAL_SHARE:
            ranked.append((seen * gain * rival_share, first, second, gain))
    ranked.sort(reverse=True)
    return {
        (first, second): min(round(gain * COSTS_PER_NAT), IMPOSSIBLE_COST)
        for _, first, second, gain in ranked[:count]
    }
