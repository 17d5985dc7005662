"""Measures how often a cut falls where the writer had a comma, on news with its commas removed.

    python benchmarks/measure_phrasing.py [--max-syllables 50]

It reads the last quarter of each language's news, which the weights were not learned from. The
baseline cuts after the last word that fits the limit.
"""

import argparse
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

from data import data_path, read_text

from sinhala_g2p import Phonemizer
from sinhala_g2p.text.phrasing import count_syllables


@dataclass
class Tally:
    cuts: int = 0
    at_commas: int = 0

    def add(self, cuts: list[int], commas: set[int]) -> None:
        self.cuts += len(cuts)
        self.at_commas += len(commas.intersection(cuts))

    @property
    def share(self) -> float:
        return self.at_commas / self.cuts


def without_commas(line: str) -> tuple[str, set[int]]:
    """Return a line without the commas that stand before a space, and the offsets of those."""
    parts = re.split(r" ?,(?= )", line)
    return "".join(parts), set(accumulate(map(len, parts[:-1])))


def cuts_at_the_limit(g2p: Phonemizer, text: str, max_syllables: int) -> Iterator[int]:
    for sentence in g2p.sentences(text):
        syllables = 0
        for item, following in pairwise(sentence.items):
            syllables += count_syllables(item)
            if following.words and syllables + count_syllables(following) > max_syllables:
                yield item.end
                syllables = 0


def compare_with_commas(
    g2p: Phonemizer, lines: Iterable[str], max_syllables: int
) -> tuple[Tally, Tally]:
    """Return the tally of our cuts, and that of the baseline's."""
    ours, baseline = Tally(), Tally()
    for text, commas in map(without_commas, lines):
        phrases = g2p.sentences(text, max_syllables=max_syllables)
        ours.add([phrase.end for phrase in phrases if phrase.ending == "phrase"], commas)
        baseline.add(list(cuts_at_the_limit(g2p, text, max_syllables)), commas)
    return ours, baseline


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--max-syllables", type=int, default=50)
    max_syllables = parser.parse_args().max_syllables
    for lang in "si", "ta":
        lines = read_text(data_path(f"{lang}/news.txt.xz")).split("\n")
        held_out = lines[len(lines) * 3 // 4 :]
        ours, baseline = compare_with_commas(Phonemizer(lang), held_out, max_syllables)
        print(
            f"{lang}: {ours.share:.1%} of {ours.cuts:,} cuts, against {baseline.share:.1%} of "
            f"{baseline.cuts:,} at the limit: {ours.share / baseline.share:.1f} times"
        )


if __name__ == "__main__":
    main()
