"""Word accuracy beside the peers.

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
from scoring import find_misses

from sinhala_g2p import Phonemizer

COMMAND = [sys.executable, "-m", "sinhala_g2p"]
LANGUAGES = "ita", "nld", "spa", "eng", "deu", "afr", "tel"


def percent(lang: str | None, reference: str, convert: Convert) -> str:
    lexicon = read_lexicon(data_path(reference))
    return f"{1 - len(find_misses(lexicon, convert, lang)) / len(lexicon):.1%}"


def learn(folder: str, lexicon: str, *options: str | Path) -> tuple[Path, float]:
    model, start = Path(folder, "model"), time.perf_counter()
    subprocess.run([*COMMAND, "learn", data_path(lexicon), "-o", model, *options], check=True)
    return model, time.perf_counter() - start


def sinhala(folder: str) -> None:
    files = ["si/lexicon-dev.tsv", "si/lexicon-dev-stems.tsv"]

    def report(name: str, convert: Convert) -> None:
        print(name, *(percent("si", file, convert) for file in files), sep="\t")

    def report_ours(name: str, model: str | Path) -> None:
        report(name, Phonemizer(model=model, respell=False).phonemize)
        for file in files:
            command = [*COMMAND, "evaluate", data_path(file), "--model", model, "--strict"]
            print("  strictly,", file, subprocess.check_output(command, text=True).splitlines()[1])

    for name, make in PEERS.items():
        report(name, make("si"))
    for name in "wasala2006", "nadungodage2018":
        report_ours(name, name)
    english = Path(folder, "cmudict")
    english.write_bytes(lzma.decompress(data_path("en/cmudict.dict.xz").read_bytes()))
    lists = "--words", data_path("si/word-counts.tsv"), "--words", data_path("si/stems.tsv")
    for options in (), (*lists, "--loans", english):
        model, seconds = learn(folder, "si/lexicon-train.tsv", *options)
        report_ours(f"weighted{', with a teacher' * bool(options)} ({seconds:.0f} s)", model)
        g2p = Phonemizer(model=model)
        wrong = find_misses(read_lexicon(data_path(files[0])), g2p.phonemize, "si")
        words = sorted(
            read_lexicon(data_path(files[0])), key=lambda w: g2p.alternatives(w)[0].confidence
        )
        caught = len(wrong.intersection(words[: len(words) // 10]))
        print(f"  the least confident tenth holds {caught} of {len(wrong)} errors")


def tamil(folder: str) -> None:
    for name, make in PEERS.items():
        print(name, percent("ta", "ta/lexicon-dev.tsv", make("ta")), sep="\t")
    for name in "ramakrishnan", "default":
        print(name, percent("ta", "ta/lexicon-dev.tsv", Phonemizer("ta", name).phonemize), sep="\t")


def complexity(folder: str) -> None:
    for code in LANGUAGES:
        report = subprocess.check_output(
            [*COMMAND, "complexity", data_path(f"learn/{code}-train.tsv")], text=True
        )
        print(code, report.partition("\n\n")[0], sep="\n", flush=True)


def languages(folder: str) -> None:
    for code in LANGUAGES:
        for method in "default-refine", "weighted":
            options = "--first", "10000", "--method", method
            model, seconds = learn(folder, f"learn/{code}-train.tsv", *options)
            found = percent(None, f"learn/{code}-dev.tsv", Phonemizer(model=model).phonemize)
            print(code, method, found, f"{seconds:.1f} s", sep="\t", flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (sinhala, tamil, languages, complexity)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](scratch)
