"""Make a pronunciation dictionary of the words that `normalize` writes for a corpus."""

import os
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence

from sinhala_g2p._native import text as native
from sinhala_g2p._native.formats import Headwords
from sinhala_g2p._native.text import Output
from sinhala_g2p.cli.corpus_options import add_corpus_options, make_job, make_run_options
from sinhala_g2p.cli.options import (
    add_language_options,
    add_markup_option,
    add_phoneset_options,
    add_spelling_option,
    positive_integer,
    probability,
)
from sinhala_g2p.corpus.run import count_words
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import (
    STANDARD_OUTPUT_NAMES,
    check_output_path,
    open_output,
    protect_inputs,
)
from sinhala_g2p.formats.dictionaries import (
    DICTIONARY_FORMATS,
    KALDI_DERIVED_FILES,
    format_kaldi_files,
    make_lexicon_table_format,
)
from sinhala_g2p.formats.headwords import find_headwords
from sinhala_g2p.formats.lines import Words
from sinhala_g2p.text.reader import Reader

# A spreadsheet program goes by these suffixes, and expects commas or a workbook.
_MISLEADING_SUFFIXES = (".csv", ".ods", ".xls", ".xlsx")


class _WordsToCount(Words):
    """The spoken words of a corpus, without the records that they came in."""

    writes_in_place = False

    def __init__(self, *, is_table: bool) -> None:
        super().__init__()
        self.is_table = is_table  # This describes the dictionary, and so allows `--spreadsheet`.

    def output(self, reader: Reader) -> Output:
        return native.WordsOnly(ends_texts=True, pairs_spellings=True)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        choices=["tsv", *DICTIONARY_FORMATS, "kaldi"],
        default="tsv",
        help="the tool to write for (default: tsv)",
    )
    parser.add_argument(
        "--variants", type=positive_integer, default=1, metavar="N", help="up to N readings a word"
    )
    parser.add_argument(
        "--below", type=probability, metavar="P", help="only words with a confidence below P"
    )
    add_markup_option(parser)
    add_spelling_option(parser)
    add_language_options(parser)
    add_phoneset_options(parser)
    add_corpus_options(parser, has_into=False)


def run(options: Namespace) -> None:
    if options.format != "kaldi":
        check_output_path(options.output)
    elif (
        not options.output
        or options.output in STANDARD_OUTPUT_NAMES
        or os.path.isfile(options.output)
    ):
        raise G2PError("--format kaldi writes several files; name their folder with -o")

    has_misleading_name = (options.output or "").lower().endswith(_MISLEADING_SUFFIXES)
    if options.format == "tsv" and has_misleading_name and not options.quiet:
        advice = "for a spreadsheet, name it .tsv and give --spreadsheet"
        warnings.warn(
            f"{options.output}: this is written as text with tabs; {advice}", stacklevel=1
        )

    job = make_job(options, _WordsToCount(is_table=options.format == "tsv"))
    run_options = make_run_options(options)
    counts = count_words(job, run_options)
    reader = job.reader
    headwords = find_headwords(
        reader, counts, options.variants, options.below, has_confidences=options.format == "tsv"
    )
    if options.format == "kaldi":
        _write_kaldi_folder(options.output, reader, headwords, run_options.list_inputs())
        return
    if options.format == "tsv":
        dictionary_format = make_lexicon_table_format(for_spreadsheet=options.spreadsheet)
    else:
        dictionary_format = DICTIONARY_FORMATS[options.format](reader)
    _write_chunks(options.output, dictionary_format.chunks(reader, headwords))


def _write_kaldi_folder(
    folder: str, reader: Reader, headwords: Headwords, input_paths: Sequence[str]
) -> None:
    """Write Kaldi's dictionary files, and remove any that Kaldi made from an earlier version."""
    chunks_by_path = {
        os.path.join(folder, name): chunks
        for name, chunks in format_kaldi_files(reader, headwords).items()
    }
    stale_paths = [os.path.join(folder, name) for name in KALDI_DERIVED_FILES]
    protect_inputs([*chunks_by_path, *stale_paths], [*input_paths, *reader.files.contents])
    os.makedirs(folder, exist_ok=True)
    for path, chunks in chunks_by_path.items():
        _write_chunks(path, chunks)
    for path in stale_paths:
        if os.path.lexists(path):
            os.remove(path)


def _write_chunks(path: str | None, chunks: Iterable[bytes]) -> None:
    with open_output(path) as file:
        for chunk in chunks:
            file.write(chunk)
