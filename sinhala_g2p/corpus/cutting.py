"""Cuts a stream of chunks into blocks of whole records: lines, rows of a table, or cues."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from sinhala_g2p._native.text import count_lines
from sinhala_g2p.corpus.blocks import MAX_RECORD_SIZE, Block
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.files.filetypes import CUE_TIMES, SIGNATURE_SIZE, kind_of_subtitles
from sinhala_g2p.files.loading import MEBIBYTE

if TYPE_CHECKING:
    from sinhala_g2p.corpus.records.columns import Columns

_OVER_THE_LIMIT = f"is over the limit of {MAX_RECORD_SIZE // MEBIBYTE} MiB"
# An unfinished record of up to this many bytes is scanned again whenever a pipe pauses.
SMALL_RECORD = 1 << 14
# A larger row is scanned again at no more than this many pauses, each time that it doubles.
EARLY_SCANS = 4


class Cutter:
    """Takes the chunks of one file in order, and gives blocks of about `size` bytes.

    A record that is not whole yet is held back, and scanned again from its start later. To keep
    the time linear, that is put off until the lines that are held have doubled.
    """

    def __init__(self, path: str, selection: TextSelector, size: int) -> None:
        self.line = 1  # The number of the first line that is in no block yet.
        self._path, self._selection, self._block_size = path, selection, size
        self._columns: Columns | None = None
        self._subtitles: str | None = None if selection.is_plain else ""  # None until it is known.
        self._lines: list[bytes] = []  # Runs of whole lines.
        self._lines_size = 0
        self._partial: list[bytes] = []  # The pieces of a line whose end has not come.
        self._partial_size = 0
        self._is_skipping = False  # Whether that line is over the limit.
        self._is_unfinished = False  # Whether the whole lines start with a record held back.
        self._has_new_quote = False  # Whether one has come since, which may close a row.
        self._next_scan = size  # The size that the whole lines must reach.
        self._early_scans = EARLY_SCANS  # How many are left.

    def take(self, chunk: bytes) -> Iterator[Block]:
        """Add a chunk, and give the blocks that are ready."""
        first_end = chunk.find(b"\n")
        line_size = self._partial_size + (len(chunk) if first_end < 0 else first_end)
        if line_size > MAX_RECORD_SIZE and not self._is_skipping:
            yield from self.flush(is_end=True)
            yield self._block(b"\n", fault=f"the line {_OVER_THE_LIMIT}")
            self._partial, self._partial_size, self._is_skipping = [], 0, True
        if self._is_skipping:
            if first_end < 0:
                return
            chunk, self._is_skipping = chunk[first_end + 1 :], False

        end = chunk.rfind(b"\n") + 1
        if end:
            pieces = [*self._partial, chunk[:end]]
            if self._is_unfinished and any(b'"' in piece for piece in pieces):
                self._has_new_quote = True
            self._lines += pieces
            self._lines_size += self._partial_size + end
            self._partial, self._partial_size = [], 0
        if end < len(chunk):
            self._partial.append(chunk[end:])
            self._partial_size += len(chunk) - end
        if self._lines_size >= self._next_scan:
            self._early_scans = EARLY_SCANS
            yield from self.flush()

    def pause(self) -> Iterator[Block]:
        """Give the records that are whole, since the next chunk may be long in coming."""
        if len(self._lines) == 1 and self._is_unfinished:
            return  # No line has come since the last scan.
        if not self._is_unfinished or self._lines_size <= SMALL_RECORD:
            yield from self.flush()
        elif self._early_scans and self._has_new_quote:
            self._early_scans -= 1
            yield from self.flush()

    def finish(self) -> Iterator[Block]:
        """Give all that is left, at the end of the file."""
        if self._partial:
            yield from self.take(b"\n")
        yield from self.flush(is_end=True)

    def flush(self, *, is_end: bool = False) -> Iterator[Block]:
        """Give the whole lines. Unless it `is_end`, hold back a record that is not whole."""
        data = b"".join(self._lines)
        self._hold_back(b"")
        if not data:
            return
        if self._selection.is_table:
            yield from self._cut_table(data, is_end=is_end)
            return
        if self._subtitles is None and not data.isspace():
            self._subtitles = kind_of_subtitles(data[:SIGNATURE_SIZE].decode(errors="replace"))
        if self._subtitles and not is_end:
            yield from self._cut_subtitles(data)
        else:
            yield self._block(data)

    def _cut_table(self, data: bytes, *, is_end: bool) -> Iterator[Block]:
        from sinhala_g2p.corpus.records.columns import find_columns, has_a_whole_row

        if self._columns is None:
            if data.isspace():
                yield self._block(data)
                return
            if not is_end and not has_a_whole_row(data):
                self._hold_back(data)
                return
            self._columns, size = find_columns(data, self._path, self._selection)
            if size:
                yield self._block(data[:size], is_heading=True)
            data = data[size:]
        start = 0
        for end, is_too_long in self._columns.cuts(data, self._block_size, is_whole=is_end):
            fault = f"the row {_OVER_THE_LIMIT}, or a quote is never closed" if is_too_long else ""
            yield self._block(data[start:end], fault)
            start = end
        self._hold_back(data[start:])

    def _cut_subtitles(self, data: bytes) -> Iterator[Block]:
        from sinhala_g2p.corpus.records.subtitles import end_of_whole_cues

        end = end_of_whole_cues(data) or _start_of_last_cue(data)
        if end:
            yield self._block(data[:end])
        if len(data) - end > MAX_RECORD_SIZE:
            yield self._block(data[end:], fault=f"the cue {_OVER_THE_LIMIT}")
        else:
            self._hold_back(data[end:])
            self._next_scan = min(self._next_scan, MAX_RECORD_SIZE + 1)

    def _hold_back(self, lines: bytes) -> None:
        self._lines = [lines] if lines else []
        self._lines_size = len(lines)
        self._is_unfinished, self._has_new_quote = bool(lines), False
        self._next_scan = max(self._block_size, 2 * len(lines))

    def _block(self, data: bytes, fault: str = "", *, is_heading: bool = False) -> Block:
        block = Block(
            self._path, self.line, data, count_lines(data), fault, self._columns, is_heading
        )
        self.line += block.lines
        return block._replace(subtitles=self._subtitles) if self._subtitles else block


def _start_of_last_cue(data: bytes) -> int:
    """Return where the last cue starts in subtitles that have no blank lines, or else 0."""
    arrow = data.rfind(b"-->")
    start = data.rfind(b"\n", 0, max(arrow, 0)) + 1
    end = data.find(b"\n", start)
    if not start or not re.match(CUE_TIMES, data[start:end].decode(errors="replace")):
        return 0
    above = data.rfind(b"\n", 0, start - 1) + 1
    is_numbered = data[above:start].decode(errors="replace").strip().lstrip("\ufeff").isdecimal()
    return above if is_numbered else start
