"""List a phone set: each IPA phoneme and its symbol. The list is also a table to start from."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli.options import (
    add_language_options,
    add_phoneset_options,
    add_spreadsheet_option,
    make_reader,
)
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import write_output
from sinhala_g2p.formats.cells import format_tsv
from sinhala_g2p.formats.jsonl import dump_json
from sinhala_g2p.formats.piper import id_map


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format", choices=("tsv", "piper"), default="tsv", help="piper gives the id map"
    )
    add_spreadsheet_option(parser)
    add_language_options(parser)
    add_phoneset_options(parser)


def run(options: Namespace) -> None:
    if options.spreadsheet and options.format != "tsv":
        raise G2PError("--spreadsheet goes with an output that is a table, which the id map is not")
    reader = make_reader(options)
    if options.format == "piper":
        write_output(None, dump_json(id_map(reader)) + "\n")
        return
    has_aspirates = options.aspirates or "aspirates" in reader.transcriber.phoneset.options
    rows = [
        (phoneme, symbol)
        for phoneme, symbol in reader.transcriber.inventory.items()
        if has_aspirates or phoneme not in reader.language.aspirates
    ]
    write_output(None, format_tsv(rows, for_spreadsheet=options.spreadsheet))
