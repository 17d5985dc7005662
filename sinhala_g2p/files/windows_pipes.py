"""Reads a pipe or a console on Windows, where `select` works only on sockets."""

import sys
import time
from collections.abc import Iterator

assert sys.platform == "win32"  # This also keeps mypy from checking the rest on other systems.

import _winapi  # noqa: E402
import msvcrt  # noqa: E402


def read_pipe(descriptor: int, size: int, pause_seconds: float) -> Iterator[bytes]:
    """Yield up to `size` bytes at a time as they come, and an empty chunk at each pause."""
    handle = msvcrt.get_osfhandle(descriptor)
    # This reads a console as UTF-8. `os.read` would use its code page, which has no Indic letters.
    with open(descriptor, "rb", buffering=0, closefd=False) as stream:
        while chunk := stream.read(size):
            yield chunk
            if _has_paused(handle, pause_seconds):
                yield b""


def _has_paused(handle: int, seconds: float) -> bool:
    """Return whether a pipe stays empty for this long. A console pauses after every line."""
    deadline = time.perf_counter() + seconds
    while time.perf_counter() < deadline:
        try:
            available_size, *_ = _winapi.PeekNamedPipe(handle)
        except BrokenPipeError:
            return False  # The input has ended.
        except OSError:
            return True  # It is not a pipe.
        if available_size:
            return False
        # A pipe holds only 4 KiB by default, so any real sleep would hold up its writer.
        time.sleep(0)
    return True
