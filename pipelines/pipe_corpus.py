"""Writes the phonemes of each line of a large corpus, with spaCy and several processes.

python pipelines/pipe_corpus.py [--lang ta] [--processes N] CORPUS OUTPUT

spaCy's vocabulary keeps every word that it meets, so `nlp.pipe` alone grows with the corpus. Here
the corpus is read in parts. Each part has new worker processes, and a memory zone that takes its
words out of this process's vocabulary afterwards.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from itertools import islice

from spacy.language import Language

from sinhala_g2p import G2PError, make_pipeline


def phonemes_of_lines(
    nlp: Language, lines: Iterable[str], processes: int, part_size: int
) -> Iterator[str]:
    """Yield each line's phonemes. A Doc must not be used after its memory zone has ended."""
    texts = (line.rstrip("\n") for line in lines)
    while part := list(islice(texts, part_size)):
        with nlp.memory_zone():
            for doc in nlp.pipe(part, n_process=processes):
                yield doc._.phonemes


def main() -> None:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", help="UTF-8 text")
    parser.add_argument("output")
    parser.add_argument("--lang", default="si")
    parser.add_argument("--processes", type=int, default=2, metavar="N")
    parser.add_argument("--part-size", type=int, default=10_000, metavar="LINES")
    args = parser.parse_args()
    if min(args.processes, args.part_size) < 1:
        parser.error("--processes and --part-size must be at least 1")
    try:
        nlp = make_pipeline(args.lang)
        with (
            open(args.corpus, encoding="utf-8-sig") as corpus,
            open(args.output, "x", encoding="utf-8") as output,
        ):
            for phonemes in phonemes_of_lines(nlp, corpus, args.processes, args.part_size):
                print(phonemes, file=output)
    except UnicodeDecodeError:
        sys.exit(f"error: {args.corpus} is not UTF-8")
    except (G2PError, OSError, ValueError) as error:  # spaCy refuses a very long line.
        sys.exit(f"error: {error}")


# Where processes are spawned and not forked, each imports this file again.
if __name__ == "__main__":
    main()
