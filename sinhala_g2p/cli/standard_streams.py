"""Sets up standard output and standard error so that no output is lost unnoticed.

Python's own streams depend on how the process was started. With PYTHONUNBUFFERED they ignore a
short write, on a non-blocking pipe they fail as soon as it is full, and a closed one is None.
"""

import errno
import io
import os
import sys
from typing import Any, TextIO

from sinhala_g2p.files.terminals import is_terminal

# The file descriptors.
STANDARD_OUTPUT = 1
STANDARD_ERROR = 2

# argparse ignores an error in writing help. Help fits this buffer, so the error comes at the flush.
_BUFFER_SIZE = 1 << 16


class _BlockingWriter(io.RawIOBase):
    """Wraps a raw stream, and waits for room where that would refuse to block."""

    def __init__(self, raw: Any) -> None:
        self._raw = raw

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def isatty(self) -> bool:
        return is_terminal(self._raw)

    def write(self, data: Any) -> int:
        try:
            while (size := self._raw.write(data)) is None:
                from select import select  # Few runs need it, and the rest start sooner.

                select([], [self._raw], [])
        except OSError as error:
            if error.errno == errno.EBADF:
                raise OSError(errno.EBADF, "it is closed") from None
            # This is how Windows reports a pipe whose reader has gone.
            if sys.platform == "win32" and error.errno == errno.EINVAL and not self._raw.seekable():
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise
        return int(size)


class _MessageWriter(_BlockingWriter):
    """Drops what it cannot write, since a lost message must not stop a run."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError:
            return len(data)


def open_standard_streams() -> None:
    """Replace standard output and standard error with buffered streams of UTF-8."""
    _reserve_closed_descriptors()
    output = _BlockingWriter(_raw_stream(sys.stdout, STANDARD_OUTPUT))
    is_unbuffered = getattr(sys.stdout, "write_through", False)
    sys.stdout = _text_stream(output, line_buffering=output.isatty() or is_unbuffered)
    messages = _MessageWriter(_raw_stream(sys.stderr, STANDARD_ERROR))
    sys.stderr = _text_stream(messages, line_buffering=True)


def discard_output() -> None:
    """Drop what standard output still holds, so that Python does not try to write it at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), STANDARD_OUTPUT)


def _reserve_closed_descriptors() -> None:
    """Fill each closed standard descriptor with one that cannot be written to.

    Otherwise the next file to be opened would get its number, and with it any library's messages.
    """
    descriptor = os.open(os.devnull, os.O_RDONLY)  # Each call takes the lowest number that is free.
    while descriptor <= STANDARD_ERROR:
        descriptor = os.open(os.devnull, os.O_RDONLY)
    os.close(descriptor)


def _raw_stream(stream: TextIO | None, descriptor: int) -> Any:
    """Return the raw stream under a text stream, which for a Windows console is no plain file."""
    if stream is None:
        return io.FileIO(descriptor, "w", closefd=False)
    return getattr(stream.buffer, "raw", stream.buffer)


def _text_stream(raw: io.RawIOBase, *, line_buffering: bool) -> TextIO:
    """Return a UTF-8 stream over a raw one, whose buffer repeats a short write until it is done."""
    return io.TextIOWrapper(
        io.BufferedWriter(raw, _BUFFER_SIZE),
        encoding="utf-8",
        errors="backslashreplace",
        newline="\n",
        line_buffering=line_buffering,
    )
