"""Finds the input files, and cuts them into blocks of whole lines."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from sinhala_g2p._native.text import count_lines
from sinhala_g2p.corpus.archives import DamagedError
from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.corpus.streams import Chunks, read_chunks, read_span
from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.files import MEBIBYTE
from sinhala_g2p.words.filetypes import ENOUGH, PARQUET, kind_of_subtitles

if TYPE_CHECKING:
    from sinhala_g2p.corpus.columns import Columns

STANDARD = "-"
LONGEST_LINE = 16 * MEBIBYTE
_TOO_LONG = f"the line is over the limit of {LONGEST_LINE // MEBIBYTE} MiB"


class Source(NamedTuple):
    path: str  # As the user gave it.
    location: str = ""  # Where it is, if that differs.
    span: tuple[int, int] | None = None  # Only the lines that start within these bytes.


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
    if path == STANDARD or not os.path.isfile(path):
        return False
    with suppress(OSError), open(path, "rb") as file:
        return file.read(len(PARQUET)) == PARQUET
    return False


def read_blocks(
    source: Source, selection: Selection, size: int, on_read: Callable[[int], object]
) -> Iterator[Block | None]:
    """None says that the next block may be long in coming. The last block is marked."""
    path, location = source.path, source.location or source.path
    cutter = _Cutter(path, selection, size)
    try:
        if selection.field is not None and is_parquet(location):
            from sinhala_g2p.corpus import parquet

            for block in parquet.read_blocks(path, location, selection.field, on_read):
                cutter.line += block.lines
                yield block
        else:
            for chunk in _read_chunks(location, source.span, size, on_read):
                yield from cutter.take(chunk) if chunk else [*cutter.flush(), None]
            yield from cutter.finish()
    except (DamagedError, OSError, G2PError) as error:
        with suppress(G2PError):
            yield from cutter.flush() if isinstance(error, DamagedError) else ()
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
    elif location != STANDARD:
        with open(location, "rb") as file:
            yield from read_chunks(file.fileno(), location, size, on_read)
    elif sys.stdin is None:
        raise DamagedError("it is closed")
    else:
        yield from read_chunks(sys.stdin.fileno(), display_name(location), size, on_read)


class _Cutter:
    def __init__(self, path: str, selection: Selection, size: int) -> None:
        self.line = 1
        self._path, self._selection, self._wanted = path, selection, size
        self._columns: Columns | None = None
        self._subtitles: str | None = None if selection.is_plain else ""  # None until it is known.
        self._held: list[bytes] = []
        self._size = 0  # Of what is held.
        self._open = 0  # Of its last line.
        self._is_skipping = False

    def take(self, chunk: bytes) -> Iterator[Block]:
        end = chunk.find(b"\n")
        if not self._is_skipping and self._open + (len(chunk) if end < 0 else end) > LONGEST_LINE:
            yield from self.flush(is_end=True)
            yield self._block(b"\n", fault=_TOO_LONG)
            self._held, self._size, self._open, self._is_skipping = [], 0, 0, True
        if self._is_skipping:
            self._is_skipping = end < 0
            chunk = b"" if self._is_skipping else chunk[end + 1 :]
        self._held.append(chunk)
        self._size += len(chunk)
        last = chunk.rfind(b"\n")
        self._open = self._open + len(chunk) if last < 0 else len(chunk) - last - 1
        if last >= 0 and self._size >= self._wanted:
            # Only a quote that is never closed can hold so much back.
            yield from self.flush(is_end=self._size > 2 * LONGEST_LINE)

    def flush(self, *, is_end: bool = False) -> Iterator[Block]:
        """Give up the whole lines. Before the end, keep any row that is not whole."""
        if self._size > self._open:
            last = self._held.pop()
            while len(last) < self._open:
                last = self._held.pop() + last
            end = len(last) - self._open
            data = b"".join(filter(None, [*self._held, last[:end]]))
            self._held, self._size = [last[end:]], self._open
            yield from self._cut(data, is_end=is_end)

    def finish(self) -> Iterator[Block]:
        yield from self.take(b"\n" * bool(self._open))
        yield from self.flush(is_end=True)

    def _cut(self, data: bytes, *, is_end: bool) -> Iterator[Block]:
        if self._selection.is_table and not self._columns and not data.isspace():
            from sinhala_g2p.corpus.columns import find_columns, has_a_whole_row

            if not is_end and not has_a_whole_row(data):
                self._hold_back(data)
                return
            self._columns, size = find_columns(data, self._path, self._selection)
            if size:
                yield self._block(data[:size], is_heading=True)
            data = data[size:]
        if self._subtitles is None and not data.isspace():
            self._subtitles = kind_of_subtitles(data[:ENOUGH].decode(errors="replace"))
        if self._subtitles and not is_end:
            from sinhala_g2p.corpus.subtitles import end_of_whole_cues

            end = end_of_whole_cues(data)
            self._hold_back(data[end:])
            data = data[:end]
        if self._columns and not is_end:
            end = self._columns.end_of_whole_rows(data)
            self._hold_back(data[end:])
            data = data[:end]
        if data:
            yield self._block(data)

    def _hold_back(self, lines: bytes) -> None:
        self._held.insert(0, lines)
        self._size += len(lines)

    def _block(self, data: bytes, fault: str = "", *, is_heading: bool = False) -> Block:
        block = Block(
            self._path, self.line, data, count_lines(data), fault, self._columns, is_heading
        )
        self.line += block.lines
        return block._replace(subtitles=self._subtitles) if self._subtitles else block
