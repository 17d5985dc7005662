"""Learn the models that read Latin letters, and write them to `languages/latin/`."""

import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from random import Random

from wordfreq import zipf_frequency

from sinhala_g2p.files.language_data import read_rows
from sinhala_g2p.learning.problem import problem_from_alignment
from sinhala_g2p.learning.training import Hyperparameters, oversample
from sinhala_g2p.learning.training_set import ContextWindow, build_training_set
from sinhala_g2p.learning.weighted_learner import train_model
from sinhala_g2p.phonemizer import Phonemizer
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.latin import FOLDER, MAX_ACRONYM_LENGTH
from sinhala_g2p.words.models.contexts import Phonemes, View
from sinhala_g2p.words.models.weighted import WeightedModel
from tools.latin_models.accent import Accent
from tools.latin_models.cmudict import find_acronyms, read_dictionary, select_words
from tools.latin_models.names import gather_names
from tools.latin_models.word_classifier import learn_word_classifier
from tools.public_data import read_public, read_sinhala_counts

MIN_ZIPF = 2.3  # Of an English word. On the Zipf scale, 3 is once in a million words.
MIN_OUTPUT_COUNT = 4  # What a letter says less often is not one of its choices.
HYPERPARAMETERS = Hyperparameters(epochs=8, learning_rate=0.5, l1=0.3, l2=0.1, min_weight=0.15)

# The features that each model keeps, in each round of pruning.
ORIGIN_PRUNING = (30_000, 12_000)
CAPITALS_PRUNING = (15_000, 7000)
NAMES_PRUNING = (40_000, 16_000)
ENGLISH_PRUNING = (200_000, 110_000)

INVENTED_ACRONYMS = {2: 3000, 3: 40_000, 4: 15_000, 5: 4000, 6: 1000, 7: 300}  # By their length.
INVENTED_ACRONYM_WEIGHT = 0.4
LISTED_ACRONYM_WEIGHT = 5.0

WeightedLexicon = dict[LexiconEntry, float]  # Each entry has its sample weight.


def english_zipf(word: str) -> float:
    """Return how common a word is in English, on the Zipf scale."""
    return float(zipf_frequency(word, "en"))


def gather_english(
    dictionary: Mapping[str, Phonemes], sinhala_counts: Mapping[str, int]
) -> WeightedLexicon:
    """Return the common English words in the Sri Lankan accent.

    A word's sample weight doubles with each tenfold rise in its frequency, within limits.
    """
    sinhala = Phonemizer("si")
    sinhala_words = (
        (sinhala.pronounce(word).phonemes, count) for word, count in sinhala_counts.items()
    )
    accent = Accent(read_rows(f"{FOLDER}/training/accent.tsv"), sinhala_words)
    american = list(select_words(dictionary, lambda word: english_zipf(word) >= MIN_ZIPF))
    lexicon = {}
    for entry in accent.convert(american):
        sample_weight = 2 ** (english_zipf(entry.spelling) - 3.5)
        lexicon[entry] = min(max(sample_weight, 0.3), 8.0)
    return lexicon


def learn_letter_to_sound(
    lexicon: WeightedLexicon, pruning_schedule: Sequence[int]
) -> WeightedModel:
    """Learn a model that sees only the letters, since further views would double its time."""
    problem = problem_from_alignment(list(lexicon), list(lexicon.values()), MIN_OUTPUT_COUNT)
    copies = oversample((word, word.sample_weight) for word in problem.words)
    letters = View({letter: letter for letter in problem.choices.options})
    problem = problem._replace(
        words=[word._replace(sample_weight=sample_weight) for word, sample_weight in copies],
        windows=[ContextWindow(letters, reach=7, max_width=8, min_count=1)],
        hyperparameters=HYPERPARAMETERS,
    )
    training_set = build_training_set(problem.words, problem.choices, problem.windows)
    return train_model("", problem, training_set, pruning_schedule)


def weights_by_spelling(lexicon: WeightedLexicon) -> dict[str, float]:
    """Return the summed sample weight of each spelling's entries."""
    totals: dict[str, float] = {}
    for entry, sample_weight in lexicon.items():
        totals[entry.spelling] = totals.get(entry.spelling, 0) + sample_weight
    return totals


def learn_origin(english: Mapping[str, float], names: Mapping[str, float]) -> WeightedModel:
    """Learn to tell a Sri Lankan name from an English word.

    A spelling that is common in English is not taught as a name. The commoner the name is, the
    commoner in English it has to be for that.
    """
    positives = {
        name: 2 * sample_weight
        for name, sample_weight in names.items()
        if english_zipf(name) < 2.5 + min(sample_weight, 1.7)
    }
    negatives = {word: english[word] for word in english if word not in positives}
    return learn_word_classifier(negatives, positives, ORIGIN_PRUNING)


def learn_capitals(words: Mapping[str, float], listed_acronyms: Iterable[str]) -> WeightedModel:
    """Learn to tell an acronym, which is spelt out, from a short word in capitals."""
    short_words = {
        word: min(sample_weight, 5) ** 2
        for word, sample_weight in words.items()
        if len(word) <= MAX_ACRONYM_LENGTH
    }
    acronyms = {
        acronym: INVENTED_ACRONYM_WEIGHT * count
        for acronym, count in _invent_acronyms(words).items()
    }
    acronyms |= dict.fromkeys(sorted(listed_acronyms), LISTED_ACRONYM_WEIGHT)
    return learn_word_classifier(short_words, acronyms, CAPITALS_PRUNING)


def _invent_acronyms(words: Mapping[str, float]) -> Counter[str]:
    """Return acronyms made of the initials of words that are drawn by their sample weights."""
    letter_count = sum(length * count for length, count in INVENTED_ACRONYMS.items())
    initials = [word[0] for word in words]
    letters = iter(Random(0).choices(initials, list(words.values()), k=letter_count))
    acronyms: Counter[str] = Counter()
    for length, count in INVENTED_ACRONYMS.items():
        acronyms.update("".join(islice(letters, length)) for _ in range(count))
    return acronyms


def write_model(name: str, model: WeightedModel) -> None:
    """Write a model uncompressed. The wheel compresses it, and unpacking would slow each load."""
    size = Path(FOLDER, f"{name}.model").write_bytes(model.to_bytes(compression=0))
    print(f"{name}.model: {size:,} bytes", file=sys.stderr)


def main() -> None:
    parser = ArgumentParser(prog="python -m tools.latin_models", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data")
    data = parser.parse_args().data
    word_counts = read_sinhala_counts(data)
    dictionary = read_dictionary(read_public(data / "en/cmudict.dict.xz").splitlines())
    english = gather_english(dictionary, word_counts)
    names = gather_names(data, word_counts)

    write_model("origin", learn_origin(weights_by_spelling(english), weights_by_spelling(names)))
    all_words = weights_by_spelling(names | english)
    write_model("capitals", learn_capitals(all_words, find_acronyms(dictionary)))
    write_model("names", learn_letter_to_sound(names, NAMES_PRUNING))
    write_model("english", learn_letter_to_sound(english, ENGLISH_PRUNING))


if __name__ == "__main__":
    main()
