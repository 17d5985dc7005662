"""Atomic writes: an output is written as a hidden partial file, and renamed once it is whole.

So a run that fails or is killed leaves the old output as it was.
"""

import os
import sys
from contextlib import AbstractContextManager, suppress
from typing import IO

from sinhala_g2p.files.locking import claim_hidden_file, close_on_windows

PARTIAL_SUFFIX = ".partial"


def claim_partial(path: str) -> AbstractContextManager[IO[bytes]]:
    """Open and lock an output's empty partial file, which is removed unless it is published."""
    return claim_hidden_file(path, PARTIAL_SUFFIX, "another run is writing this")


def publish_partial(file: IO[bytes], path: str) -> None:
    """Flush a partial file to the disk, and give it the output's name."""
    file.flush()
    os.fsync(file.fileno())
    close_on_windows(file)
    publish(file.name, path)


def publish(finished_path: str, path: str) -> None:
    """Give a finished file the output's name, and the permissions of any file that it replaces."""
    target = os.path.realpath(path)
    # Windows would copy only the read-only flag. It refuses to replace a file that has the flag,
    # and would then refuse to remove the finished file too.
    if sys.platform != "win32":
        with suppress(OSError):
            os.chmod(finished_path, os.stat(target).st_mode)
    os.replace(finished_path, target)


def sync_folder_of(path: str) -> None:
    """Flush a file's folder to the disk, so that the file's new name survives a power cut."""
    if sys.platform != "win32":  # Windows cannot open a folder.
        descriptor = os.open(os.path.dirname(os.path.realpath(path)), os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
