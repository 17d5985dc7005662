"""Makes the student's training set: a transfer set of words, with the teacher's soft targets.

The transfer set has the lexicon's words, the listed words, casual spellings of those, and invented
words. Here a word is a string of the symbols of its units.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p._native.learning import UNKNOWN_TARGET
from sinhala_g2p.learning.distillation.loanwords import LoanwordMatcher
from sinhala_g2p.learning.distillation.teacher import predict_soft_targets
from sinhala_g2p.learning.distillation.vowel_features import VowelFeatureExtractor
from sinhala_g2p.learning.language_problem import UnitInventory
from sinhala_g2p.learning.problem import TrainingProblem
from sinhala_g2p.learning.training import Hyperparameters, ProgressCallback
from sinhala_g2p.learning.training_lexicon import MAX_WORD_LENGTH
from sinhala_g2p.learning.training_set import (
    UNKNOWN_CHOICE,
    TrainingSet,
    TrainingWord,
    build_training_set,
)

# The student sees so many words that it can do with one view and few contexts, and so is fast.
HYPERPARAMETERS = Hyperparameters(epochs=8, learning_rate=0.45, l1=0.4, l2=0.1, min_weight=0.1)
PRUNING_SCHEDULE = (80_000, 45_000, 24_000)  # The features that it keeps in each round.

MAX_UNLABELLED_LENGTH = 29  # In units.
MAX_LISTED_WORDS = 200_000
CASUAL_RARITY = 10  # A casual spelling is taken to be so many times rarer than the full one.
INVENTED_WORDS_PER_ENTRY = 5
MARKOV_ORDER = 3  # An invented word's next unit depends on so many before it.

# Sample weights.
INVENTED_WORD_WEIGHT = 1.0
MIN_LEXICON_WORD_WEIGHT = 2
MAX_WEIGHTED_COUNT = 1000
COUNT_EXPONENT = 0.4

# The soft targets are sharpened. The student has few weights, and should spend them on getting the
# best choice right rather than on copying the teacher's uncertainty.
INVERSE_TEMPERATURE = 2
# The lexicon's share in the targets of its own words. It is small, because where the lexicon is far
# from the teacher, the error is nearly always the lexicon's.
HARD_TARGET_SHARE = 0.2


def prepare_student(
    problem: TrainingProblem,
    inventory: UnitInventory,
    word_counts: Mapping[str, int],
    english_pronunciations: Iterable[Sequence[str]],
    progress: ProgressCallback,
) -> tuple[TrainingProblem, TrainingSet]:
    """Train a teacher on a problem, and return the student's problem and training set."""
    lexicon_words = [inventory.alphabet.encode(word.units) for word in problem.words]
    counts = Counter(dict.fromkeys(lexicon_words, 1))
    for letters, count in word_counts.items():
        if 0 < len(letters) <= MAX_WORD_LENGTH:  # Indexing a word's prefixes is quadratic.
            counts[inventory.encode_units(letters)] += count
    unlabelled = _unlabelled_words(lexicon_words, counts, inventory)

    loanwords = LoanwordMatcher(english_pronunciations, inventory.loanword_table)
    extractor = VowelFeatureExtractor(counts, inventory, loanwords)
    soft_targets = predict_soft_targets(problem, inventory, extractor, unlabelled, progress)

    labelled = []
    for word, symbols in zip(problem.words, lexicon_words, strict=True):
        factor = max(MIN_LEXICON_WORD_WEIGHT, _sample_weight(counts[symbols]))
        labelled.append(word._replace(sample_weight=word.sample_weight * factor))
    student = problem._replace(
        windows=inventory.read_windows("student"),
        words=labelled + unlabelled,
        hyperparameters=HYPERPARAMETERS,
    )
    training_set = build_training_set(student.words, student.choices, student.windows)
    targets = _mix_targets(soft_targets, training_set.targets)
    return student, training_set._replace(targets=targets)


def _unlabelled_words(
    lexicon_words: Sequence[str], counts: Counter[str], inventory: UnitInventory
) -> list[TrainingWord]:
    """Return the words of the transfer set that the lexicon lacks, with their sample weights."""
    invented = _invent_words(lexicon_words, INVENTED_WORDS_PER_ENTRY * len(lexicon_words))
    sample_weights = dict.fromkeys(invented, INVENTED_WORD_WEIGHT)
    commonest = counts.most_common(MAX_LISTED_WORDS)
    for word, count in commonest:
        sample_weights[_casual_spelling(word, inventory)] = _sample_weight(count // CASUAL_RARITY)
    for word, count in commonest:  # A listed word's own count wins.
        sample_weights[word] = _sample_weight(count)

    labelled = set(lexicon_words)
    return [
        TrainingWord(inventory.alphabet.decode(word), [UNKNOWN_CHOICE] * len(word), sample_weight)
        for word, sample_weight in sample_weights.items()
        if 0 < len(word) <= MAX_UNLABELLED_LENGTH and word not in labelled
    ]


def _sample_weight(count: int) -> float:
    """Return a word's sample weight. A common word matters more, and is less often misspelt."""
    return float(min(count + 1, MAX_WEIGHTED_COUNT) ** COUNT_EXPONENT / 2)


def _casual_spelling(word: str, inventory: UnitInventory) -> str:
    """Return a word with its last long vowel left unwritten, unless that is its first syllable."""
    head, long_vowel, rest = word.rpartition(inventory.alphabet.encode([inventory.long_vowel]))
    if not long_vowel or len(head) <= 1:
        return word
    return head + inventory.alphabet.encode([inventory.unwritten_vowel]) + rest


def _invent_words(words: Sequence[str], count: int) -> Iterator[str]:
    """Yield plausible words, drawn from a Markov chain over the units of these words."""
    boundary = "\0"
    start = boundary * MARKOV_ORDER
    successors = defaultdict(list)
    for word in words:
        padded = start + word + boundary
        for position in range(MARKOV_ORDER, len(padded)):
            successors[padded[position - MARKOV_ORDER : position]].append(padded[position])

    # Python promises that the numbers of `random` will never change, but not those of `choice`.
    uniform = random.Random(0).random
    for _ in range(count):
        word = start
        while True:
            candidates = successors[word[-MARKOV_ORDER:]]
            unit = candidates[int(uniform() * len(candidates))]
            if unit == boundary:
                break
            word += unit
        yield word.removeprefix(start)


def _mix_targets(
    soft_targets: NDArray[np.float32], hard_targets: NDArray[np.float32]
) -> NDArray[np.float32]:
    """Sharpen the teacher's targets, and move them toward the lexicon's wherever it has any."""
    targets = soft_targets ** np.float32(INVERSE_TEMPERATURE)
    targets /= targets.sum(axis=1, keepdims=True)
    is_labelled = hard_targets[:, 0] != UNKNOWN_TARGET
    targets[is_labelled] += HARD_TARGET_SHARE * (hard_targets[is_labelled] - targets[is_labelled])
    return targets
