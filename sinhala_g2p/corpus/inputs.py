"""Finds the input files, and reads them as blocks of whole records."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.cutting import Cutter
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.compression import DamagedFileError
from sinhala_g2p.files.filetypes import PARQUET
from sinhala_g2p.files.streams import STANDARD_STREAM, Chunks, read_chunks, read_span


class InputFile(NamedTuple):
    path: str  # As the user gave it.
    location: str = ""  # Where it is, if that differs.
    span: tuple[int, int] | None = None  # Only the lines that start within these bytes.


def display_name(path: str) -> str:
    return "standard input" if path == STANDARD_STREAM else path


def list_files(paths: Sequence[str], skipped_folder: str | None = None) -> list[str]:
    """A folder stands for all the files under it that are not hidden, in order."""

    def refuse(error: OSError) -> None:
        raise error

    files = []
    for path in paths or [STANDARD_STREAM]:
        if path == STANDARD_STREAM or not os.path.isdir(path):
            if path != STANDARD_STREAM:
                _check_exists(path)
            files.append(path)
            continue
        count = len(files)
        for folder, inner, names in os.walk(path, onerror=refuse):
            inner[:] = sorted(
                name
                for name in inner
                if name[0] != "." and os.path.realpath(os.path.join(folder, name)) != skipped_folder
            )
            files += [os.path.join(folder, name) for name in sorted(names) if name[0] != "."]
        if len(files) == count:
            raise G2PError(f"{path}: the folder has no files")
    return files


def _check_exists(path: str) -> None:
    if os.path.exists(path):
        return
    if re.search("[ \u0b80-\u0bff\u0d80-\u0dff]", path) and not re.search(r"(?a)\.\w{2,7}$", path):
        raise G2PError(
            f"{path[:40]}: no such file; to read the text itself, pipe it in: "
            f'echo "{path[:40]}" | sinhala-g2p ...'
        )
    os.stat(path)


def is_parquet(path: str) -> bool:
    if path == STANDARD_STREAM or not os.path.isfile(path):
        return False
    with suppress(OSError), open(path, "rb") as file:
        return file.read(len(PARQUET)) == PARQUET
    return False


def read_blocks(
    source: InputFile, selection: TextSelector, size: int, on_read: Callable[[int], object]
) -> Iterator[Block | None]:
    """None says that the next block may be long in coming. The last block is marked."""
    path, location = source.path, source.location or source.path
    cutter = Cutter(path, selection, size)
    try:
        if selection.field is not None and is_parquet(location):
            from sinhala_g2p.corpus.records import parquet

            for block in parquet.read_blocks(path, location, selection.field, on_read):
                cutter.line += block.lines
                yield block
        else:
            for chunk in _read_chunks(location, source.span, size, on_read):
                yield from cutter.take(chunk) if chunk else [*cutter.pause(), None]
            yield from cutter.finish()
    except (DamagedFileError, OSError, G2PError) as error:
        with suppress(G2PError):
            yield from cutter.flush() if isinstance(error, DamagedFileError) else ()
        reason = error.strerror if isinstance(error, OSError) else str(error)
        yield Block(
            path, cutter.line, fault=str(reason).removeprefix(f"{location}: "), is_last=True
        )
    else:
        yield Block(path, cutter.line, is_last=True)


def _read_chunks(
    location: str, span: tuple[int, int] | None, size: int, on_read: Callable[[int], object]
) -> Chunks:
    if span:
        yield from read_span(location, *span)
    elif location != STANDARD_STREAM:
        with open(location, "rb") as file:
            yield from read_chunks(file.fileno(), location, size, on_read)
    elif sys.stdin is None:
        raise DamagedFileError("it is closed")
    else:
        yield from read_chunks(sys.stdin.fileno(), display_name(location), size, on_read)
