"""Finds which phonemes each letter of a lexicon says, by expectation maximisation (EM).

The alignment is monotonic and one-to-many: each letter has an output of zero or more phonemes, as
in `b o x e d` → `b | ɒ | k s | | t`. The model is a weight for each letter and output. Each
iteration counts how often a letter is expected to say each output under the present weights, and
makes new weights of the counts. The extension does the dynamic programming, in `aligner.pxi`.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, islice, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p._native.learning import NO_OUTPUT, Aligner
from sinhala_g2p.learning.training_lexicon import MAX_PHONEMES_PER_LETTER
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.contexts import Phonemes

ITERATIONS = 12
# The prior weight of an output, by how many phonemes it has.
LENGTH_PRIOR = (0.2, 1.0, 0.02, *[0.001] * (MAX_PHONEMES_PER_LETTER - 2))
LENGTH_PRIOR_EXPONENT = 0.25  # Every iteration applies that prior again, weakened by this power.
SAME_SYMBOL_BONUS = 20  # How much likelier a letter is to say the phoneme that is written as it is.
PRIOR_STRENGTH = 0.01  # A prior weight of 1 is worth so many observations.
# For the best path, weights get a floor and are raised to a power. That keeps a long word of
# unknown pairs from underflowing, and so from having no path at all.
MIN_WEIGHT = 1e-9
BEST_PATH_EXPONENT = 0.25

PairCounts = Mapping[tuple[str, Phonemes], int]  # How often a letter has said an output.


class EncodedLexicon(NamedTuple):
    """A lexicon as arrays of IDs, with its words one after another.

    A position is a gap before, between or after a word's phonemes.
    """

    letter_starts: NDArray[np.int64]  # [word]: its first index in `letter_ids`; then the end
    letter_ids: NDArray[np.int32]
    position_starts: NDArray[np.int64]  # [word]: its first row in `output_ids`; then the end
    output_ids: NDArray[np.int32]  # [position, k]: the k phonemes that end there, or NO_OUTPUT
    id_by_letter: dict[str, int]
    id_by_output: dict[Phonemes, int]


def align_entries(
    entries: Sequence[LexiconEntry], known_pairs: PairCounts | None = None
) -> list[list[Phonemes]]:
    """Return the output of each letter of each entry.

    `known_pairs` has the counts from earlier alignments, so that one new word can be aligned alone.
    """
    lexicon = _encode(entries)
    aligner = Aligner(lexicon)
    length_priors = np.array([LENGTH_PRIOR[len(output)] for output in lexicon.id_by_output])
    prior_counts = _prior_counts(lexicon, length_priors, known_pairs or {})

    counts = prior_counts
    for _ in range(ITERATIONS):
        weights = counts / counts.sum(axis=1, keepdims=True) * length_priors**LENGTH_PRIOR_EXPONENT
        counts = prior_counts.copy()
        aligner.add_expected_counts(weights, counts)

    flattened_weights = np.maximum(weights, MIN_WEIGHT) ** BEST_PATH_EXPONENT
    output_lengths = iter(aligner.best_output_lengths(flattened_weights).tolist())
    alignments = []
    for word, phonemes in entries:
        ends = accumulate(islice(output_lengths, len(word)), initial=0)
        alignments.append([phonemes[start:end] for start, end in pairwise(ends)])
    return alignments


def _encode(entries: Sequence[LexiconEntry]) -> EncodedLexicon:
    """Give an ID to every letter, and to every run of phonemes that one letter could say."""
    id_by_letter: dict[str, int] = {}
    id_by_output: dict[Phonemes, int] = {}
    letter_ids = []
    output_ids = []
    letter_starts = [0]
    position_starts = [0]
    for word, phonemes in entries:
        letter_ids += [id_by_letter.setdefault(letter, len(id_by_letter)) for letter in word]
        # A letter says at most two phonemes, unless the word cannot be aligned without more.
        max_length = max(2, math.ceil(len(phonemes) / len(word)))
        for end in range(len(phonemes) + 1):
            row = [NO_OUTPUT] * len(LENGTH_PRIOR)
            for length in range(min(max_length, end) + 1):
                output = phonemes[end - length : end]
                row[length] = id_by_output.setdefault(output, len(id_by_output))
            output_ids += row
        letter_starts.append(len(letter_ids))
        position_starts.append(position_starts[-1] + len(phonemes) + 1)
    return EncodedLexicon(
        letter_starts=np.array(letter_starts, np.int64),
        letter_ids=np.array(letter_ids, np.int32),
        position_starts=np.array(position_starts, np.int64),
        output_ids=np.array(output_ids, np.int32).reshape(-1, len(LENGTH_PRIOR)),
        id_by_letter=id_by_letter,
        id_by_output=id_by_output,
    )


def _prior_counts(
    lexicon: EncodedLexicon, length_priors: NDArray[np.float64], known_pairs: PairCounts
) -> NDArray[np.float64]:
    """Return the pseudo-count of each letter and output, which every iteration starts from."""
    id_by_letter, id_by_output = lexicon.id_by_letter, lexicon.id_by_output
    counts = np.tile(length_priors, (len(id_by_letter), 1))
    for output, output_id in id_by_output.items():
        if len(output) == 1:
            [phoneme] = output
            if phoneme[0] in id_by_letter:
                counts[id_by_letter[phoneme[0]], output_id] *= SAME_SYMBOL_BONUS
    counts *= PRIOR_STRENGTH
    for (letter, output), count in known_pairs.items():
        if letter in id_by_letter and output in id_by_output:
            counts[id_by_letter[letter], id_by_output[output]] += count
    return counts
