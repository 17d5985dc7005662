"""Runs each awkward input at one and ten times its size, under a limit on memory.

    python benchmarks/measure_scaling.py [WORD ...]

With words, it runs only the cases that have one in their name. It exits with 1 if a run ends with
the wrong status, as it does beyond the limit, or if its time grows more than twelvefold.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from awkward_inputs import CASES, Case

MEMORY_LIMIT = 1 << 30  # In bytes, of all that a process has allocated.
LARGE_SCALE = 10
MAX_GROWTH = 12  # How many times as long the larger run may take.
ROUNDS = 3  # The quickest counts, since other work on the machine only ever adds time.
LIBRARY_PROGRAM = (
    "from sinhala_g2p import Phonemizer; text = open('INPUT', encoding='utf-8').read()"
)


class Cost(NamedTuple):
    """The time and the memory of one run."""

    seconds: float  # The CPU time of the whole process.
    peak_megabytes: float
    error: str  # If the run ended with the wrong status, the last line that it wrote.


def write_input(case_number: int, scale: int, path: Path) -> None:
    """Write a case's input. The case is given by its index, since its lambdas cannot be pickled."""
    case = CASES[case_number]
    content = case.make_input(case.repeats * scale)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())


def limit_memory() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))


def run(case: Case, folder: Path) -> Cost:
    """Run a case once on the file INPUT in a folder, and return its cost."""
    if "INPUT" in case.arguments:
        command = [sys.executable, "-m", "sinhala_g2p", *case.arguments.split()]
    else:
        command = [sys.executable, "-c", f"{LIBRARY_PROGRAM}; {case.arguments}"]
    with (folder / "messages").open("w+", encoding="utf-8") as messages:
        process = subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=messages, preexec_fn=limit_memory
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        messages.seek(0)
        _, _, last_line = messages.read().strip().rpartition("\n")
    is_expected = process.returncode == case.status and "out of memory" not in last_line
    error = "" if is_expected else f"status {process.returncode}: {last_line}"
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 10**6, error)


def measure(case: Case, scale: int, folder: Path) -> Cost:
    """Return the cost of the quickest of several runs of a case at one scale."""
    # Another process makes the input, since a child's peak memory starts from its parent's.
    with ProcessPoolExecutor(1) as pool:
        pool.submit(write_input, CASES.index(case), scale, folder / "INPUT").result()
    return min((run(case, folder) for _ in range(ROUNDS)), key=lambda cost: cost.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("words", nargs="*", metavar="WORD")
    words = parser.parse_args().words
    has_failed = False
    print(f"{'':40} {'input':>9} {'time':>8} {'growth':>7} {'peak':>8}")
    for case in CASES:
        if words and not any(word in case.name for word in words):
            continue
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            small = measure(case, 1, folder)
            large = measure(case, LARGE_SCALE, folder)
            megabytes = (folder / "INPUT").stat().st_size / 10**6
        growth = large.seconds / small.seconds
        error = small.error or large.error
        if not error and growth > MAX_GROWTH:
            error = "too slow"
        if error:
            has_failed = True
        print(
            f"{case.name:40} {megabytes:6.1f} MB {large.seconds:6.2f} s {growth:5.1f} × "
            f"{large.peak_megabytes:5.0f} MB  {error}".rstrip(),
            flush=True,
        )
    sys.exit(1 if has_failed else 0)


if __name__ == "__main__":
    main()
