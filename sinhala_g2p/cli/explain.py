"""Show each rule that fires on a word, and what it changes."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from sinhala_g2p.cli.options import (
    add_language_options,
    add_phoneset_options,
    add_source_option,
    make_reader,
)
from sinhala_g2p.conversion.sources import convert
from sinhala_g2p.errors import G2PError
from sinhala_g2p.phonemizer import Phonemizer, wrap_reader
from sinhala_g2p.results import Pronunciation, as_stressed

MIN_CONFIDENCE_SHOWN = 0.01  # A less likely alternative is left out.


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "words", nargs="+", metavar="WORD", help="a word, or an expression in quotes"
    )
    add_source_option(parser)
    add_language_options(parser)
    add_phoneset_options(parser)


def run(options: Namespace) -> None:
    reader = make_reader(options)
    g2p = wrap_reader(reader)
    for index, typed in enumerate(options.words):
        word = convert(typed, options.source) if options.source else typed
        readings = g2p.alternatives(word)
        if not readings:
            raise G2PError(f"{word!r} has nothing to say in {reader.language.name}")
        if index > 0:
            print()
        _print_explanation(g2p, word, readings)


def _print_explanation(g2p: Phonemizer, word: str, readings: Sequence[Pronunciation]) -> None:
    """Print a word's best reading, the steps that lead to it, and its likely alternatives."""
    best, *others = readings
    print(f"{word}  {best}\n")
    for step in g2p.explain(word):
        print(step)
    print(f"\n{as_stressed(best)}  from the {best.source}, confidence {best.confidence:.2f}")
    for other in others:
        if (other.confidence or 0) >= MIN_CONFIDENCE_SHOWN:
            print(f"{as_stressed(other)}  {other.confidence:.2f}")
