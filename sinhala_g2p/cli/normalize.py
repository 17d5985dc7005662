"""Write out numbers, abbreviations and symbols as words, a line for each line."""

from argparse import ArgumentParser, Namespace

from sinhala_g2p.cli.corpus_options import add_corpus_options, make_job, make_run_options
from sinhala_g2p.cli.options import (
    add_foreign_option,
    add_language_options,
    add_markup_option,
    add_spelling_option,
)
from sinhala_g2p.cli.sentence_options import add_sentence_options, wants_sentences, write_sentences
from sinhala_g2p.corpus import run as corpus
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Normalized, Words


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--words-only", action="store_true", help="leave out punctuation and foreign text"
    )
    parser.add_argument(
        "--keep-unsaid",
        action="store_true",
        help="with --words-only, keep foreign text, for an aligner to take as unknown words",
    )
    add_markup_option(parser)
    add_spelling_option(parser)
    add_foreign_option(parser)
    add_language_options(parser)
    add_sentence_options(parser)
    add_corpus_options(parser)


def run(options: Namespace) -> None:
    if options.keep_unsaid and (not options.words_only or options.foreign == "drop"):
        raise G2PError("--keep-unsaid goes with --words-only, and without --foreign drop")
    if wants_sentences(options):
        if options.words_only:
            raise G2PError("--words-only does not go with --sentences")
        write_sentences(options, lambda sentence: sentence.spoken)
        return
    output_format = Words(options.keep_unsaid) if options.words_only else Normalized()
    corpus.run(make_job(options, output_format), make_run_options(options))
