"""Finds which phonemes each letter of a lexicon stands for."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np

from sinhala_g2p._native.learning import align
from sinhala_g2p.learning.examples import MOST_PER_LETTER
from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.words.models.contexts import Output

ROUNDS = 12
# What a letter's taking so many phonemes is worth before anything is known.
PRIOR = (0.2, 1.0, 0.02, *[0.001] * (MOST_PER_LETTER - 2))
ALIKE = 20  # How much likelier a letter is to stand for the phoneme that is written as it is.

# In a language's choices, this stands for the first half of a long consonant.
DOUBLING = "+"


def align_entries(
    entries: Sequence[LexiconEntry], known: Mapping[tuple[str, Output], int] | None = None
) -> list[list[Output]]:
    """Each letter's phonemes, by expectation maximisation. `known` counts earlier pairs."""
    letters: dict[str, int] = {}
    numbers: dict[Output, int] = {}
    rows = []
    for word, phonemes in entries:
        most = max(2, -(-len(phonemes) // len(word)))
        for end in range(len(phonemes) + 1):
            sizes = range(min(most, end) + 1)
            row = [numbers.setdefault(phonemes[end - size : end], len(numbers)) for size in sizes]
            rows += row + [-1] * (len(PRIOR) - len(row))
    lattices = (
        np.fromiter(accumulate((len(e.spelling) for e in entries), initial=0), np.int64),
        np.array(
            [letters.setdefault(c, len(letters)) for e in entries for c in e.spelling], np.int32
        ),
        np.fromiter(accumulate((len(e.phonemes) + 1 for e in entries), initial=0), np.int64),
        np.array(rows, np.int32).reshape(-1, len(PRIOR)),
    )

    by_size = np.array([PRIOR[len(output)] for output in numbers])
    prior = np.tile(by_size, (len(letters), 1))
    for output, number in numbers.items():
        if len(output) == 1 and output[0][0] in letters:
            prior[letters[output[0][0]], number] *= ALIKE
    earlier = prior * 0.01
    for (letter, output), count in (known or {}).items():
        if letter in letters and output in numbers:
            earlier[letters[letter], numbers[output]] += count

    counts = earlier.copy()
    for _ in range(ROUNDS):
        weights, counts = counts / counts.sum(1, keepdims=True) * by_size**0.25, earlier.copy()
        align(*lattices, weights, counts)
    # The floor keeps a long word of unheard-of pairs from having no path at all.
    taken = iter(align(*lattices, np.maximum(weights, 1e-9) ** 0.25).tolist())

    aligned = []
    for word, phonemes in entries:
        ends = list(accumulate((next(taken) for _ in word), initial=0))
        aligned.append([phonemes[start:end] for start, end in pairwise(ends)])
    return aligned


def match_choices(options: Sequence[Sequence[Output]], phonemes: Output) -> list[int]:
    """Which of its options each unit has in these phonemes, or -1 where the lexicon has none.

    A unit that strays may stand for up to two phonemes, and as few units stray as can.
    """
    paths: dict[int, tuple[int, tuple[int, ...]]] = {0: (0, ())}
    for outputs in options:
        longer: dict[int, tuple[int, tuple[int, ...]]] = {}
        cheapest = min(paths.values())[0]
        for at, (cost, chosen) in paths.items():
            if cost > cheapest + 25:
                continue
            steps = [(size, 10 + (len(outputs) > 1) + (size != 1), -1) for size in range(3)]
            for choice, output in enumerate(outputs):
                said = phonemes[at : at + len(output)]
                is_long = output == (DOUBLING,) and said == phonemes[at + 1 : at + 2] != ()
                if said == output or is_long:
                    steps.append((len(output), 0, choice))
            for size, price, choice in steps:
                path = cost + price, (*chosen, choice)
                if at + size <= len(phonemes) and path < longer.get(at + size, (10**9, ())):
                    longer[at + size] = path
        paths = longer
    return list(paths[len(phonemes)][1]) if len(phonemes) in paths else [-1] * len(options)
