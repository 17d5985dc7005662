"""Finds which of its allowed choices each unit of a word has in a lexicon's phonemes.

It is a beam search for the cheapest path. A unit that says one of its choices costs nothing. Where
the lexicon has something that the choices do not allow, a unit is a mismatch: it takes up to two
phonemes at a cost, and its choice is unknown, so that nothing is learned from it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p.learning.training_set import UNKNOWN_CHOICE
from sinhala_g2p.words.models.contexts import Phonemes

DOUBLING = "+"  # In a language's choices, this stands for the first half of a long consonant.
MISMATCH_COST = 10
MAX_MISMATCH_LENGTH = 2  # In phonemes.
BEAM_WIDTH = 25  # A path that costs so much more than the cheapest is given up.


class _Path(NamedTuple):
    """The choices of the units so far. Paths compare by cost, and then by their choices."""

    cost: int
    choices: tuple[int, ...]


def match_choices(unit_outputs: Sequence[Sequence[Phonemes]], phonemes: Phonemes) -> list[int]:
    """Return the index of the output that each unit says in these phonemes, or UNKNOWN_CHOICE."""
    paths = {0: _Path(0, ())}  # The cheapest path, by how many phonemes it has said.
    for outputs in unit_outputs:
        max_cost = min(paths.values()).cost + BEAM_WIDTH
        extended: dict[int, _Path] = {}
        for position, path in paths.items():
            if path.cost > max_cost:
                continue
            for end, choice, step_cost in _steps(outputs, phonemes, position):
                cost = path.cost + step_cost
                rival = extended.get(end)
                if rival is None or cost <= rival.cost:
                    longer = _Path(cost, (*path.choices, choice))
                    extended[end] = longer if rival is None else min(longer, rival)
        paths = extended
    if len(phonemes) not in paths:
        return [UNKNOWN_CHOICE] * len(unit_outputs)
    return list(paths[len(phonemes)].choices)


def _steps(
    outputs: Sequence[Phonemes], phonemes: Phonemes, position: int
) -> Iterator[tuple[int, int, int]]:
    """Yield each way for a unit to go on from a position: where it ends, its choice, its cost."""
    for end in range(position, min(position + MAX_MISMATCH_LENGTH, len(phonemes)) + 1):
        # Of mismatches that tie, prefer a unit that has nothing to decide and says one phoneme.
        cost = MISMATCH_COST
        if len(outputs) > 1:
            cost += 1
        if end != position + 1:
            cost += 1
        yield end, UNKNOWN_CHOICE, cost
    for choice, output in enumerate(outputs):
        end = position + len(output)
        is_doubling = output == (DOUBLING,) and _is_doubled(phonemes, position)
        if is_doubling or phonemes[position:end] == output:
            yield end, choice, 0


def _is_doubled(phonemes: Phonemes, position: int) -> bool:
    return position + 1 < len(phonemes) and phonemes[position] == phonemes[position + 1]
