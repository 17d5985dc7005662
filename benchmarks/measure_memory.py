"""The command's peak memory on generated text, beside ICU's in the same run.

python benchmarks/measure_memory.py [--sizes 100 1000]
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from make_records import INTO

HERE = Path(__file__).parent
OURS = [sys.executable, "-m", "sinhala_g2p", "phonemize", "--quiet"]
ICU = [
    sys.executable,
    "-c",
    "import sys, peers; sys.stdout.writelines(map(peers.icu('si'), open(sys.argv[1])))",
]


def make(folder: str, megabytes: int, *options: str) -> Path:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    path = Path(folder, "corpus.txt")
    command = [sys.executable, HERE / "make_corpus.py", str(megabytes), path, *options]
    if status := subprocess.run(command).returncode:
        sys.exit(status)  # It has said why.
    return path


def peak_megabytes(command: list[str], corpus: Path) -> float:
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
        peer = peak_megabytes(ICU, make(folder, 10))
        print(f"{'ICU':56} {peer:4.0f} MB")

        def show(name: str, flags: str, corpus: Path) -> None:
            peak = peak_megabytes([*OURS, *flags.split()], corpus)
            print(f"{name:56} {peak:4.0f} MB {peak / peer:4.1f} × ICU's", flush=True)

        for words, options in ("common", ()), ("new", ("--distinct",)):
            for size in sizes:
                corpus = make(folder, size, *options)
                for flags in "--jobs 1", "--jobs 2", "--jobs 2 --format jsonl":
                    show(f"{size} MB of {words} words, {flags}", flags, corpus)
                for kind in ("jsonl", "parquet") if words == "common" else ():
                    subprocess.run(
                        [sys.executable, HERE / "make_records.py", corpus, kind], check=True
                    )
                    records = corpus.with_name(f"records.{kind}")
                    show(f"{size} MB of {words} words, in {kind}", INTO, records)


if __name__ == "__main__":
    main()
