"""Write out numbers, abbreviations and symbols as words, a line for each line."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli import options as shared
from sinhala_g2p.cli.inputs import add_inputs, make_job
from sinhala_g2p.corpus import run as corpus
from sinhala_g2p.formats.lines import Normalized, Words


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--words-only", action="store_true", help="leave out punctuation and foreign text"
    )
    shared.add_foreign(parser)
    shared.add_language(parser)
    add_inputs(parser, fills_records=True)


def run(options: Namespace) -> None:
    corpus.run(*make_job(options, Words() if options.words_only else Normalized()))
