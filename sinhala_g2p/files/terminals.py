"""Tells whether an output is a terminal, and how wide that is."""

import os
import sys
from typing import IO


def is_terminal(file: IO[bytes]) -> bool:
    """Return whether an output is a terminal. On Windows, `isatty` says that NUL is one too."""
    if not file.isatty():
        return False
    return sys.platform != "win32" or terminal_width(file.fileno()) is not None


def terminal_width(descriptor: int) -> int | None:
    """Return the number of a terminal's columns, or None if the output is not a terminal."""
    try:
        return os.get_terminal_size(descriptor).columns
    except (OSError, ValueError):
        return None
