"""Show each rule that fires on a word, and what it changes."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from sinhala_g2p.cli.options import (
    add_language_options,
    add_phoneset_options,
    add_source_option,
    make_reader,
)
from sinhala_g2p.conversion.sources import convert_text, make_converter
from sinhala_g2p.errors import G2PError
from sinhala_g2p.phonemizer import wrap_reader
from sinhala_g2p.results import Pronunciation, as_stressed
from sinhala_g2p.text.explanations import explain_items
from sinhala_g2p.text.reader import Reader

MIN_CONFIDENCE_SHOWN = 0.01  # A less likely alternative is left out.


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "words", nargs="+", metavar="WORD", help="a word, or an expression or a sentence in quotes"
    )
    add_source_option(parser)
    add_language_options(parser)
    add_phoneset_options(parser)


def run(options: Namespace) -> None:
    reader = make_reader(options)
    g2p = wrap_reader(reader)
    texts = options.words
    if options.source:
        converter = make_converter(options.source, reader.settings.lexicons, reader.files)
        texts = [convert_text(text, converter) for text in texts]
    for index, text in enumerate(texts):
        readings = g2p.alternatives(text)
        if not readings:
            raise G2PError(f"{text!r} has nothing to say in {reader.language.name}")
        if index > 0:
            print()
        said = g2p.pronounce(text)
        print(f"{text}  {said}\n")
        _print_steps(reader, text)
        print()
        _print_readings(said, readings)


def _print_steps(reader: Reader, text: str) -> None:
    """Print the steps of each item. If there are several words, each has a heading of its own."""
    items = [item for item in reader.analyze(text) if item.words]
    has_headings = sum(len(item.words) for item in items) > 1
    paragraphs = []
    for item, explained in zip(items, explain_items(reader, text), strict=True):
        if explained.wording:
            paragraphs.append([str(explained.wording)])
        for word, said, steps in zip(item.words, item.pronunciations, explained.words, strict=True):
            heading = [f"{word}  {said}"] if has_headings else []
            paragraphs.append([*heading, *map(str, steps)])
    print("\n\n".join("\n".join(lines) for lines in paragraphs))


def _print_readings(said: Pronunciation, readings: Sequence[Pronunciation]) -> None:
    """Print the reading that is said, and then the likely others among a word's alternatives."""
    # The alternatives are those of the word alone, and the grammar may have chosen none of them.
    confidence = next(
        (reading.confidence for reading in readings if reading.phonemes == said.phonemes), None
    )
    if confidence is None:
        print(f"{as_stressed(said)}  from the grammar")
    else:
        print(f"{as_stressed(said)}  from the {said.source}, confidence {confidence:.2f}")
    for other in readings:
        if other.phonemes != said.phonemes and (other.confidence or 0) >= MIN_CONFIDENCE_SHOWN:
            print(f"{as_stressed(other)}  {other.confidence:.2f}")
