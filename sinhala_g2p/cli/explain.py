"""Show each rule that fires on a word, and what it changes."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli import options as shared
from sinhala_g2p.conversion.sources import convert
from sinhala_g2p.errors import G2PError
from sinhala_g2p.phonemizer import wrap_reader
from sinhala_g2p.results import as_stressed

DOUBTFUL = 0.01  # A less likely reading is not worth showing.


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "words", nargs="+", metavar="WORD", help="a word, or an expression in quotes"
    )
    shared.add_source(parser)
    shared.add_language(parser)
    shared.add_phoneset(parser, with_marks=False)


def run(options: Namespace) -> None:
    reader = shared.open_reader(options)
    g2p = wrap_reader(reader)
    for index, typed in enumerate(options.words):
        word = convert(typed, options.source) if options.source else typed
        if not (readings := g2p.alternatives(word)):
            raise G2PError(f"{word!r} has nothing to say in {reader.language.name}")
        best, *others = readings
        print("\n" * bool(index) + f"{word}  {best}\n")
        for step in g2p.explain(word):
            print(step)
        print(f"\n{as_stressed(best)}  from the {best.source}, confidence {best.confidence:.2f}")
        for other in others:
            if (other.confidence or 0) >= DOUBTFUL:
                print(f"{as_stressed(other)}  {other.confidence:.2f}")
