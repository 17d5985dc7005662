"""Compares the phone set `espeak` with the eSpeak NG that Piper phonemises with.

    python benchmarks/compare_espeak.py [--lang ta] [--half tuning] [--top 40]

It prints how many words of the news are written alike, and ranks the kinds of difference. Then it
does the same for the punctuation between two words. A checksum splits the vocabulary into two
halves: change the phone set by the `tuning` half, and report the `test` half.
"""

import re
import zlib
from argparse import ArgumentParser
from collections import Counter, defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from data import data_path, read_text
from peers import Convert, piper_espeak

from sinhala_g2p import Phonemizer
from sinhala_g2p.files.language_data import expand_code_points
from sinhala_g2p.words.language import load_language

HALVES = "tuning", "test"
EXAMPLE_COUNT = 2
# A letter with its modifiers, or an affricate. A stress mark is a symbol of its own.
SYMBOL = re.compile("[ᵐⁿᵑ]?(?:tʃ|dʒ|.)[ʰː]*")


class Comparison(NamedTuple):
    """A text of the news, and how each side writes it."""

    text: str
    frequency: int
    ours: str
    theirs: str


def find_differences(comparison: Comparison) -> Iterator[str]:
    """Align the symbols of the two sides, and yield each stretch that differs, with ours first."""
    ours = SYMBOL.findall(comparison.ours)
    theirs = SYMBOL.findall(comparison.theirs)
    opcodes = SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes()
    for operation, our_start, our_end, their_start, their_end in opcodes:
        if operation != "equal":
            our_part = "".join(ours[our_start:our_end])
            their_part = "".join(theirs[their_start:their_end])
            yield f"{our_part!r} for {their_part!r}"


def describe_share(part: list[Comparison], whole: list[Comparison]) -> str:
    """Return how much of the whole a part is, by types and by tokens."""
    tokens = sum(row.frequency for row in part) / sum(row.frequency for row in whole)
    return f"{len(part) / len(whole):.2%} of types\t{tokens:.2%} of tokens"


def report(title: str, comparisons: list[Comparison], top: int) -> None:
    """Print the agreement, and then the commonest kinds of difference with examples."""
    alike = [row for row in comparisons if row.ours == row.theirs]
    print(f"{len(comparisons):,} {title}, alike in\t{describe_share(alike, comparisons)}")
    by_kind = defaultdict(list)
    for row in comparisons:
        if row.ours != row.theirs:
            for kind in set(find_differences(row)):
                by_kind[kind].append(row)
    frequencies = Counter({kind: sum(r.frequency for r in rows) for kind, rows in by_kind.items()})
    for kind, _ in frequencies.most_common(top):
        rows = by_kind[kind]
        examples = (f"{row.text} {row.ours} {row.theirs}" for row in rows[:EXAMPLE_COUNT])
        print(f"  {kind}", describe_share(rows, comparisons), *examples, sep="\t")


def compare(counts: Counter[str], ours: Convert, theirs: Convert) -> list[Comparison]:
    """Return how each side writes each text, with the commonest text first."""
    return [Comparison(text, n, ours(text), theirs(text)) for text, n in counts.most_common()]


def count_words(news: str, letters: str, half: str) -> Counter[str]:
    """Count the words of the news that are in one half of its vocabulary."""
    counts = Counter(re.findall(f"[{letters}]+", news))
    remainder = HALVES.index(half)
    return Counter({w: n for w, n in counts.items() if zlib.crc32(w.encode()) % 2 == remainder})


def count_punctuation(news: str, letters: str, word: str) -> Counter[str]:
    """Count the runs of marks between two words. Each is returned between two copies of `word`."""
    runs = re.findall(f"(?<=[{letters}])[ !-#'-*,-/:;?\\[\\]|\u2010-\u2027]+(?=[{letters}])", news)
    return Counter(f"{word}{run}{word}" for run in runs if run.strip())


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--lang", default="si")
    parser.add_argument("--half", choices=HALVES, default="test")
    parser.add_argument("--top", type=int, default=20, help="the kinds of difference to show")
    options = parser.parse_args()

    language = load_language(options.lang)
    letters = "".join(expand_code_points(language.settings["letters"]))
    news = read_text(data_path(f"{options.lang}/news.txt.xz"))
    ours = Phonemizer(options.lang, phoneset="espeak", foreign="drop").phonemize
    theirs = piper_espeak(options.lang)

    words = compare(count_words(news, letters, options.half), ours, theirs)
    report("words", words, options.top)
    word = next(row.text for row in words if row.ours == row.theirs and len(row.text) > 4)
    marks = compare(count_punctuation(news, letters, word), ours, theirs)
    report("runs of marks", marks, options.top)


if __name__ == "__main__":
    main()
