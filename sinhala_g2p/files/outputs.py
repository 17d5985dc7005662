"""Writes a file under its final name only once it is whole."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import IO

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import compression as compression
from sinhala_g2p.files.streams import STANDARD_STREAM

# If these were opened as files, one that the shell has opened for appending would be replaced.
STANDARD_OUTPUT_NAMES = STANDARD_STREAM, "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"


@contextmanager
def open_output(path: str | None) -> Iterator[IO[bytes]]:
    """A name that ends in .gz, .bz2, .xz or .zst is compressed."""
    if path is None or path in STANDARD_OUTPUT_NAMES:
        with _naming("standard output"):
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        return
    if os.path.exists(path) and not os.path.isfile(path):  # A device or a pipe.
        with _naming(path), open(path, "wb") as file:
            yield file
        return

    from sinhala_g2p.files.atomic import claim_partial, publish_partial

    with _naming(path), claim_partial(path) as file:
        with packing(file, path) as packed:
            yield packed
        publish_partial(file, path)


def packing(file: IO[bytes], path: str) -> AbstractContextManager[IO[bytes]]:
    """Compresses as the name asks, and leaves the file open."""
    archive = compression.by_name(path)
    return archive.pack(file, path) if archive else nullcontext(file)


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.filename is None or str(error.filename).endswith(".partial"):
            error.filename = name
        raise


def write_output(path: str | None, data: str | bytes) -> None:
    with open_output(path) as file:
        file.write(data.encode(errors="replace") if isinstance(data, str) else data)


def protect_inputs(outputs: Iterable[str | None], inputs: Iterable[str]) -> None:
    """Refuse before any work is done, if an output would replace an input."""
    read = {_identity(0 if path == STANDARD_STREAM else path): path for path in inputs}
    for path in outputs:
        identity = _identity(1 if path is None or path == STANDARD_STREAM else path)
        if identity and identity in read:
            name = "standard input" if read[identity] == STANDARD_STREAM else read[identity]
            raise G2PError(f"{name}: this is an input, so the output cannot go there")


def check_folder_of(path: str | None) -> None:
    """For a command that works for long before it writes."""
    if path and os.path.isdir(path):
        raise G2PError(f"{path}: this is a folder; name a file")
    if path and not os.path.isdir(os.path.dirname(path) or "."):
        raise G2PError(f"{path}: its folder does not exist")


def _identity(file: str | int) -> tuple[int, int] | None:
    if not os.path.isfile(file):
        return None
    status = os.stat(file)
    return status.st_dev, status.st_ino
