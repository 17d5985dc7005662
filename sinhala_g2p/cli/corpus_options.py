"""The options of the commands that read a corpus."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from sinhala_g2p.cli.options import add_source, open_reader, positive
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.run import RunOptions
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Format

_DELIMITERS = {"tab": "\t", "\\t": "\t", "bar": "|", "comma": ",", "semicolon": ";"}


def _delimiter(text: str) -> str:
    if (found := _DELIMITERS.get(text, text)) not in _DELIMITERS.values():
        raise ArgumentTypeError("choose tab, bar, comma or semicolon")
    return found


def add_spreadsheet(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--spreadsheet",
        action="store_true",
        help="write a table that a spreadsheet opens as text, with no formulas",
    )


def add_inputs(parser: ArgumentParser, *, fills_records: bool, needs_source: bool = False) -> None:
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="files or folders (default: standard input)"
    )
    parser.add_argument("-o", "--output", metavar="OUT", help="a file or a folder to write")
    add_spreadsheet(parser)
    add_source(parser, required=needs_source)
    group = parser.add_argument_group("records")
    kind = group.add_mutually_exclusive_group()
    kind.add_argument("--field", metavar="NAME", help="read this field of JSON Lines or Parquet")
    kind.add_argument("--column", help="read this column of a table: a name, or a number from 1")
    group.add_argument("--delimiter", type=_delimiter, help="tab, bar, comma or semicolon")
    group.add_argument(
        "--header",
        action="store_true",
        help="the first row is a header, though --column is a number",
    )
    if fills_records:
        group.add_argument(
            "--into", metavar="NAME", help="keep the text, and add the result under this name"
        )
    add = parser.add_argument_group("running").add_argument
    add("-j", "--jobs", type=positive, default=1, metavar="N", help="use N cores")
    add("--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler")
    add("--relay", action="store_true", help="send the workers text, even if they see the files")
    add("--keep-going", action="store_true", help="count bad lines, records and files, and go on")
    add("-q", "--quiet", action="store_true", help="show no progress, warnings or summary")
    add("--summary", action="store_true", help="end with a summary however short the run")


def make_job(options: Namespace, format: Format) -> tuple[Job, RunOptions]:
    into = getattr(options, "into", None)
    selection = TextSelector(
        options.field, options.column, options.delimiter, options.header, into, options.source
    )
    if not selection.is_table and (selection.delimiter or selection.header):
        raise G2PError("--delimiter and --header go with --column")
    if selection.column and not selection.column.strip("-0"):
        raise G2PError("--column counts from 1")
    if selection.into and not (format.keeps_lines and (selection.field or selection.is_table)):
        raise G2PError("--into goes with --field or --column, and the text format")
    if options.spreadsheet:
        if not (format.is_table or (format.keeps_lines and selection.is_table)):
            raise G2PError(
                "--spreadsheet goes with an output that is a table, "
                "such as that of --column or --format tsv"
            )
        format.for_spreadsheet = True
    if options.relay and not options.scheduler:
        raise G2PError("--relay goes with --scheduler")
    job = Job(open_reader(options), format, selection, options.keep_going)
    verbosity = 2 if options.summary else 0 if options.quiet else 1
    jobs = min(options.jobs, 4 * (os.cpu_count() or 1))
    plan = RunOptions(
        options.files, options.output, jobs, options.scheduler, verbosity, options.relay
    )
    return job, plan
