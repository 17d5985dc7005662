"""Measures the command's peak memory on generated text, beside ICU's in the same run.

python benchmarks/measure_memory.py [--sizes 100 1000]
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from make_records import FIELD_OPTIONS

HERE = Path(__file__).parent
COMMAND = [sys.executable, "-m", "sinhala_g2p", "phonemize", "--quiet"]
ICU_COMMAND = [
    sys.executable,
    "-c",
    "import sys, peers; sys.stdout.writelines(map(peers.icu('si'), open(sys.argv[1])))",
]
ICU_CORPUS_MEGABYTES = 10


def make_corpus(folder: str, megabytes: int, *options: str) -> Path:
    """Generate a corpus, and return its path.

    Another process does the work, since a child's peak memory starts from its parent's.
    """
    path = Path(folder, "corpus.txt")
    command = [sys.executable, HERE / "make_corpus.py", str(megabytes), path, *options]
    if status := subprocess.run(command).returncode:
        sys.exit(status)  # The script has printed its error.
    return path


def make_records(corpus: Path, kind: str) -> Path:
    """Put a corpus's lines into records, in another process, and return the new file's path."""
    subprocess.run([sys.executable, HERE / "make_records.py", corpus, kind], check=True)
    return corpus.with_name(f"records.{kind}")


def peak_megabytes(command: list[str], corpus: Path) -> float:
    """Run a command on a corpus, and return its peak resident memory. Exit if it fails."""
    process = subprocess.Popen([*command, corpus], stdout=subprocess.DEVNULL, cwd=HERE)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    return usage.ru_maxrss * 1024 / 10**6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 1000], metavar="MB")
    sizes = parser.parse_args().sizes
    with tempfile.TemporaryDirectory() as folder:
        icu_peak = peak_megabytes(ICU_COMMAND, make_corpus(folder, ICU_CORPUS_MEGABYTES))
        print(f"{'ICU':56} {icu_peak:4.0f} MB")

        def show(name: str, flags: str, corpus: Path) -> None:
            peak = peak_megabytes([*COMMAND, *flags.split()], corpus)
            print(f"{name:56} {peak:4.0f} MB {peak / icu_peak:4.1f} × ICU's", flush=True)

        for words, options in ("common", ()), ("new", ("--distinct",)):
            for size in sizes:
                corpus = make_corpus(folder, size, *options)
                for flags in "--jobs 1", "--jobs 2", "--jobs 2 --format jsonl":
                    show(f"{size} MB of {words} words, {flags}", flags, corpus)
                if words == "common":
                    for kind in "jsonl", "parquet":
                        records = make_records(corpus, kind)
                        show(f"{size} MB of {words} words, in {kind}", FIELD_OPTIONS, records)


if __name__ == "__main__":
    main()
