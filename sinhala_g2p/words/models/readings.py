"""Puts a word's readings in order, with the one that `phonemize` gives always first."""

from collections.abc import Iterable, Mapping


def paths_to_search(reading_limit: int) -> int:
    """Return how many paths to search for so many readings. Some paths will sound the same."""
    return 2 * reading_limit + 2


def merge_readings(
    best: str, paths: Iterable[tuple[str, float]], limit: int
) -> list[tuple[str, float]]:
    """Sum the probabilities of paths that sound the same, and rank the readings after `best`."""
    probabilities = {best: 0.0}
    for reading, probability in paths:
        probabilities[reading] = min(1.0, probabilities.get(reading, 0.0) + probability)
    return rank_after_first(probabilities, limit)


def rank_after_first(probabilities: Mapping[str, float], limit: int) -> list[tuple[str, float]]:
    """Return up to `limit` readings: the first as it stands, and then the likeliest of the rest.

    No later reading is given a higher probability than the first, and an empty one is left out.
    """
    best, *others = probabilities
    best_probability = probabilities[best]
    if limit == 1:
        return [(best, best_probability)]
    capped = {other: min(probabilities[other], best_probability) for other in others if other}
    ranked = sorted(capped, key=capped.__getitem__, reverse=True)
    return [(best, best_probability), *((other, capped[other]) for other in ranked)][:limit]
