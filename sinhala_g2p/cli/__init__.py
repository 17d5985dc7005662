"""The command. Each subcommand is a module with `add_arguments` and `run`.

Only the one that is asked for is imported, and none imports spaCy, to keep the start quick.
"""

import argparse
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from sinhala_g2p import __version__
from sinhala_g2p.cli.standard_streams import discard_output, open_standard_streams
from sinhala_g2p.errors import G2PError

PROGRAM = "sinhala-g2p"
COMMANDS = {
    "phonemize": "write text as phonemes",
    "normalize": "write out numbers, abbreviations and symbols as words",
    "convert": "convert a legacy font, or text from a PDF, to Unicode",
    "explain": "show each rule that fires on a word",
    "dictionary": "make a pronunciation dictionary of a corpus",
    "inventory": "list the symbols of a phone set",
    "evaluate": "measure a model against a lexicon",
    "learn": "learn a model from a lexicon",
    "complexity": "measure how regular a lexicon's spelling is",
    "select": "order a word list for checking",
    "serve": "open a local page to try text and review words",
}


class _Formatter(argparse.HelpFormatter):
    def __init__(self, prog: str) -> None:
        # Left to find the width itself, argparse imports `shutil`, and that every compressor.
        columns = os.get_terminal_size().columns if os.isatty(1) else 0
        super().__init__(prog, width=(columns or 80) - 2)


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, **options: Any) -> None:
        super().__init__(prog, formatter_class=_Formatter, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"error: {message}; see {self.prog} --help\n")

    def exit(self, status: int = 0, message: str | None = None) -> NoReturn:
        sys.stdout.flush()  # Help that cannot be written is a failure, like any other output.
        super().exit(status, message)


def main(arguments: Sequence[str] | None = None) -> int:
    open_standard_streams()
    signal.signal(signal.SIGTERM, _terminate)
    warnings.showwarning = _show_warning
    try:
        _run(sys.argv[1:] if arguments is None else list(arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        discard_output()
        print("interrupted", file=sys.stderr)
        return 130  # As if by SIGINT.
    except BrokenPipeError:
        discard_output()
        return 141  # As if by SIGPIPE.
    except OSError as error:
        discard_output()
        return _fail(f"{error.filename or 'standard output'}: {error.strerror or error}")
    except G2PError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("out of memory")
    return 0


def _run(arguments: list[str]) -> None:
    if arguments and arguments[0] in COMMANDS:
        name = arguments[0]
        command = import_module(f"{__name__}.{name}")
        parser = Parser(f"{PROGRAM} {name}", description=command.__doc__, allow_abbrev=False)
        command.add_arguments(parser)
        options, others = parser.parse_known_args(arguments[1:])  # It is quicker than the next.
        command.run(parser.parse_intermixed_args(arguments[1:]) if others else options)
        return
    parser = Parser(PROGRAM, description="A text frontend for Sinhala and Tamil.")
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    parser.parse_args(arguments or ["--help"])


def _fail(message: str) -> int:
    print(f"error: {message}", file=sys.stderr)
    return 1


def _show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _terminate(signal_number: int, frame: object) -> NoReturn:
    discard_output()
    sys.exit(128 + signal_number)
