"""Splits a file's stream of chunks into blocks of whole records: lines, rows of a table, or cues.

A chunk can end anywhere, so the splitter holds two things back: the line whose end has not come,
and the whole lines that are in no block yet. A row or a cue can span lines. If the last one is not
finished, its lines are held back and scanned again later. To keep the time linear, that is put off
until the held lines have doubled in size.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from sinhala_g2p._native.text import count_lines
from sinhala_g2p.corpus.blocks import Block, BlockLayout, SubtitleLayout, TableLayout
from sinhala_g2p.corpus.records.base import MAX_RECORD_SIZE, OVER_THE_LIMIT
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.files.filetypes import SIGNATURE_SIZE, kind_of_subtitles

if TYPE_CHECKING:
    from sinhala_g2p.corpus.records.columns import Columns

# An unfinished record of up to this many bytes is scanned again whenever a pipe pauses.
MAX_SMALL_RECORD_SIZE = 1 << 14
# A larger row is scanned again at no more than this many pauses, each time that it doubles.
MAX_EARLY_SCANS = 4


class BlockSplitter:
    """Takes the chunks of one file in order, and yields blocks of about `block_size` bytes."""

    def __init__(self, path: str, selector: TextSelector, block_size: int) -> None:
        self.next_line = 1  # The number of the first line that is in no block yet.
        self._path = path
        self._selector = selector
        self._block_size = block_size

        self._columns: Columns | None = None  # A table's layout, once its start has been read.
        self._may_be_subtitles = selector.is_plain  # The first line that is not blank decides.
        self._subtitle_layout: SubtitleLayout | None = None

        # The line whose end has not come.
        self._open_line: list[bytes] = []
        self._open_line_size = 0
        self._is_skipping_line = False  # Whether it is over the limit, and so is thrown away.

        # The whole lines that are in no block yet.
        self._held: list[bytes] = []
        self._held_size = 0
        self._next_scan_size = block_size  # The size at which they are scanned for records.
        self._has_unfinished_record = False  # Whether the last scan left one at their start.
        self._has_new_quote = False  # Whether a quote has come since, which may close that row.
        self._early_scans_left = MAX_EARLY_SCANS

    def feed(self, chunk: bytes) -> Iterator[Block]:
        """Add a chunk, and yield the blocks that are ready."""
        first_line_feed = chunk.find(b"\n")
        added_to_line = len(chunk) if first_line_feed < 0 else first_line_feed
        if self._open_line_size + added_to_line > MAX_RECORD_SIZE and not self._is_skipping_line:
            yield from self._refuse_open_line()
        if self._is_skipping_line:
            if first_line_feed < 0:
                return
            chunk = chunk[first_line_feed + 1 :]
            self._is_skipping_line = False
        self._hold(chunk)
        if self._held_size >= self._next_scan_size:
            self._early_scans_left = MAX_EARLY_SCANS
            yield from self.flush()

    def pause(self) -> Iterator[Block]:
        """Yield the records that are whole, since the next chunk may be long in coming."""
        if not self._has_unfinished_record:
            yield from self.flush()
        elif len(self._held) == 1:
            return  # No line has come since the last scan.
        elif self._held_size <= MAX_SMALL_RECORD_SIZE:
            yield from self.flush()
        elif self._early_scans_left and self._has_new_quote:
            self._early_scans_left -= 1
            yield from self.flush()

    def finish(self) -> Iterator[Block]:
        """Yield all that is left, at the end of the file."""
        if self._open_line:
            yield from self.feed(b"\n")
        yield from self.flush(is_end=True)

    def flush(self, *, is_end: bool = False) -> Iterator[Block]:
        """Yield the whole lines. Unless this `is_end`, hold back a record that is unfinished."""
        data = b"".join(self._held)
        self._hold_back(b"")
        if not data:
            return
        if self._selector.is_table:
            yield from self._split_table(data, is_end=is_end)
            return
        if self._may_be_subtitles and not data.isspace():
            self._may_be_subtitles = False
            if kind := kind_of_subtitles(data[:SIGNATURE_SIZE].decode(errors="replace")):
                self._subtitle_layout = SubtitleLayout(kind)
        if self._subtitle_layout and not is_end:
            yield from self._split_subtitles(data)
        else:
            yield self._make_block(data, self._subtitle_layout)

    def _refuse_open_line(self) -> Iterator[Block]:
        """Yield the lines before one that is too long, and then an empty line in its place."""
        yield from self.flush(is_end=True)
        yield self._make_block(b"\n", error=f"the line {OVER_THE_LIMIT}")
        self._open_line = []
        self._open_line_size = 0
        self._is_skipping_line = True

    def _hold(self, chunk: bytes) -> None:
        """Add a chunk's whole lines to those held, and its rest to the open line."""
        lines_end = chunk.rfind(b"\n") + 1
        if lines_end:
            pieces = [*self._open_line, chunk[:lines_end]]
            if self._has_unfinished_record and any(b'"' in piece for piece in pieces):
                self._has_new_quote = True
            self._held += pieces
            self._held_size += self._open_line_size + lines_end
            self._open_line = []
            self._open_line_size = 0
        if lines_end < len(chunk):
            self._open_line.append(chunk[lines_end:])
            self._open_line_size += len(chunk) - lines_end

    def _hold_back(self, unfinished: bytes) -> None:
        """Replace the held lines with those of an unfinished record, if there is one."""
        self._held = [unfinished] if unfinished else []
        self._held_size = len(unfinished)
        self._has_unfinished_record = bool(unfinished)
        self._has_new_quote = False
        self._next_scan_size = max(self._block_size, 2 * len(unfinished))

    def _split_table(self, data: bytes, *, is_end: bool) -> Iterator[Block]:
        """Yield blocks of whole rows. At the start of a table, first find its columns."""
        from sinhala_g2p.corpus.records.columns import find_columns, has_a_whole_row

        if self._columns is None:
            if data.isspace():
                yield self._make_block(data)
                return
            if not is_end and not has_a_whole_row(data):
                self._hold_back(data)
                return
            self._columns, header_size = find_columns(data, self._path, self._selector)
            if header_size:
                header_layout = TableLayout(self._columns, is_header=True)
                yield self._make_block(data[:header_size], header_layout)
            data = data[header_size:]

        start = 0
        for cut in self._columns.block_ends(data, self._block_size, is_whole=is_end):
            error = ""
            if cut.is_too_long:
                error = f"the row {OVER_THE_LIMIT}, or a quote is never closed"
            yield self._make_block(data[start : cut.end], TableLayout(self._columns), error)
            start = cut.end
        self._hold_back(data[start:])

    def _split_subtitles(self, data: bytes) -> Iterator[Block]:
        """Yield a block of the cues that are surely whole, and hold back the last."""
        from sinhala_g2p.corpus.records.subtitles import find_start_of_last_cue

        last_cue = find_start_of_last_cue(data)
        if last_cue:
            yield self._make_block(data[:last_cue], self._subtitle_layout)
        if len(data) - last_cue > MAX_RECORD_SIZE:
            error = f"the cue {OVER_THE_LIMIT}"
            yield self._make_block(data[last_cue:], self._subtitle_layout, error)
        else:
            self._hold_back(data[last_cue:])
            self._next_scan_size = min(self._next_scan_size, MAX_RECORD_SIZE + 1)

    def _make_block(self, data: bytes, layout: BlockLayout | None = None, error: str = "") -> Block:
        """Return the next block, and count its lines."""
        block = Block(self._path, self.next_line, count_lines(data), data, layout, error)
        self.next_line += block.line_count
        return block
