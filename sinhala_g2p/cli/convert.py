"""Convert text in a legacy font, or with its signs in drawn order, to Unicode."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli.inputs import add_inputs, make_job
from sinhala_g2p.corpus import run as corpus
from sinhala_g2p.formats.lines import ConvertedText


def add_arguments(parser: ArgumentParser) -> None:
    add_inputs(parser, fills_records=True, needs_source=True)


def run(options: Namespace) -> None:
    corpus.run(*make_job(options, ConvertedText()))
