"""Make a pronunciation dictionary of the words that `normalize` writes for a corpus."""

import gc
import math
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator

from sinhala_g2p._native import text as native
from sinhala_g2p._native.formats import Tally
from sinhala_g2p._native.text import Output
from sinhala_g2p.cli import options as shared
from sinhala_g2p.cli.inputs import add_inputs, make_job
from sinhala_g2p.corpus.run import collect
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import check_folder_of, protect_inputs, write_output
from sinhala_g2p.formats.dictionaries import KALDI_OWN, WRITERS, Headword, kaldi, tsv
from sinhala_g2p.formats.lines import Words
from sinhala_g2p.text.reader import Reader

LEAST_LIKELY = 0.05


class SpokenWords(Words):
    keeps_lines = False

    def __init__(self, *, is_table: bool) -> None:
        super().__init__()
        self.is_table = is_table

    def output(self, reader: Reader) -> Output:
        return native.Words(ends_texts=True)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--format",
        choices=["tsv", *WRITERS, "kaldi"],
        default="tsv",
        help="the tool to write for (default: tsv)",
    )
    add("--variants", type=shared.positive, default=1, metavar="N", help="up to N readings a word")
    add("--below", type=shared.share, metavar="P", help="only words with a confidence below P")
    shared.add_language(parser)
    shared.add_phoneset(parser, with_marks=False)
    add_inputs(parser, fills_records=False)


def run(options: Namespace) -> None:
    if options.format != "kaldi":
        check_folder_of(options.output)
    elif not options.output or os.path.isfile(options.output):
        raise G2PError("--format kaldi writes several files; name their folder with -o")
    job, plan = make_job(options, SpokenWords(is_table=options.format == "tsv"))
    tally = Tally()
    collect(job, plan, tally.add)
    gc.disable()  # What follows makes many objects, and no cycles.
    words = list(_headwords(job.reader, tally.counts(), options))
    if options.format == "tsv":
        write_output(options.output, tsv(words, for_spreadsheet=options.spreadsheet))
        return
    if options.format != "kaldi":
        write_output(options.output, _joined(WRITERS[options.format](job.reader, words)))
        return
    files = {os.path.join(options.output, n): rows for n, rows in kaldi(job.reader, words).items()}
    stale = [os.path.join(options.output, name) for name in KALDI_OWN]
    protect_inputs([*files, *stale], [*options.files, *job.reader.files.contents])
    os.makedirs(options.output, exist_ok=True)
    for path, rows in files.items():
        write_output(path, _joined(rows))
    for path in filter(os.path.lexists, stale):
        os.remove(path)


def _joined(rows: Iterable[str]) -> str:
    return "".join(f"{row}\n" for row in rows)


def _headwords(reader: Reader, counts: dict[str, int], options: Namespace) -> Iterator[Headword]:
    pronouncer, most = reader.pronouncer, options.variants
    below = math.inf if options.below is None else options.below
    for word in sorted(counts):
        is_plain = not pronouncer.listed or reader.language.script.is_word(word)
        best, *others = pronouncer.alternatives(
            word if is_plain else reader.rows(word)[0].key, most
        )
        if best.symbols and (best.confidence or 0) < below:
            readings = [reader.pronunciation(best)]
            for other in others:
                said = reader.pronunciation(other)
                is_new = all(said.phonemes != each.phonemes for each in readings)
                readings += [said] * (is_new and (said.confidence or 0) >= LEAST_LIKELY)
            yield word, counts[word], readings
