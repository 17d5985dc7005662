"""Writes the phonemes of each line of a large corpus, with spaCy and several processes.

python pipelines/pipe_corpus.py [--lang ta] [--processes N] CORPUS OUTPUT

spaCy's vocabulary keeps every word that it meets, so `nlp.pipe` alone grows with the corpus. Here
each part of the corpus is read in a memory zone, which takes its words out again afterwards. The
workers send back strings: `n_process` would serialise every Doc, which costs more than making it.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import islice

from spacy.language import Language

from sinhala_g2p import G2PError, make_pipeline


@cache
def pipeline_of(lang: str) -> Language:
    """Return this process's pipeline."""
    return make_pipeline(lang)


def phonemes_of_part(lang: str, texts: list[str]) -> list[str]:
    """Return each text's phonemes. A Doc must not be used after its memory zone has ended."""
    nlp = pipeline_of(lang)
    with nlp.memory_zone():
        return [doc._.phonemes for doc in nlp.pipe(texts)]


def cut_into_parts(lines: Iterable[str], size: int) -> Iterator[list[str]]:
    texts = (line.rstrip("\n") for line in lines)
    while part := list(islice(texts, size)):
        yield part


def phonemes_of_parts(lang: str, parts: Iterator[list[str]], processes: int) -> Iterator[str]:
    """Yield the phonemes of each line of some parts, in order."""
    with ProcessPoolExecutor(processes) as pool:
        # `map` takes all its input at once, so it is given one part for each worker.
        while next_parts := list(islice(parts, processes)):
            for phonemes in pool.map(partial(phonemes_of_part, lang), next_parts):
                yield from phonemes


def main() -> None:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", help="UTF-8 text")
    parser.add_argument("output")
    parser.add_argument("--lang", default="si")
    parser.add_argument("--processes", type=int, default=2, metavar="N")
    parser.add_argument("--part-size", type=int, default=2_000, metavar="LINES")
    args = parser.parse_args()
    if min(args.processes, args.part_size) < 1:
        parser.error("--processes and --part-size must be at least 1")
    try:
        pipeline_of(args.lang)  # An unknown language is refused before the output is made.
        with (
            open(args.corpus, encoding="utf-8-sig") as corpus,
            open(args.output, "x", encoding="utf-8") as output,
        ):
            parts = cut_into_parts(corpus, args.part_size)
            for phonemes in phonemes_of_parts(args.lang, parts, args.processes):
                print(phonemes, file=output)
    except UnicodeDecodeError:
        sys.exit(f"error: {args.corpus} is not UTF-8")
    except (G2PError, OSError, ValueError) as error:  # spaCy refuses a very long line.
        sys.exit(f"error: {error}")


# Where processes are spawned and not forked, each imports this file again.
if __name__ == "__main__":
    main()
