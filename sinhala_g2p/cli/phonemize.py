"""Write text as phonemes: a line for each line, with punctuation where it stood."""

from argparse import ArgumentParser, Namespace
from importlib import import_module

from sinhala_g2p.cli import options as shared
from sinhala_g2p.cli.inputs import add_inputs, make_job
from sinhala_g2p.corpus import run as corpus
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import check_folder_of, protect_inputs, write_output
from sinhala_g2p.formats import FORMATS


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format", choices=FORMATS, default="text", help="what to write (default: text)"
    )
    shared.add_foreign(parser)
    shared.add_language(parser)
    shared.add_phoneset(parser, with_marks=True)
    add_inputs(parser, fills_records=True)
    add = parser.add_argument_group("with --format piper").add_argument
    add("--id-map", metavar="FILE", help="write the phoneme id map here")
    add("--audio-column", metavar="COLUMN", help="the column with the audio file (default: 1)")
    add("--speaker-column", metavar="COLUMN", help="carry this column through")
    add("--skip-unsaid", action="store_true", help="leave out each row with foreign text")


def run(options: Namespace) -> None:
    if options.format == "piper":
        _run_piper(options)
        return
    for name in "id_map", "audio_column", "speaker_column", "skip_unsaid":
        if getattr(options, name):
            raise G2PError(f"--{name.replace('_', '-')} goes with --format piper")
    module, name = FORMATS[options.format]
    format = getattr(import_module(f"sinhala_g2p.formats.{module}"), name)()
    corpus.run(*make_job(options, format))


def _run_piper(options: Namespace) -> None:
    from sinhala_g2p.formats.jsonl import dump_json
    from sinhala_g2p.formats.piper import Piper, id_map

    if options.field:
        raise G2PError("--format piper reads a table of audio files and text, not --field")
    options.column = options.column or "-1"
    columns = options.audio_column, options.speaker_column
    options.header |= any(column and not column.isdecimal() for column in columns)
    job, plan = make_job(options, Piper(*columns, drops_unsaid=options.skip_unsaid))
    ids = id_map(job.reader)
    if options.id_map:
        check_folder_of(options.id_map)
        protect_inputs([options.id_map], [*options.files, *job.reader.files.contents])
    corpus.run(job, plan)
    if options.id_map:
        write_output(options.id_map, dump_json(ids) + "\n")
