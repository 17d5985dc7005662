"""Measure a model against a lexicon: word and phoneme error, confusions, and kinds of miss."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli import options as shared
from sinhala_g2p.cli.inputs import add_spreadsheet
from sinhala_g2p.cli.lexicons import add_lexicons, read_lexicons
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import write_output
from sinhala_g2p.formats.cells import format_tsv
from sinhala_g2p.learning.evaluation import Evaluation, Phonemes, evaluate, lenient_fold
from sinhala_g2p.learning.examples import detect_language, in_notation_of
from sinhala_g2p.phonemizer import wrap_reader

CONFUSIONS = 10
EXAMPLES = 3


def add_arguments(parser: ArgumentParser) -> None:
    add_lexicons(parser)
    add = parser.add_argument
    add("--strict", action="store_true", help="overlook nothing that lexicons mark unevenly")
    add("--errors", action="store_true", help="list every miss as a row, in place of the report")
    add_spreadsheet(parser)
    shared.add_language(parser)


def run(options: Namespace) -> None:
    if options.spreadsheet and not options.errors:
        raise G2PError("--spreadsheet goes with an output that is a table; add --errors")
    entries = read_lexicons(options)
    words = [entry.spelling for entry in entries]
    if not options.lang and (detected := detect_language(words)):
        options.lang = detected.code
    reader = shared.open_reader(options)
    language, g2p = reader.language, wrap_reader(reader)
    if not any(map(language.script.is_word, words)):
        raise G2PError(
            f"{options.lexicons[0]}: no word is in {language.name}; check --lang and --model"
        )
    if language.code:
        entries = in_notation_of(language, entries) or entries

    def pronounce(word: str) -> Phonemes:
        return g2p.pronounce(word).phonemes

    strict = evaluate(entries, pronounce, lambda phonemes: phonemes)
    is_strict = options.strict or not language.code
    found = strict if is_strict else evaluate(entries, pronounce, lenient_fold(language))
    if options.errors:
        rows = [("word", "given", "listed", "kind")]
        for kind, misses in found.misses.items():
            for word, given, listed in misses:
                rows.append((word, " ".join(given), " ".join(listed), kind))
        write_output(None, format_tsv(rows, for_spreadsheet=options.spreadsheet))
        return
    print(f"Words          {found.words:,}")
    print(f"Word accuracy  {1 - found.wrong / found.words:.1%}")
    print(f"Word error     {found.wrong / found.words:.1%}  ({found.wrong:,} words)")
    print(f"Phoneme error  {found.confusions.total() / found.phonemes:.2%}")
    if not is_strict:
        print(f"Strictly, the word accuracy is {1 - strict.wrong / strict.words:.1%}.")
    if found.misses:
        _print_misses(found)


def _print_misses(found: Evaluation) -> None:
    print("\nCommonest confusions\n  count  listed → given")
    for (listed, given), count in found.confusions.most_common(CONFUSIONS):
        print(f"  {count:5,}  {listed or '∅'} → {given or '∅'}")
    print("\nMisses by kind")
    for kind, misses in found.misses.items():
        print(f"  {len(misses):5,}  {len(misses) / found.wrong:4.0%}  {kind}")
        for word, said, wanted in misses[:EXAMPLES]:
            print(f"{'':17}{word}  {''.join(said) or '∅'}, not {''.join(wanted)}")
