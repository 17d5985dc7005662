"""List a phone set: each IPA phoneme and its symbol. The list is also a table to start from."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli import options as shared
from sinhala_g2p.formats.jsonl import dump_json
from sinhala_g2p.formats.piper import id_map


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        choices=("tsv", "piper"),
        default="tsv",
        help="piper gives the id map",
    )
    shared.add_language(parser)
    shared.add_phoneset(parser, with_marks=False)


def run(options: Namespace) -> None:
    reader = shared.open_reader(options)
    if options.format == "piper":
        print(dump_json(id_map(reader)))
        return
    for phoneme, symbol in reader.transcriber.inventory.items():
        if options.aspirates or phoneme not in reader.language.aspirates:
            print(phoneme, symbol, sep="\t")
