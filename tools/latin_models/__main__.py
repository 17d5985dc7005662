"""Learn the models that read Latin letters, and write them to `languages/latin/`."""

import math
import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from random import Random

from wordfreq import zipf_frequency

from sinhala_g2p.files.language_data import read_rows
from sinhala_g2p.learning.features import Window, lay_out
from sinhala_g2p.learning.fitting import Training, repeat_important
from sinhala_g2p.learning.tasks import open_task
from sinhala_g2p.learning.weighting import fit_model
from sinhala_g2p.learning.wordlists import read_public
from sinhala_g2p.phonemizer import Phonemizer
from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.words.latin import FOLDER, MAX_ACRONYM_LENGTH
from sinhala_g2p.words.models.contexts import Output
from sinhala_g2p.words.models.weighted import WeightedModel
from tools.latin_models.accent import Accent
from tools.latin_models.choosers import learn_chooser
from tools.latin_models.english import choose_words, find_spelt, read_dictionary
from tools.latin_models.names import Romanizer, count_names, from_tamil, is_borrowed

RAREST = 2.3  # On the Zipf scale, where 3 is once in a million words.
FEWEST_USES = 40  # Of a Sinhala word that is no name.
DRAWS = 4  # The spellings that are made of each name.
RARE_OUTPUT = 3  # What a letter says no more often than this is left out.
TRAINING = Training(epochs=8, rate=0.5, l1=0.3, l2=0.1, smallest=0.15)

Weighted = dict[LexiconEntry, float]


def zipf(word: str) -> float:
    return float(zipf_frequency(word, "en"))


def importance_of(word: str) -> float:
    return min(max(2 ** (zipf(word) - 3.5), 0.3), 8.0)


def gather_names(data: Path, counts: Mapping[str, int]) -> Weighted:
    """Places as people have written them, and names and common words as they might."""
    romanizer = Romanizer(read_rows(f"{FOLDER}/training/romanisation.tsv"))
    sinhala, tamil = Phonemizer("si"), Phonemizer("ta")
    heard: dict[Output, float] = {}
    for word, count in counts.items():
        if count >= FEWEST_USES:
            heard[sinhala.pronounce(word).phonemes] = min(0.03 * math.sqrt(count), 3.0)
    for name, count in count_names(read_public(data / "ta/news.txt.xz")).items():
        heard[from_tamil(tamil.pronounce(name).phonemes)] = 0.5 + 0.3 * math.log(count)
    for name, count in count_names(read_public(data / "si/news.txt.xz")).items():
        heard[sinhala.pronounce(name).phonemes] = 0.7 + 0.5 * math.log(count)
    places = []
    for latin, written, _ in read_rows(str(data / "places.tsv")):
        for entry in romanizer.pair(
            latin, [sinhala.pronounce(w).phonemes for w in written.split()]
        ):
            places.append((entry, 0.7 + 0.3 * math.log(1 + counts.get(written, 0))))
    heard |= {entry.phonemes: weight / 2 for entry, weight in places}

    names: Weighted = {}
    for phonemes, weight in heard.items():
        for spelling, times in romanizer.spellings(phonemes, DRAWS).items():
            if spelling.isascii() and spelling[2:] and not is_borrowed(phonemes):
                names[LexiconEntry(spelling, phonemes)] = weight * times / DRAWS
    return names | {entry: names.get(entry, 0) + weight for entry, weight in places}


def learn_reading(words: Weighted, sizes: tuple[int, ...]) -> WeightedModel:
    """It looks only at the letters, since the views of their classes would double its time."""
    task = open_task(list(words), list(words.values()), RARE_OUTPUT)
    repeated = repeat_important((sample, sample.importance) for sample in task.samples)
    samples = [sample._replace(importance=weight) for sample, weight in repeated]
    task = task._replace(windows=[Window(task.windows[0].view, 7, 8, 1)], training=TRAINING)
    data = lay_out(samples, task.choices, task.windows, len(samples))
    return fit_model("", task, data, sizes, lambda share: None)


def by_spelling(words: Weighted) -> dict[str, float]:
    totals: dict[str, float] = {}
    for (spelling, _), weight in words.items():
        totals[spelling] = totals.get(spelling, 0) + weight
    return totals


def learn_origin(english: Mapping[str, float], names: Mapping[str, float]) -> WeightedModel:
    """A spelling that is both is English, unless it is a name that is rare in English."""
    ours = {
        name: 2 * weight for name, weight in names.items() if zipf(name) < 2.5 + min(weight, 1.7)
    }
    return learn_chooser({w: english[w] for w in english if w not in ours}, ours, (30_000, 12_000))


def learn_capitals(words: Mapping[str, float], spelt: Iterable[str]) -> WeightedModel:
    """Besides those that the dictionary spells, acronyms are made of the initials of its words."""
    random, initials = Random(0), [word[0] for word in words]
    short = {word: min(words[word], 5) ** 2 for word in words if len(word) <= MAX_ACRONYM_LENGTH}
    acronyms: Counter[str] = Counter()
    letters = iter(random.choices(initials, list(words.values()), k=1_000_000))
    for length, count in ((2, 3000), (3, 40_000), (4, 15_000), (5, 4000), (6, 1000), (7, 300)):
        acronyms.update("".join(next(letters) for _ in range(length)) for _ in range(count))
    made = {acronym: 0.4 * count for acronym, count in acronyms.items()}
    return learn_chooser(short, made | dict.fromkeys(sorted(spelt), 5.0), (15_000, 7000))


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data")
    data = parser.parse_args().data
    counts = {word: int(n) for word, n in read_rows(str(data / "si/word-counts.tsv"))}
    dictionary = read_dictionary(read_public(data / "en/cmudict.dict.xz").splitlines())
    sinhala = Phonemizer("si")
    accent = Accent(
        read_rows(f"{FOLDER}/training/accent.tsv"),
        ((sinhala.pronounce(word).phonemes, count) for word, count in counts.items()),
    )
    american = choose_words(dictionary, lambda word: zipf(word) >= RAREST)
    english = {e: importance_of(e.spelling) for e in accent.convert(list(american))}
    names = gather_names(data, counts)
    learners: dict[str, Callable[[], WeightedModel]] = {
        "origin": lambda: learn_origin(by_spelling(english), by_spelling(names)),
        "capitals": lambda: learn_capitals(by_spelling(names | english), find_spelt(dictionary)),
        "names": lambda: learn_reading(names, (40_000, 16_000)),
        "english": lambda: learn_reading(english, (200_000, 110_000)),
    }
    for name, learn in learners.items():
        # The wheel compresses them anyway, and unpacking would take half the time of loading.
        size = Path(FOLDER, f"{name}.model").write_bytes(learn().to_bytes(compression=0))
        print(f"{name}.model: {size:,} bytes", file=sys.stderr)


if __name__ == "__main__":
    main()
