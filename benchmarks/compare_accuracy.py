"""Measures word accuracy, beside that of other phonemisers.

    python benchmarks/compare_accuracy.py [sinhala] [tamil] [languages] [complexity]

Models are learned afresh from the training files, which takes several minutes.
"""

import lzma
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from data import data_path, read_lexicon
from peers import PEERS, Convert
from scoring import find_wrong_words

from sinhala_g2p import Phonemizer

COMMAND = [sys.executable, "-m", "sinhala_g2p"]
LANGUAGES = "ita", "nld", "spa", "eng", "deu", "afr", "tel"
SINHALA_LEXICON = "si/lexicon-dev.tsv"
SINHALA_LEXICONS = SINHALA_LEXICON, "si/lexicon-dev-stems.tsv"
TAMIL_LEXICON = "ta/lexicon-dev.tsv"


def word_accuracy(lang: str | None, lexicon_name: str, convert: Convert) -> str:
    """Return the share of a public lexicon's words that `convert` gets right, as a percentage."""
    lexicon = read_lexicon(data_path(lexicon_name))
    error_rate = len(find_wrong_words(lexicon, convert, lang)) / len(lexicon)
    return f"{1 - error_rate:.1%}"


def learn(model: Path, lexicon_name: str, *options: str | Path) -> float:
    """Learn a model from a public lexicon, and return the seconds that it took."""
    start = time.perf_counter()
    subprocess.run([*COMMAND, "learn", data_path(lexicon_name), "-o", model, *options], check=True)
    return time.perf_counter() - start


def report_sinhala(name: str, convert: Convert) -> None:
    """Print the lenient accuracy on each Sinhala lexicon."""
    print(name, *(word_accuracy("si", lexicon, convert) for lexicon in SINHALA_LEXICONS), sep="\t")


def report_sinhala_model(name: str, model: str | Path) -> None:
    """Print the lenient and the strict accuracy of one of our models."""
    report_sinhala(name, Phonemizer(model=model, respell=False).phonemize)
    for lexicon in SINHALA_LEXICONS:
        command = [*COMMAND, "evaluate", data_path(lexicon), "--model", model, "--strict"]
        _first_line, accuracy_line, *_ = subprocess.check_output(command, text=True).splitlines()
        print("  strictly,", lexicon, accuracy_line)


def report_confidence(model: Path) -> None:
    """Print how many of a Sinhala model's errors are among the words that it is least sure of."""
    g2p = Phonemizer(model=model)
    lexicon = read_lexicon(data_path(SINHALA_LEXICON))
    wrong_words = find_wrong_words(lexicon, g2p.phonemize, "si")

    def confidence_of(word: str) -> float:
        best, *_ = g2p.alternatives(word)
        return best.confidence

    least_confident = sorted(lexicon, key=confidence_of)[: len(lexicon) // 10]
    caught_count = len(wrong_words.intersection(least_confident))
    print(f"  the least confident tenth holds {caught_count} of {len(wrong_words)} errors")


def compare_sinhala(folder: Path) -> None:
    """Score the peers, the papers' rules, and models learned without and with a teacher."""
    for name, make_converter in PEERS.items():
        report_sinhala(name, make_converter("si"))
    for name in "wasala2006", "nadungodage2018":
        report_sinhala_model(name, name)

    cmudict = folder / "cmudict"
    cmudict.write_bytes(lzma.decompress(data_path("en/cmudict.dict.xz").read_bytes()))
    teacher_options = [
        *("--words", data_path("si/word-counts.tsv")),
        *("--words", data_path("si/stems.tsv")),
        *("--loans", cmudict),
    ]
    model = folder / "model"
    for name, options in {"weighted": [], "weighted, with a teacher": teacher_options}.items():
        seconds = learn(model, "si/lexicon-train.tsv", *options)
        report_sinhala_model(f"{name} ({seconds:.0f} s)", model)
        report_confidence(model)


def compare_tamil(_folder: Path) -> None:
    """Score the peers, the paper's rules and the default model."""
    for name, make_converter in PEERS.items():
        print(name, word_accuracy("ta", TAMIL_LEXICON, make_converter("ta")), sep="\t")
    for name in "ramakrishnan", "default":
        print(name, word_accuracy("ta", TAMIL_LEXICON, Phonemizer("ta", name).phonemize), sep="\t")


def compare_languages(folder: Path) -> None:
    """Score each learning method on languages that have no rules here."""
    model = folder / "model"
    for code in LANGUAGES:
        for method in "default-refine", "weighted":
            options = "--first", "10000", "--method", method
            seconds = learn(model, f"learn/{code}-train.tsv", *options)
            convert = Phonemizer(model=model).phonemize
            accuracy = word_accuracy(None, f"learn/{code}-dev.tsv", convert)
            print(code, method, accuracy, f"{seconds:.1f} s", sep="\t", flush=True)


def compare_complexity(_folder: Path) -> None:
    """Print the summary that `sinhala-g2p complexity` gives of each language's lexicon."""
    for code in LANGUAGES:
        command = [*COMMAND, "complexity", data_path(f"learn/{code}-train.tsv")]
        summary, _, _ = subprocess.check_output(command, text=True).partition("\n\n")
        print(code, summary, sep="\n", flush=True)


# Each comparison is given a temporary folder for the files that it makes.
COMPARISONS = {
    "sinhala": compare_sinhala,
    "tamil": compare_tamil,
    "languages": compare_languages,
    "complexity": compare_complexity,
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or COMPARISONS:
            COMPARISONS[name](Path(folder))


if __name__ == "__main__":
    main()
