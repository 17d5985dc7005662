"""Makes a large corpus, to measure memory on, by redrawing the words of real lines.

    python benchmarks/make_corpus.py MEGABYTES FILE [--distinct]

Numbers, abbreviations and punctuation stay where they were. With --distinct, words are joined in
pairs, so that nearly every one is new. The same numbers come again and again, so it is no measure
of speed.
"""

import argparse
import re
from pathlib import Path

import numpy as np
from data import data_path, read_lines, running_text

# A word, unless it is a part of a number or of a dotted abbreviation.
_LETTERS = "\u0d80-\u0dff\u200d"
_WORD = re.compile(rf"(?<![{_LETTERS}\w%.])[{_LETTERS}]+(?![{_LETTERS}\w]|\.\S)")


def make_corpus(path: Path, megabytes: int, *, distinct: bool = False) -> None:
    """Write the running text again and again, with new words each time, up to a size."""
    rows = [line.split("\t") for line in read_lines(data_path("si/word-counts.tsv"))]
    words = np.array([word for word, _ in rows], object)
    counts = np.array([1 if distinct else int(count) for _, count in rows])
    words_per_draw = 2 if distinct else 1

    # The text between the words is at the even indices of `parts`, and the words at the odd ones.
    gaps = _WORD.split("\n".join(running_text("si")) + "\n")
    parts = np.empty(2 * len(gaps) - 1, object)
    parts[::2] = gaps
    random = np.random.default_rng(0)
    with path.open("wb") as file:
        while file.tell() < megabytes * 10**6:
            drawn = random.choice(words, (words_per_draw, len(gaps) - 1), p=counts / counts.sum())
            parts[1::2] = drawn.sum(axis=0)  # The sum of strings joins them.
            file.write("".join(parts).encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("megabytes", type=int)
    parser.add_argument("file", type=Path)
    parser.add_argument("--distinct", action="store_true")
    options = parser.parse_args()
    make_corpus(options.file, options.megabytes, distinct=options.distinct)


if __name__ == "__main__":
    main()
