"""Write out numbers, abbreviations and symbols as words, a line for each line."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli import options as shared
from sinhala_g2p.cli.inputs import add_inputs, make_job
from sinhala_g2p.corpus import run as corpus
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Normalized, Words


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--words-only", action="store_true", help="leave out punctuation and foreign text"
    )
    parser.add_argument(
        "--keep-unsaid",
        action="store_true",
        help="with --words-only, keep foreign text, for an aligner to take as unknown words",
    )
    shared.add_foreign(parser)
    shared.add_language(parser)
    add_inputs(parser, fills_records=True)


def run(options: Namespace) -> None:
    if options.keep_unsaid and (not options.words_only or options.foreign == "drop"):
        raise G2PError("--keep-unsaid goes with --words-only, and without --foreign drop")
    corpus.run(
        *make_job(options, Words(options.keep_unsaid) if options.words_only else Normalized())
    )
