"""Write text as phonemes: a line for each line, with punctuation where it stood."""

import os
from argparse import ArgumentParser, Namespace
from importlib import import_module

from sinhala_g2p.cli.corpus_options import add_corpus_options, make_job, make_run_options
from sinhala_g2p.cli.options import (
    add_foreign_option,
    add_language_options,
    add_markup_option,
    add_phoneset_options,
    add_spelling_option,
    refuse_flags,
)
from sinhala_g2p.cli.sentence_options import add_sentence_options, wants_sentences, write_sentences
from sinhala_g2p.corpus import run as corpus
from sinhala_g2p.corpus.selector import AUTO_COLUMN
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import (
    STANDARD_OUTPUT_NAMES,
    check_output_path,
    protect_inputs,
    write_output,
)
from sinhala_g2p.formats import FORMATS
from sinhala_g2p.formats.base import Format


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format", choices=FORMATS, default="text", help="what to write (default: text)"
    )
    add_markup_option(parser)
    add_spelling_option(parser)
    add_foreign_option(parser)
    add_language_options(parser)
    add_phoneset_options(parser, for_running_text=True)
    add_sentence_options(parser)
    add_corpus_options(parser)
    group = parser.add_argument_group("with --format piper")
    group.add_argument("--id-map", metavar="FILE", help="write the phoneme id map here")
    group.add_argument(
        "--audio-column", metavar="COLUMN", help="the column with the audio file (default: 1)"
    )
    group.add_argument("--speaker-column", metavar="COLUMN", help="carry this column through")
    group.add_argument(
        "--skip-unsaid", action="store_true", help="leave out each row with foreign text"
    )


def run(options: Namespace) -> None:
    if wants_sentences(options):
        _run_sentences(options)
    elif options.format == "piper":
        _run_piper(options)
    else:
        _refuse_piper_options(options)
        corpus.run(make_job(options, _make_format(options.format)), make_run_options(options))


def _run_sentences(options: Namespace) -> None:
    from sinhala_g2p.formats.json_objects import sentence_as_json
    from sinhala_g2p.formats.jsonl import dump_json

    _refuse_piper_options(options)
    if options.format == "text":
        write_sentences(options, lambda sentence: sentence.phonemes)
    elif options.format == "jsonl":
        write_sentences(
            options, lambda sentence: dump_json(sentence_as_json(sentence)), lists_items=True
        )
    else:
        raise G2PError("--sentences goes with --format text or jsonl")


def _make_format(name: str) -> Format:
    """Import the module of one of the `FORMATS`, and return an instance of its class."""
    module_name, class_name = FORMATS[name]
    module = import_module(f"sinhala_g2p.formats.{module_name}")
    format_class: type[Format] = getattr(module, class_name)
    return format_class()


def _refuse_piper_options(options: Namespace) -> None:
    values = {
        "--id-map": options.id_map,
        "--audio-column": options.audio_column,
        "--speaker-column": options.speaker_column,
        "--skip-unsaid": options.skip_unsaid,
    }
    refuse_flags(values, "{flag} goes with --format piper")


def _run_piper(options: Namespace) -> None:
    """Turn a table of audio files and text into Piper's training data, and write any id map."""
    # The other formats start sooner without these.
    from sinhala_g2p.formats.jsonl import dump_json
    from sinhala_g2p.formats.piper import Piper, id_map

    if options.field:
        raise G2PError("--format piper reads a table of audio files and text, not --field")
    options.column = options.column or AUTO_COLUMN
    for column in (options.audio_column, options.speaker_column):
        if column and not column.isdecimal():
            options.header = True  # Only a header can give a column a name.
    piper = Piper(options.audio_column, options.speaker_column, skips_unsaid=options.skip_unsaid)
    other_columns = filter(None, [options.audio_column or "1", options.speaker_column])
    job = make_job(options, piper, other_columns)
    run_options = make_run_options(options)

    # Whatever can go wrong with the id map should do so before the corpus is read.
    phoneme_ids = id_map(job.reader)
    if options.id_map:
        _check_id_map_path(options.id_map, options.output)
        protect_inputs([options.id_map], [*run_options.list_inputs(), *job.reader.files.contents])
    corpus.run(job, run_options)
    if options.id_map:
        write_output(options.id_map, dump_json(phoneme_ids) + "\n")


def _check_id_map_path(path: str, output: str | None) -> None:
    """Raise an error if the id map cannot be written there, or would replace the output."""
    check_output_path(path)
    if not output or output in STANDARD_OUTPUT_NAMES:
        return
    if os.path.realpath(path) == os.path.realpath(output):
        raise G2PError(f"{path}: this is the output; name another file with --id-map")
