"""Opens and checks the outputs of commands. A file gets its name only once it is whole."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import IO

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import compression
from sinhala_g2p.files.streams import STANDARD_STREAM

# If these were opened as files, one that the shell has opened for appending would be replaced.
STANDARD_OUTPUT_NAMES = (STANDARD_STREAM, "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")

_STANDARD_INPUT_DESCRIPTOR = 0
_STANDARD_OUTPUT_DESCRIPTOR = 1


@contextmanager
def open_output(path: str | None) -> Iterator[IO[bytes]]:
    """Open a file for writing, or standard output if `path` is None or empty.

    A regular file is written atomically, and is compressed if its name ends in .gz, .bz2, .xz or
    .zst. A device or a pipe is written directly.
    """
    if not path or path in STANDARD_OUTPUT_NAMES:
        with _naming_errors("standard output"):
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
    elif os.path.exists(path) and not os.path.isfile(path):
        with _naming_errors(path), open(path, "wb") as file:
            yield file
    else:
        # A command that writes to standard output starts sooner without this.
        from sinhala_g2p.files.atomic import PARTIAL_SUFFIX, claim_partial, publish_partial

        with _naming_errors(path, PARTIAL_SUFFIX), claim_partial(path) as partial_file:
            with compressing_writer(partial_file, path) as writer:
                yield writer
            publish_partial(partial_file, path)


def write_output(path: str | None, data: str | bytes) -> None:
    """Write the whole of an output, as `open_output` does. Text is written as UTF-8."""
    with open_output(path) as file:
        file.write(data.encode(errors="replace") if isinstance(data, str) else data)


def compressing_writer(file: IO[bytes], path: str) -> AbstractContextManager[IO[bytes]]:
    """Return a writer that compresses into `file` as the name `path` asks, and leaves it open."""
    if compression_format := compression.find_by_suffix(path):
        return compression_format.open_writer(file, path)
    return nullcontext(file)


@contextmanager
def _naming_errors(name: str, hidden_suffix: str = "") -> Iterator[None]:
    """Put the output's name in any OSError that names no file, or a hidden one with this suffix."""
    try:
        yield
    except OSError as error:
        names_hidden_file = hidden_suffix and str(error.filename).endswith(hidden_suffix)
        if error.filename is None or names_hidden_file:
            error.filename = name
        raise


def protect_inputs(outputs: Iterable[str | None], inputs: Iterable[str]) -> None:
    """Raise an error if an output is the same file as an input, by whatever name or redirection."""
    input_names = {}
    for input_path in inputs:
        if input_path == STANDARD_STREAM:
            input_names[_file_identity(_STANDARD_INPUT_DESCRIPTOR)] = "standard input"
        else:
            input_names[_file_identity(input_path)] = input_path
    for output_path in outputs:
        if output_path is None or output_path == STANDARD_STREAM:
            identity = _file_identity(_STANDARD_OUTPUT_DESCRIPTOR)
        else:
            identity = _file_identity(output_path)
        if identity is not None and identity in input_names:
            name = input_names[identity]
            raise G2PError(f"{name}: this is an input, so the output cannot go there")


def _file_identity(path_or_descriptor: str | int) -> tuple[int, int] | None:
    """Return a regular file's device and inode, or None for anything else."""
    if not os.path.isfile(path_or_descriptor):
        return None
    status = os.stat(path_or_descriptor)
    return status.st_dev, status.st_ino


def check_output_path(path: str | None) -> None:
    """Raise an error if a file cannot be made at a path, so that no long work is done in vain."""
    if not path:
        return
    if os.path.isdir(path):
        raise G2PError(f"{path}: this is a folder; name a file")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise G2PError(f"{path}: its folder does not exist")
