"""Finds the input files, and cuts them into blocks of whole lines."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import NamedTuple

from sinhala_g2p._scanner import count_lines
from sinhala_g2p.corpus.records import Columns, Selection, find_columns
from sinhala_g2p.corpus.streams import CHUNK, DamagedError, read_chunks
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import MEBIBYTE

STANDARD = "-"
LONGEST_LINE = 16 * MEBIBYTE
_TOO_LONG = f"the line is over the limit of {LONGEST_LINE // MEBIBYTE} MiB"


class Block(NamedTuple):
    path: str
    first: int  # The number of its first line in the file.
    data: bytes = b""  # Ends with a line feed.
    lines: int = 0
    fault: str = ""  # What is wrong with the file at `first`.
    columns: Columns | None = None
    is_heading: bool = False  # A table's header, with any lines above it.
    is_last: bool = False
    offset: int = 0  # The lines of earlier files that go to the same output.


def display_name(path: str) -> str:
    return "standard input" if path == STANDARD else path


def list_files(paths: Sequence[str], skipped_folder: str | None = None) -> list[str]:
    """A folder stands for all the files under it that are not hidden, in order."""

    def refuse(error: OSError) -> None:
        raise error

    files = []
    for path in paths or [STANDARD]:
        if path == STANDARD or not os.path.isdir(path):
            if path != STANDARD:
                os.stat(path)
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


def read_blocks(
    path: str, selection: Selection, on_read: Callable[[int], object] = lambda size: None
) -> Iterator[Block | None]:
    """None says that the next block may be long in coming. The last block is marked."""
    name = display_name(path)
    cutter = _Cutter(path, selection)
    with ExitStack() as stack:
        try:
            if path == STANDARD and sys.stdin is None:
                raise DamagedError("it is closed")
            file = sys.stdin if path == STANDARD else stack.enter_context(open(path, "rb"))
            for chunk in read_chunks(file.fileno(), name, on_read):
                yield from cutter.take(chunk) if chunk else [None]
            yield from cutter.finish()
        except (DamagedError, OSError, G2PError) as error:
            reason = error.strerror if isinstance(error, OSError) else str(error)
            yield Block(path, cutter.line, fault=str(reason).removeprefix(f"{name}: "), is_last=True)
        else:
            yield Block(path, cutter.line, is_last=True)


class _Cutter:
    def __init__(self, path: str, selection: Selection) -> None:
        self.line = 1
        self._path, self._selection = path, selection
        self._columns: Columns | None = None
        self._held: list[bytes] = []
        self._size = 0
        self._is_skipping = False

    def take(self, chunk: bytes) -> Iterator[Block]:
        if self._size + len(chunk) > LONGEST_LINE or self._is_skipping:
            yield from self._take_long(chunk)
            return
        end = chunk.rfind(b"\n") + 1
        if end:
            data = b"".join([*self._held, memoryview(chunk)[:end]])
            self._held, self._size = [], 0
            yield from self._cut(data, is_end=False)
        self._held.append(chunk[end:])
        self._size += len(chunk) - end

    def _take_long(self, chunk: bytes) -> Iterator[Block]:
        line, newline, rest = chunk.partition(b"\n")
        if not self._is_skipping:
            held = b"".join(self._held)
            self._held, self._size = [], 0
            if b"\n" in held:  # Only an open quote holds lines back.
                yield from self._cut(held + line + b"\n", is_end=True)
            elif len(held) + len(line) <= LONGEST_LINE and newline:
                yield from self._cut(held + line + newline, is_end=False)
            elif len(held) + len(line) <= LONGEST_LINE:
                self._held, self._size = [held, line], len(held) + len(line)
            else:
                yield self._block(b"\n", fault=_TOO_LONG)
                self._is_skipping = True
        if newline:
            self._is_skipping = False
            for start in range(0, len(rest), CHUNK):
                yield from self.take(rest[start : start + CHUNK])

    def finish(self) -> Iterator[Block]:
        if data := b"".join(self._held):
            yield from self._cut(data.removesuffix(b"\n") + b"\n", is_end=True)

    def _cut(self, data: bytes, *, is_end: bool) -> Iterator[Block]:
        if self._selection.is_table and not self._columns and data.strip():
            self._columns, size = find_columns(data, self._path, self._selection)
            if size:
                yield self._block(data[:size], is_heading=True)
            data = data[size:]
        if self._columns and not is_end:
            end = self._columns.end_of_whole_rows(data)
            self._held, self._size, data = [data[end:]], len(data) - end, data[:end]
        if data:
            yield self._block(data)

    def _block(self, data: bytes, fault: str = "", *, is_heading: bool = False) -> Block:
        block = Block(self._path, self.line, data, count_lines(data), fault, self._columns, is_heading)
        self.line += block.lines
        return block
