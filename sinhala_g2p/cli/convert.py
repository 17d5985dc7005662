"""Convert text in a legacy font, in drawn order or in Latin letters to plain Unicode."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli.corpus_options import add_corpus_options, make_job, make_run_options
from sinhala_g2p.cli.path_lists import ExtendPaths
from sinhala_g2p.corpus import run as corpus
from sinhala_g2p.formats.lines import ConvertedText


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus_options(parser, needs_source=True)
    parser.add_argument(
        "--lexicon",
        action=ExtendPaths,
        metavar="FILE",
        help="names in Latin typing and their respellings, which win over the model",
    )


def run(options: Namespace) -> None:
    corpus.run(make_job(options, ConvertedText()), make_run_options(options))
