"""Corpus throughput and memory as whole processes, beside ICU in the same run.

python benchmarks/compare_corpus.py [--sizes 100 1000] [--chart FILE]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROUNDS = 3
HERE = Path(__file__).parent
OURS = [sys.executable, "-m", "sinhala_g2p", "phonemize", "--quiet"]
ICU = [
    sys.executable,
    "-c",
    "import sys, peers; sys.stdout.writelines(map(peers.icu('si'), open(sys.argv[1])))",
]


class Run(NamedTuple):
    name: str
    words: int
    seconds: float
    megabytes: float  # The peak of the largest process.

    @property
    def rate(self) -> float:
        return self.words / self.seconds


def make(folder: str, megabytes: int, *options: str) -> tuple[Path, int]:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    path = Path(folder, f"{megabytes}{''.join(options)}.txt")
    subprocess.run(
        [sys.executable, HERE / "make_corpus.py", str(megabytes), path, *options], check=True
    )
    with path.open("rb") as file:
        return path, sum(len(line.split()) for line in file)


def measure(name: str, command: list[str], corpus: tuple[Path, int]) -> Run:
    start = time.perf_counter()
    process = subprocess.Popen([*command, corpus[0]], stdout=subprocess.DEVNULL, cwd=HERE)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{name} failed")
    return Run(name, corpus[1], time.perf_counter() - start, usage.ru_maxrss / 1000)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 1000], metavar="MB")
    parser.add_argument("--chart")
    options = parser.parse_args()
    smallest = min(options.sizes)
    with tempfile.TemporaryDirectory() as folder:
        corpora = {size: make(folder, size) for size in options.sizes}
        plan = [(f"ICU, {smallest} MB", ICU, corpora[smallest])]
        for size, corpus in corpora.items():
            plan.append((f"one job, {size} MB", OURS, corpus))
            plan.append((f"two jobs, {size} MB", [*OURS, "--jobs", "2"], corpus))
        distinct = make(folder, 3 * smallest, "--distinct")
        plan.append((f"one job, {3 * smallest} MB of new words", OURS, distinct))
        rounds = [[measure(*step) for step in plan] for _ in range(ROUNDS)]
    runs = [min(column, key=lambda run: run.seconds) for column in zip(*rounds, strict=True)]

    print(f"{'':30} seconds      words/s   × ICU  peak MB")
    for run in runs:
        ratio = run.rate / runs[0].rate
        print(
            f"{run.name:30} {run.seconds:7.2f} {run.rate:12,.0f} {ratio:7.1f} {run.megabytes:8.0f}"
        )
    if options.chart:
        from matplotlib.figure import Figure

        figure = Figure(figsize=(8, 3), layout="constrained")
        axes = figure.subplots()
        ratios = [run.rate / runs[0].rate for run in runs]
        bars = axes.barh([run.name for run in runs], ratios, color="#0b6b5c")
        axes.bar_label(bars, fmt="%.1f×", padding=3)
        axes.set(xlabel="words a second, as a multiple of ICU's")
        axes.invert_yaxis()
        axes.spines[["top", "right"]].set_visible(False)
        figure.savefig(options.chart)


if __name__ == "__main__":
    main()
