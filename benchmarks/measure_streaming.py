"""Measures the time that a sentence stream takes for each chunk of news, from a cold start.

    python benchmarks/measure_streaming.py [--chunk-size 4]

ICU reads the same text a line at a time, for the ratio of the totals.
"""

import argparse
import statistics
import time
from itertools import product

from data import data_path, read_text
from make_documents import mark_up
from peers import icu

from sinhala_g2p import Phonemizer

LINES = 7000


def chunk_seconds(
    g2p: Phonemizer, text: str, chunk_size: int, max_syllables: int | None
) -> list[float]:
    stream = g2p.sentence_stream(max_syllables=max_syllables)
    seconds = []
    for start in range(0, len(text), chunk_size):
        chunk = text[start : start + chunk_size]
        before = time.perf_counter()
        stream.feed(chunk)
        seconds.append(time.perf_counter() - before)
    return seconds


def peer_seconds(lang: str, lines: list[str]) -> float:
    convert = icu(lang)
    before = time.perf_counter()
    for line in lines:
        convert(line)
    return time.perf_counter() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--chunk-size", type=int, default=4, help="in characters")
    chunk_size = parser.parse_args().chunk_size
    for lang in "si", "ta":
        lines = read_text(data_path(f"{lang}/news.txt.xz")).split("\n")[:LINES]
        for markup, max_syllables in product((None, "markdown"), (None, 50)):
            text = "\n".join(mark_up(lines, markup) if markup else lines)
            g2p = Phonemizer(lang, markup=markup)
            seconds = chunk_seconds(g2p, text, chunk_size, max_syllables)
            median = statistics.median(seconds)
            *_, last_percentile = statistics.quantiles(seconds, n=100)
            print(
                f"{lang}, {markup=}, {max_syllables=}: median {median * 1e3:.3f} ms, "
                f"99th percentile {last_percentile * 1e3:.3f} ms; "
                f"in all {peer_seconds(lang, lines) / sum(seconds):.2f} × ICU"
            )


if __name__ == "__main__":
    main()
