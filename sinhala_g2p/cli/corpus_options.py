"""The options of the commands that read a corpus, and the job that they describe."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable

from sinhala_g2p.cli.options import (
    add_source_option,
    add_spreadsheet_option,
    make_reader,
    positive_integer,
)
from sinhala_g2p.cli.path_lists import ExtendPaths
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.reporter import ALWAYS_SUMMARIZE, NORMAL, QUIET
from sinhala_g2p.corpus.run import RunOptions
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.base import Format
from sinhala_g2p.words.characters import INVISIBLE

_DELIMITERS_BY_NAME = {"tab": "\t", "\\t": "\t", "bar": "|", "comma": ",", "semicolon": ";"}
_MAX_JOBS_PER_CORE = 4


def add_corpus_options(
    parser: ArgumentParser, *, has_into: bool = True, needs_source: bool = False
) -> None:
    """Add the inputs, the output, and the options for reading records and for running.

    A command `has_into` if it puts each result back into its record.
    """
    parser.add_argument(
        "files",
        nargs="*",
        action=ExtendPaths,
        metavar="FILE",
        help="files or folders (default: standard input)",
    )
    parser.add_argument("-o", "--output", metavar="OUT", help="a file or a folder to write")
    add_spreadsheet_option(parser)
    add_source_option(parser, required=needs_source)
    _add_record_options(parser, has_into=has_into)
    _add_running_options(parser)


def _add_record_options(parser: ArgumentParser, *, has_into: bool) -> None:
    group = parser.add_argument_group("records")
    field_or_column = group.add_mutually_exclusive_group()
    field_or_column.add_argument(
        "--field",
        metavar="NAME",
        help="read this field of JSON Lines or Parquet, or a path in JSON, as in answers.text",
    )
    field_or_column.add_argument(
        "--column", help="read this column of a table: a name, a number from 1, or auto"
    )
    group.add_argument("--delimiter", type=_delimiter, help="tab, bar, comma or semicolon")
    group.add_argument(
        "--header",
        action="store_true",
        help="the first row is a header, though --column is a number",
    )
    if has_into:
        group.add_argument(
            "--into",
            type=_valid_text,
            metavar="NAME",
            help="keep the text, and add the result under this name",
        )
    else:
        parser.set_defaults(into=None)


def _add_running_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("running")
    group.add_argument(
        "-j", "--jobs", type=positive_integer, default=1, metavar="N", help="use N cores"
    )
    group.add_argument(
        "--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler"
    )
    group.add_argument(
        "--relay", action="store_true", help="send the workers text, even if they see the files"
    )
    group.add_argument(
        "--keep-going", action="store_true", help="count bad lines, records and files, and go on"
    )
    group.add_argument(
        "-q", "--quiet", action="store_true", help="show no progress, warnings or summary"
    )
    group.add_argument(
        "--summary", action="store_true", help="end with a summary however short the run"
    )


def _delimiter(text: str) -> str:
    """Parse a delimiter that is given by its name or as itself."""
    delimiter = _DELIMITERS_BY_NAME.get(text, text)
    if delimiter not in _DELIMITERS_BY_NAME.values():
        raise ArgumentTypeError("choose tab, bar, comma or semicolon")
    return delimiter


def _valid_text(text: str) -> str:
    """Parse an argument that is written to the output, and so must have no undecodable bytes."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raise ArgumentTypeError("it is not valid UTF-8") from None
    return text


def make_job(options: Namespace, output_format: Format, other_columns: Iterable[str] = ()) -> Job:
    """Return what is to be done to each block, or raise an error if the options conflict.

    `--column auto` takes none of the `other_columns` for the text.
    """
    _check_options(options, output_format)
    if options.spreadsheet:
        output_format.for_spreadsheet = True
    reader = make_reader(options)
    letters = "".join(
        letter for letter in reader.language.script.letters if letter not in INVISIBLE
    )
    selector = TextSelector(
        field=options.field,
        column=options.column,
        delimiter=options.delimiter,
        header=options.header,
        into=options.into,
        source=options.source,
        letters=letters,
        other_columns=tuple(other_columns),
    )
    return Job(reader, output_format, selector, options.keep_going)


def _check_options(options: Namespace, output_format: Format) -> None:
    """Raise an error if an option would have no effect, or makes no sense."""
    reads_table = options.column is not None
    if (options.delimiter or options.header) and not reads_table:
        raise G2PError("--delimiter and --header go with --column")
    if options.column and not options.column.strip("-0"):
        raise G2PError("--column counts from 1")
    writes_records = output_format.writes_in_place and (options.field or reads_table)
    if options.into and not writes_records:
        raise G2PError("--into goes with --field or --column, and the text format")
    writes_table = output_format.is_table or (output_format.writes_in_place and reads_table)
    if options.spreadsheet and not writes_table:
        raise G2PError(
            "--spreadsheet goes with an output that is a table, "
            "such as that of --column or --format tsv"
        )
    if options.relay and not options.scheduler:
        raise G2PError("--relay goes with --scheduler")


def make_run_options(options: Namespace) -> RunOptions:
    """Return which files are read and written, and by what workers."""
    max_jobs = _MAX_JOBS_PER_CORE * (os.cpu_count() or 1)
    return RunOptions(
        paths=options.files,
        output=options.output,
        jobs=min(options.jobs, max_jobs),
        scheduler=options.scheduler,
        verbosity=_verbosity(options),
        relays=options.relay,
    )


def _verbosity(options: Namespace) -> int:
    if options.summary:
        return ALWAYS_SUMMARIZE
    return QUIET if options.quiet else NORMAL
