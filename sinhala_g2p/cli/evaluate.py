"""Measure a model against a lexicon: word and phoneme error, confusions, and kinds of miss."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli.lexicon_options import add_lexicon_options, read_lexicons
from sinhala_g2p.cli.options import add_language_options, add_spreadsheet_option, make_reader
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import write_output
from sinhala_g2p.formats.cells import format_tsv
from sinhala_g2p.learning.evaluation import Evaluation, Phonemes, evaluate, lenient_fold
from sinhala_g2p.learning.training_lexicon import detect_language, in_notation_of
from sinhala_g2p.phonemizer import wrap_reader
from sinhala_g2p.text.reader import Reader

MAX_CONFUSIONS_SHOWN = 10
MAX_EXAMPLES_SHOWN = 3  # Each kind of miss gets so many examples.

_NO_PHONEME = "∅"
_EXAMPLE_INDENT = " " * 17


def add_arguments(parser: ArgumentParser) -> None:
    add_lexicon_options(parser)
    parser.add_argument(
        "--strict", action="store_true", help="overlook nothing that lexicons mark unevenly"
    )
    parser.add_argument(
        "--errors", action="store_true", help="list every miss as a row, in place of the report"
    )
    add_spreadsheet_option(parser)
    add_language_options(parser)


def run(options: Namespace) -> None:
    if options.spreadsheet and not options.errors:
        raise G2PError("--spreadsheet goes with an output that is a table; add --errors")
    entries = read_lexicons(options)
    reader = _make_reader_for([entry.spelling for entry in entries], options)
    language = reader.language
    # A model of a language for which we have no data has no aliases and no lenient rules.
    has_language_data = bool(language.code)
    if has_language_data:
        entries = in_notation_of(language, entries) or entries
    g2p = wrap_reader(reader)

    def pronounce(word: str) -> Phonemes:
        return g2p.pronounce(word).phonemes

    is_lenient = has_language_data and not options.strict
    evaluation = evaluate(entries, pronounce, lenient_fold(language) if is_lenient else _unchanged)
    if options.errors:
        _write_misses(evaluation, for_spreadsheet=options.spreadsheet)
        return
    _print_scores(evaluation)
    if is_lenient:
        strict = evaluate(entries, pronounce, _unchanged)
        print(f"Strictly, the word accuracy is {1 - strict.word_error_count / strict.words:.1%}.")
    if evaluation.errors_by_kind:
        _print_confusions(evaluation)
        _print_misses_by_kind(evaluation)


def _unchanged(phonemes: Phonemes) -> Phonemes:
    return phonemes


def _make_reader_for(words: list[str], options: Namespace) -> Reader:
    """Return a reader that can say these words. Their letters decide if `--lang` was not given."""
    if not options.lang and (detected := detect_language(words)):
        options.lang = detected.code
    reader = make_reader(options)
    language = reader.language
    if not any(map(language.script.is_word, words)):
        raise G2PError(
            f"{options.lexicons[0]}: no word is in {language.name}; check --lang and --model"
        )
    return reader


def _write_misses(evaluation: Evaluation, *, for_spreadsheet: bool) -> None:
    """Write every miss to standard output, as a row of TSV."""
    rows = [("word", "given", "listed", "kind")]
    for kind, misses in evaluation.errors_by_kind.items():
        for word, given, listed in misses:
            rows.append((word, " ".join(given), " ".join(listed), kind))
    write_output(None, format_tsv(rows, for_spreadsheet=for_spreadsheet))


def _print_scores(evaluation: Evaluation) -> None:
    word_error_rate = evaluation.word_error_count / evaluation.words
    phoneme_error_rate = evaluation.confusions.total() / evaluation.phonemes
    print(f"Words          {evaluation.words:,}")
    print(f"Word accuracy  {1 - word_error_rate:.1%}")
    print(f"Word error     {word_error_rate:.1%}  ({evaluation.word_error_count:,} words)")
    print(f"Phoneme error  {phoneme_error_rate:.2%}")


def _print_confusions(evaluation: Evaluation) -> None:
    print("\nCommonest confusions")
    print("  count  listed → given")
    for (listed, given), count in evaluation.confusions.most_common(MAX_CONFUSIONS_SHOWN):
        print(f"  {count:5,}  {listed or _NO_PHONEME} → {given or _NO_PHONEME}")


def _print_misses_by_kind(evaluation: Evaluation) -> None:
    print("\nMisses by kind")
    for kind, misses in evaluation.errors_by_kind.items():
        print(f"  {len(misses):5,}  {len(misses) / evaluation.word_error_count:4.0%}  {kind}")
        for word, given, listed in misses[:MAX_EXAMPLES_SHOWN]:
            comparison = f"{''.join(given) or _NO_PHONEME}, not {''.join(listed)}"
            print(f"{_EXAMPLE_INDENT}{word}  {comparison}")
