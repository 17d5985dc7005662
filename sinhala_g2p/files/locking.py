"""Keeps two processes from writing the same output, with a lock on a hidden file beside it.

The lock is `flock`, which the system releases however the process ends. The hidden file has the
same name in every run, so one that a killed process left behind is taken over by the next.
Windows has no `flock`, but it refuses to remove a file that is open, and that serves as the lock.
"""

import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from sinhala_g2p.errors import G2PError

# The characters of the output's name that are kept, so that the hidden name fits in 255 bytes.
_MAX_NAME_LENGTH = 48


@contextmanager
def claim_hidden_file(path: str, suffix: str, message_if_locked: str) -> Iterator[IO[bytes]]:
    """Open and lock an empty hidden file beside `path`, and remove it in the end if it is there.

    If another process holds the lock, raise an error with the message.
    """
    hidden_path = _hidden_path(path, suffix)
    while True:
        file = _open_hidden_file(hidden_path, path)
        if file is None:
            raise G2PError(f"{path}: {message_if_locked}")
        with file:
            if not _try_lock(file):
                raise G2PError(f"{path}: {message_if_locked}")
            if not _still_has_its_name(file):
                continue  # Its last holder renamed or removed it between our opening and our lock.
            try:
                file.truncate()
                yield file
            finally:
                _remove(file)
            return


def close_on_windows(file: IO[bytes]) -> None:
    """Make a claimed file ready to be renamed or removed.

    Windows does neither to a file that is open. Elsewhere it stays open, which keeps the lock.
    """
    if sys.platform == "win32":
        file.close()


def _hidden_path(path: str, suffix: str) -> str:
    folder, name = os.path.split(os.path.realpath(path))
    # The checksum tells apart two long names that start alike.
    tag = f"{zlib.crc32(os.fsencode(os.path.normcase(name))):08x}"
    return os.path.join(folder, f".{name[:_MAX_NAME_LENGTH]}.{tag}{suffix}")


def _open_hidden_file(hidden_path: str, output_path: str) -> IO[bytes] | None:
    """Open a hidden file without harm to any process that is writing it. An error names the output.

    On Windows, return None if there is such a process.
    """

    def open_without_truncating(name: str, flags: int) -> int:
        return os.open(name, flags & ~os.O_TRUNC, 0o666)

    try:
        if sys.platform == "win32":
            with suppress(FileNotFoundError, PermissionError):
                os.remove(hidden_path)
            return open(hidden_path, "xb")
        return open(hidden_path, "wb", opener=open_without_truncating)
    except FileExistsError:
        return None
    except OSError as error:
        error.filename = output_path
        raise


def _try_lock(file: IO[bytes]) -> bool:
    """Lock a file where that is possible, and return False if another process has locked it."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        except OSError:
            pass  # Some network file systems have no locks.
    return True


def _still_has_its_name(file: IO[bytes]) -> bool:
    """Return whether the name under which a file was opened still leads to that file."""
    if not os.path.exists(file.name):
        return False
    return file.closed or os.path.samestat(os.fstat(file.fileno()), os.stat(file.name))


def _remove(file: IO[bytes]) -> None:
    """Remove a claimed file, unless it has been renamed."""
    with suppress(OSError):
        if _still_has_its_name(file):
            close_on_windows(file)
            os.remove(file.name)
