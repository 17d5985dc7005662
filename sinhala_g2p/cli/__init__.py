"""The command line: parses the arguments, runs a subcommand, and reports any error in one line.

Each subcommand is a module of this package, with the functions `add_arguments` and `run`, and a
docstring that is its description in `--help`. To add one, write its module and list it in
`COMMANDS`. Only the module that is asked for is imported, and none imports spaCy, so that the
command starts quickly.
"""

import argparse
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from sinhala_g2p import __version__
from sinhala_g2p.cli.standard_streams import STANDARD_OUTPUT, discard_output, open_standard_streams
from sinhala_g2p.errors import G2PError, describe_missing_dependency
from sinhala_g2p.files.language_data import language_names
from sinhala_g2p.files.terminals import terminal_width

PROGRAM = "sinhala-g2p"
COMMANDS = {
    "phonemize": "write text as phonemes",
    "normalize": "write out numbers, abbreviations and symbols as words",
    "speak": "speak text with a Piper voice",
    "convert": "convert a legacy font, text from a PDF, or Latin typing",
    "explain": "show each rule that fires on a word",
    "dictionary": "make a pronunciation dictionary of a corpus",
    "inventory": "list the symbols of a phone set",
    "evaluate": "measure a model against a lexicon",
    "learn": "learn a model from a lexicon",
    "complexity": "measure how regular a lexicon's spelling is",
    "select": "order a word list for checking",
    "serve": "open a local page to try text and review words",
}

_SUCCESS_STATUS = 0
_FAILURE_STATUS = 1
_USAGE_STATUS = 2
_SIGNAL_STATUS = 128  # A shell adds this to the number of a signal that has ended a process.
_SIGPIPE = 13  # The `signal` module lacks it on Windows.
_DEFAULT_TERMINAL_WIDTH = 80


class _HelpFormatter(argparse.HelpFormatter):
    """Formats help to the terminal's width, which it finds without importing `shutil`.

    argparse makes a formatter for every argument, whether or not help is shown. Left to find the
    width, it imports `shutil`, which imports `bz2` and `lzma`. That adds about 5% to a short run.
    """

    def __init__(self, prog: str) -> None:
        columns = terminal_width(STANDARD_OUTPUT) or _DEFAULT_TERMINAL_WIDTH
        super().__init__(prog, width=columns - 2)


class _ArgumentParser(argparse.ArgumentParser):
    """Parses arguments, and reports an error in one line, without the usage."""

    def __init__(self, prog: str, **options: Any) -> None:
        super().__init__(prog, formatter_class=_HelpFormatter, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(_USAGE_STATUS, f"error: {message}; see {self.prog} --help\n")

    def exit(self, status: int = 0, message: str | None = None) -> NoReturn:
        sys.stdout.flush()  # Help that cannot be written is a failure, like any other output.
        super().exit(status, message)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with these arguments or else the process's own, and return its status."""
    open_standard_streams()
    signal.signal(signal.SIGTERM, _exit_on_signal)
    warnings.showwarning = _show_warning
    try:
        _dispatch(sys.argv[1:] if arguments is None else list(arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        discard_output()
        print("interrupted", file=sys.stderr)
        return _SIGNAL_STATUS + signal.SIGINT
    except BrokenPipeError:
        discard_output()
        return _SIGNAL_STATUS + _SIGPIPE
    except OSError as error:
        discard_output()
        return _report_error(f"{error.filename or 'standard output'}: {error.strerror or error}")
    except G2PError as error:
        return _report_error(str(error))
    except MemoryError:
        return _report_error("out of memory")
    return _SUCCESS_STATUS


def _dispatch(arguments: list[str]) -> None:
    """Run the subcommand that is named first, or else exit with help, the version or an error."""
    if arguments and arguments[0] in COMMANDS:
        try:
            _run_subcommand(arguments[0], arguments[1:])
        except ModuleNotFoundError as error:
            raise G2PError(describe_missing_dependency(error, arguments[0])) from None
    else:
        _make_top_level_parser().parse_args(arguments or ["--help"])


def _run_subcommand(name: str, arguments: list[str]) -> None:
    command = import_module(f"{__name__}.{name}")
    parser = _ArgumentParser(f"{PROGRAM} {name}", description=command.__doc__, allow_abbrev=False)
    command.add_arguments(parser)
    # Only the intermixed parse accepts files on both sides of a flag. It is the second choice
    # because older Pythons lose `--` in it, and then take a word such as `-x` for a flag.
    options, left_over = parser.parse_known_args(arguments)
    if left_over:
        options = parser.parse_intermixed_args(arguments)
    command.run(options)


def _make_top_level_parser() -> argparse.ArgumentParser:
    """Return a parser that knows the subcommands' names, but none of their arguments."""
    languages = " and ".join(language_names().values())
    parser = _ArgumentParser(PROGRAM, description=f"A text frontend for {languages}.")
    parser.add_argument("-V", "--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _report_error(message: str) -> int:
    """Print an error, and return the status to exit with."""
    print(f"error: {message}", file=sys.stderr)
    return _FAILURE_STATUS


def _show_warning(message: Warning | str, *args: Any, **kwargs: Any) -> None:
    """Print a warning without the file and line of our code, which Python would add."""
    print(f"warning: {message}", file=sys.stderr)


def _exit_on_signal(signal_number: int, frame: object) -> NoReturn:
    """Exit by an exception, so that partial files are removed and workers are stopped."""
    discard_output()
    sys.exit(_SIGNAL_STATUS + signal_number)
