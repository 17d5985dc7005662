"""Converts one block. A job pickles, so it runs alike in a thread, a process or a cluster."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.corpus.sources import Block
from sinhala_g2p.corpus.streams import UNDECODABLE
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Format
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.files import describe_bad_bytes

LONGEST_WORD = 1 << 16  # In bytes.


class Result(NamedTuple):
    output: bytes
    words: int = 0
    unsaid: int = 0
    faults: tuple[tuple[int, str], ...] = ()  # Each with its line.


class Job:
    """Unless it is to `keep_going`, it stops at a block's first fault."""

    def __init__(
        self, reader: Reader, format: Format, selection: Selection, keep_going: bool
    ) -> None:
        self.reader, self.format, self.selection = reader, format, selection
        self.keep_going = keep_going
        self.is_plain = selection == Selection()  # Whether each line is all text.
        self._output = format.output(reader)

    def __reduce__(self) -> tuple[object, ...]:
        return Job, (self.reader, self.format, self.selection, self.keep_going)

    def run(self, block: Block) -> Result:
        if block.fault:
            return Result(block.data * self.keep_going, faults=((block.first, block.fault),))
        if block.is_heading:
            return Result(self._heading(block))
        if self.is_plain:
            # A fault is found again line by line, which can name its place.
            with suppress(UnicodeDecodeError, G2PError):
                return self._whole(block)
        return self._line_by_line(block)

    def _whole(self, block: Block) -> Result:
        read = self.reader.the_pass.read_lines
        output, words, unsaid, longest = read(self._output, block.data, block.first + block.offset)
        if longest > LONGEST_WORD or (unsaid and self.reader.settings.foreign == "error"):
            raise G2PError
        return Result(output, words, unsaid)

    def _heading(self, block: Block) -> bytes:
        columns = block.columns
        if not self.format.keeps_lines or not columns:
            return b""
        added = columns.delimiter + columns.quote(self.selection.into or "")
        return block.data[:-1] + added.encode() * (columns.into is None) + b"\n"

    def _line_by_line(self, block: Block) -> Result:
        rows: Iterable[bytes]
        rows = block.columns.rows(block.data) if block.columns else block.data.split(b"\n")[:-1]
        outputs, faults = [], []
        number, words, unsaid = block.first, 0, 0
        for row in rows:
            reasons = []
            try:
                text = row.decode()
            except UnicodeDecodeError as error:
                reasons.append(_describe(error))
                text = row.decode(errors="replace")
            try:
                output, said, skipped = self._convert(text, block, number + block.offset)
                words, unsaid = words + said, unsaid + skipped
            except G2PError as error:
                reasons.append(str(error))
                output = self._stand_in(text)
            faults += [(number, reason) for reason in reasons[:1]]
            if faults and not self.keep_going:
                break
            outputs.append(output)
            number += row.count(b"\n") + 1
        return Result("".join(outputs).encode(errors="replace"), words, unsaid, tuple(faults))

    def _convert(self, text: str, block: Block, number: int) -> tuple[str, int, int]:
        from sinhala_g2p.corpus.records import JsonRecord, Row

        record: Row | JsonRecord | None = None
        if not self.is_plain:
            if not text.strip(" \t" + (block.columns.delimiter if block.columns else "")):
                return self._stand_in(text), 0, 0
            text = text.removeprefix("\ufeff")
            record = Row(text, block.columns) if block.columns else JsonRecord(text, self.selection)
            text = record.text
        read = self.reader.the_pass.read_counting
        output, words, unsaid, longest = read(self._output, text, number)
        if longest > LONGEST_WORD:
            raise G2PError(f"a word is over the limit of {LONGEST_WORD >> 10} KiB")
        if unsaid and self.reader.settings.foreign == "error":
            self.reader.refuse_foreign(text)
        output = self.format.finish(output, record.cells if record else [])
        if self.format.keeps_lines:
            output = (record.replaced(output) if record else output) + "\n"
        return output, words, unsaid

    def _stand_in(self, text: str) -> str:
        """A record that cannot be converted passes through, and a line becomes an empty one."""
        if not self.format.keeps_lines:
            return ""
        return text * (not self.is_plain) + "\n"


def _describe(error: UnicodeDecodeError) -> str:
    if error.object.startswith(UNDECODABLE.encode("utf-8", "surrogatepass"), error.start):
        return "the line is not valid Unicode; the file may be cut off"
    return describe_bad_bytes(error)
