"""Lists the words of a Sinhala text that may be misspellings, for languages/si/misspellings.tsv.

A candidate is one typo away from a commoner word, and is not respelt yet. Many are words in their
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
TYPOS = "ි>ී ු>ූ ෙ>ේ ො>ෝ ැ>ෑ ී>ි ූ>ු ද>ඳ ග>ඟ ඩ>ඬ බ>ඹ ඳ>ද රැ>රු ි>් ජ>ඡ ඔ>ඹ"


def corrections(word: str) -> Iterator[str]:
    """Yield each word of which `word` could be a misspelling by one typo."""
    for typo in TYPOS.split():
        typed, meant = typo.split(">")
        for match in re.finditer(typed, word):
            yield word[: match.start()] + meant + word[match.end() :]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path)
    parser.add_argument("--least", type=int, default=3, help="the minimum count of a candidate")
    options = parser.parse_args()

    counts = Counter(re.findall("[\u0d81-\u0df3\u200d]+", read_text(options.text)))
    respelling = Phonemizer()
    literal = Phonemizer(respell=False)
    print("written", "count", "meant", "count", sep="\t")
    for word, count in counts.most_common():
        if count < options.least:
            break
        meant = max(corrections(word), key=counts.__getitem__, default=word)
        is_respelt = respelling.phonemize(word) != literal.phonemize(word)
        if counts[meant] > count and not is_respelt:
            print(word, count, meant, counts[meant], sep="\t")


if __name__ == "__main__":
    main()
