"""The options that make a command write a line for each sentence."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from sinhala_g2p.cli.options import make_reader, positive_integer, refuse_flags
from sinhala_g2p.files.outputs import check_output_path

if TYPE_CHECKING:
    from sinhala_g2p.results import Sentence


def add_sentence_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("sentences")
    group.add_argument(
        "--sentences",
        action="store_true",
        help="write a line for each sentence, as soon as it is known",
    )
    group.add_argument(
        "--max-syllables",
        type=positive_integer,
        metavar="N",
        help="as --sentences, but cut a longer sentence into phrases",
    )


def wants_sentences(options: Namespace) -> bool:
    return options.sentences or options.max_syllables is not None


def write_sentences(
    options: Namespace, format_line: Callable[["Sentence"], str], *, lists_items: bool = False
) -> None:
    """Write a line for each sentence of the inputs, or raise an error if the options conflict.

    A line that `lists_items` has the sentence's foreign text, whatever `--foreign` says.
    """
    from sinhala_g2p.corpus.sentences import SentenceRun  # Other runs start sooner without it.

    whole_line_options = {
        "--field": options.field,
        "--column": options.column,
        "--delimiter": options.delimiter,
        "--header": options.header,
        "--into": options.into,
        "--spreadsheet": options.spreadsheet,
        "--from": options.source,
        "--jobs": options.jobs > 1,
        "--scheduler": options.scheduler,
        "--relay": options.relay,
        "--keep-going": options.keep_going,
        "--summary": options.summary,
    }
    refuse_flags(
        whole_line_options, "--sentences reads running text as it comes, so it cannot have {flag}"
    )
    check_output_path(options.output)
    run = SentenceRun(make_reader(options), format_line, options.max_syllables)
    run.write(options.files, options.output)
    if not options.quiet:
        run.inputs.give_warnings(lists_items=lists_items)
