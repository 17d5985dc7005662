"""Tells whether an output is a terminal, and how wide that is."""

import os
import sys


def is_terminal(descriptor: int) -> bool:
    """Return whether an output is a terminal. On Windows, `os.isatty` says that NUL is one too."""
    if sys.platform == "win32":
        return terminal_width(descriptor) is not None
    return os.isatty(descriptor)


def terminal_width(descriptor: int) -> int | None:
    """Return the number of a terminal's columns, or None if the output is not a terminal."""
    try:
        return os.get_terminal_size(descriptor).columns
    except (OSError, ValueError):
        return None
