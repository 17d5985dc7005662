"""Make a pronunciation dictionary of the words that `normalize` writes for a corpus."""

import gc
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter

from sinhala_g2p._native import text as native
from sinhala_g2p._native.formats import WordCounter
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
from sinhala_g2p.corpus.run import collect
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import (
    STANDARD_OUTPUT_NAMES,
    check_output_path,
    protect_inputs,
    write_output,
)
from sinhala_g2p.formats.dictionaries import (
    DICTIONARY_WRITERS,
    KALDI_DERIVED_FILES,
    Headword,
    format_kaldi_files,
    format_lexicon_table,
)
from sinhala_g2p.formats.lines import Words
from sinhala_g2p.results import Pronunciation
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.settings import WRITTEN

MIN_VARIANT_CONFIDENCE = 0.05  # A less likely reading is left out, unless it is the word's best.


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
        choices=["tsv", *DICTIONARY_WRITERS, "kaldi"],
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

    job = make_job(options, _WordsToCount(is_table=options.format == "tsv"))
    word_counter = WordCounter()
    run_options = make_run_options(options)
    collect(job, run_options, word_counter.add)

    gc.disable()  # What follows makes many objects, and no cycles.
    reader = job.reader
    headwords = list(_pronounce(reader, word_counter.counts(), options.variants, options.below))
    if reader.settings.spelling != WRITTEN:
        headwords = _merge_equal_headwords(headwords, options.variants)
    if options.format == "tsv":
        write_output(
            options.output, format_lexicon_table(headwords, for_spreadsheet=options.spreadsheet)
        )
    elif options.format == "kaldi":
        _write_kaldi_folder(options.output, reader, headwords, run_options.list_inputs())
    else:
        _write_lines(options.output, DICTIONARY_WRITERS[options.format](reader, headwords))


def _pronounce(
    reader: Reader, counts: dict[str, int], max_readings: int, confidence_limit: float | None
) -> Iterator[Headword]:
    """Yield each word that can be said, in sorted order, with its count and its readings.

    If there is a limit, yield only the words whose best reading has a lower confidence.
    """
    separator = chr(native.SPELLING_SEPARATOR)
    for counted in sorted(counts):
        written, _, spelt = counted.partition(separator)
        word = _lookup_key(reader, written)
        best, *others = reader.pronouncer.alternatives(word, max_readings)
        is_too_sure = confidence_limit is not None and (best.confidence or 0) >= confidence_limit
        if not best.symbols or is_too_sure:
            continue
        readings = [reader.pronunciation(best, word)]
        for other in others:
            reading = reader.pronunciation(other, word)
            if _is_useful_variant(reading, readings):
                readings.append(reading)
        yield Headword(spelt or written, counts[counted], readings)


def _merge_equal_headwords(headwords: Iterable[Headword], max_readings: int) -> list[Headword]:
    """Return one headword for each spelling, with the readings of its commonest form first."""
    merged: dict[str, Headword] = {}
    for headword in sorted(headwords, key=attrgetter("frequency"), reverse=True):
        word, frequency, readings = merged.get(headword.word, Headword(headword.word, 0, []))
        known = {reading.phonemes for reading in readings}
        readings += [reading for reading in headword.readings if reading.phonemes not in known]
        merged[word] = Headword(word, frequency + headword.frequency, readings[:max_readings])
    return [merged[word] for word in sorted(merged)]


def _lookup_key(reader: Reader, word: str) -> str:
    """Return the spelling by which the pronouncer knows a word.

    A lexicon can list a word in other letters, which the scanner has to turn into its key.
    """
    if reader.pronouncer.non_words and not reader.language.script.is_word(word):
        return reader.rows(word)[0].key
    return word


def _is_useful_variant(reading: Pronunciation, earlier: Sequence[Pronunciation]) -> bool:
    """Return whether a reading is likely enough, and the phone set tells it from earlier ones."""
    is_new = all(reading.phonemes != other.phonemes for other in earlier)
    return is_new and (reading.confidence or 0) >= MIN_VARIANT_CONFIDENCE


def _write_kaldi_folder(
    folder: str, reader: Reader, headwords: Sequence[Headword], input_paths: Sequence[str]
) -> None:
    """Write Kaldi's dictionary files, and remove any that Kaldi made from an earlier version."""
    lines_by_path = {
        os.path.join(folder, name): lines
        for name, lines in format_kaldi_files(reader, headwords).items()
    }
    stale_paths = [os.path.join(folder, name) for name in KALDI_DERIVED_FILES]
    protect_inputs([*lines_by_path, *stale_paths], [*input_paths, *reader.files.contents])
    os.makedirs(folder, exist_ok=True)
    for path, lines in lines_by_path.items():
        _write_lines(path, lines)
    for path in stale_paths:
        if os.path.lexists(path):
            os.remove(path)


def _write_lines(path: str | None, lines: Iterable[str]) -> None:
    write_output(path, "".join(f"{line}\n" for line in lines))
