"""The hidden file that an output is until it is whole. Only one run at a time can have it."""

import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from sinhala_g2p.errors import G2PError


@contextmanager
def claim_partial(path: str) -> Iterator[IO[bytes]]:
    """It is empty, and is removed in the end unless it has been renamed.

    Its name is the same in every run, so that one which was killed leaves nothing for long.
    """
    folder, name = os.path.split(os.path.realpath(path))
    tag = os.getpid() if sys.platform == "win32" else f"{zlib.crc32(os.fsencode(name)):08x}"
    partial = os.path.join(folder, f".{name[:48]}.{tag}.partial")
    while True:
        try:
            file = open(partial, "wb", opener=_without_emptying)  # noqa: SIM115
        except OSError as error:
            error.filename = path
            raise
        with file:
            _lock(file, path)
            if not _is_named(file):  # The run that had it finished just before the lock.
                continue
            try:
                file.truncate()
                yield file
            finally:
                with suppress(OSError):
                    if _is_named(file):
                        _let_go(file)
                        os.remove(partial)
            return


def publish(whole: str, path: str) -> None:
    """Give a finished file the output's name, and the permissions of any that it replaces."""
    final = os.path.realpath(path)
    with suppress(OSError):
        os.chmod(whole, os.stat(final).st_mode)
    os.replace(whole, final)


def publish_partial(file: IO[bytes], path: str) -> None:
    file.flush()
    os.fsync(file.fileno())
    _let_go(file)
    publish(file.name, path)


def _without_emptying(path: str, flags: int) -> int:
    return os.open(path, flags & ~os.O_TRUNC, 0o666)


def _lock(file: IO[bytes], path: str) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise G2PError(f"{path}: another run is writing this") from None
        except OSError:
            pass  # Some network file systems have no locks.


def _is_named(file: IO[bytes]) -> bool:
    if file.closed or not os.path.exists(file.name):
        return os.path.exists(file.name)
    return os.path.samestat(os.fstat(file.fileno()), os.stat(file.name))


def _let_go(file: IO[bytes]) -> None:
    """Windows moves no file that is open. Elsewhere it stays open, which keeps the lock."""
    if sys.platform == "win32":
        file.close()
