"""States what the weighted learner is to learn: the units, their choices, and the features.

For any language, `problem_from_alignment` finds all of that in the lexicon itself. A language whose
folder says what can vary gets a narrower problem, from `language_problem`.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.learning.training import Hyperparameters
from sinhala_g2p.learning.training_set import UNKNOWN_CHOICE, ContextWindow, TrainingWord
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.ipa import is_vowel
from sinhala_g2p.words.models.contexts import Choices, Phonemes, View

MAX_CHOICES = 40  # For one letter.
MIN_FILTERED_INSTANCES = 200  # A letter that occurs less often keeps its rare outputs.
DEFAULT_HYPERPARAMETERS = Hyperparameters(
    epochs=8, learning_rate=0.1, l1=0.05, l2=0.1, min_weight=0.01
)


class TrainingProblem(NamedTuple):
    """All that is needed to train a weighted model."""

    rule_files: dict[str, str]  # By name, the text of any rules that run before and after the CRF.
    choices: Choices
    windows: list[ContextWindow]
    words: list[TrainingWord]
    hyperparameters: Hyperparameters


def equal_word_weights(entries: Sequence[LexiconEntry]) -> list[float]:
    """Return the entries' sample weights, such that the readings of each word weigh 1 in all."""
    reading_counts = Counter(entry.spelling for entry in entries)
    return [1 / reading_counts[entry.spelling] for entry in entries]


def problem_from_alignment(
    entries: Sequence[LexiconEntry], sample_weights: Sequence[float], min_output_count: int = 2
) -> TrainingProblem:
    """Return the problem in which each letter is a unit, and chooses among its aligned outputs."""
    alignments = align_entries(entries)
    output_counts: dict[str, Counter[Phonemes]] = defaultdict(Counter)
    for entry, outputs in zip(entries, alignments, strict=True):
        for letter, output in zip(entry.spelling, outputs, strict=True):
            output_counts[letter][output] += 1
    outputs_by_letter = {
        letter: _common_outputs(output_counts[letter], min_output_count)
        for letter in sorted(output_counts)
    }

    choice_indexes = {
        (letter, output): index
        for letter, outputs in outputs_by_letter.items()
        for index, output in enumerate(outputs)
    }
    words = []
    for entry, outputs, sample_weight in zip(entries, alignments, sample_weights, strict=True):
        pairs = zip(entry.spelling, outputs, strict=True)
        gold_choices = [choice_indexes.get(pair, UNKNOWN_CHOICE) for pair in pairs]
        words.append(TrainingWord(entry.spelling, gold_choices, sample_weight))

    vowels = {letter for letter, outputs in outputs_by_letter.items() if _is_vowel_letter(outputs)}
    windows = _default_windows(outputs_by_letter.keys(), vowels)
    return TrainingProblem({}, Choices(outputs_by_letter), windows, words, DEFAULT_HYPERPARAMETERS)


def _common_outputs(counts: Counter[Phonemes], min_count: int) -> list[Phonemes]:
    """Return a letter's choices, commonest first. Rare outputs are mostly errors of alignment."""
    outputs = [output for output, _ in counts.most_common(MAX_CHOICES)]
    if counts.total() < MIN_FILTERED_INSTANCES:
        return outputs
    return [output for output in outputs if counts[output] >= min_count] or outputs[:1]


def _is_vowel_letter(outputs: Sequence[Phonemes]) -> bool:
    """Return whether a letter's commonest output, other than silence, starts with a vowel."""
    for output in outputs:
        if output:
            return is_vowel(output[0])
    return False


def _default_windows(letters: Collection[str], vowels: set[str]) -> list[ContextWindow]:
    """Return the features for any language. The coarser a view is, the further it can see."""
    plain = {letter: letter for letter in letters}
    merged_vowels = {letter: "V" for letter in letters if letter in vowels}
    merged_consonants = {letter: "C" for letter in letters if letter not in vowels}
    only_vowels = {letter: letter for letter in sorted(vowels)}
    skeleton = plain | merged_vowels | merged_consonants
    return [
        ContextWindow(View(plain), reach=5, max_width=7, min_count=1),
        ContextWindow(View(skeleton), reach=8, max_width=11, min_count=2),
        ContextWindow(View(plain | merged_consonants), reach=5, max_width=7, min_count=2),
        ContextWindow(View(plain | merged_vowels), reach=4, max_width=6, min_count=2),
        ContextWindow(View(only_vowels), reach=4, max_width=5, min_count=2),
    ]
