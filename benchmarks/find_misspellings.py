"""List the words of a Sinhala text that may be misspellings, for languages/si/misspellings.tsv.

A candidate is one slip away from a commoner word, and is not respelt yet. Many are words in their
own right, so each needs reading.
"""

import re
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from data import read_text

from sinhala_g2p import Phonemizer

# What is typed, and what may be meant: a short vowel, a lost half nasal, or a sign of like shape.
SLIPS = "ි>ී ු>ූ ෙ>ේ ො>ෝ ැ>ෑ ී>ි ූ>ු ද>ඳ ග>ඟ ඩ>ඬ බ>ඹ ඳ>ද රැ>රු ි>් ජ>ඡ ඔ>ඹ"


def neighbours(word: str) -> Iterator[str]:
    for typed, meant in (slip.split(">") for slip in SLIPS.split()):
        for match in re.finditer(typed, word):
            yield word[: match.start()] + meant + word[match.end() :]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path)
    parser.add_argument("--least", type=int, default=3, help="the fewest times that it occurs")
    options = parser.parse_args()

    counts = Counter(re.findall("[\u0d81-\u0df3\u200d]+", read_text(options.text)))
    respelling, literal = Phonemizer(), Phonemizer(respell=False)
    print("written", "count", "meant", "count", sep="\t")
    for word, count in counts.most_common():
        if count < options.least:
            break
        meant = max(neighbours(word), key=counts.__getitem__, default=word)
        if counts[meant] > count and respelling.phonemize(word) == literal.phonemize(word):
            print(word, count, meant, counts[meant], sep="\t")


if __name__ == "__main__":
    main()
