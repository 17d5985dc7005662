"""Converts one block. A job pickles, so it runs alike in a thread, a process or a cluster."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from sinhala_g2p.corpus.records import JsonRecord, Row, Selection
from sinhala_g2p.corpus.sources import Block
from sinhala_g2p.corpus.streams import UNDECODABLE
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Format, Line, Phonemes
from sinhala_g2p.text.analysis import refuse_foreign
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.files import describe_bad_bytes

LONGEST_WORD = 1 << 16  # In bytes.


class Result(NamedTuple):
    output: bytes
    words: int = 0
    unsaid: int = 0
    faults: tuple[tuple[int, str], ...] = ()  # Each with its line.


class Job(NamedTuple):
    """Unless it is to `keep_going`, it stops at a block's first fault."""

    reader: Reader
    format: Format
    selection: Selection
    keep_going: bool

    def run(self, block: Block) -> Result:
        if block.fault:
            return Result(block.data * self.keep_going, faults=((block.first, block.fault),))
        if block.is_heading:
            return Result(self._heading(block))
        if self.format.keeps_lines and self.selection == Selection():
            with suppress(UnicodeDecodeError, OverflowError, G2PError):
                return self._whole(block.data)
        return self._line_by_line(block)

    def _whole(self, data: bytes) -> Result:
        output, words, unsaid = self.reader.scanner.say_counting(data, LONGEST_WORD)
        if unsaid and self.reader.settings.foreign == "error":
            raise G2PError
        if not isinstance(self.format, Phonemes) or self.reader.speaker.writer.layout:
            line = Line(0, data.decode(), output.decode(), [])
            output = self.format.write(self.reader, line).encode()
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
        record: Row | JsonRecord | None = None
        if self.selection != Selection():
            if not text.strip(" \t" + (block.columns.delimiter if block.columns else "")):
                return self._stand_in(text), 0, 0
            text = text.removeprefix("\ufeff")
            record = Row(text, block.columns) if block.columns else JsonRecord(text, self.selection)
            text = record.text
        chunks = text.encode(errors="replace").split() if 4 * len(text) > LONGEST_WORD else []
        if max(map(len, chunks), default=0) > LONGEST_WORD:
            raise G2PError(f"a word is over the limit of {LONGEST_WORD >> 10} KiB")
        said, words, unsaid = self.reader.scanner.say_counting(text)
        if unsaid and self.reader.settings.foreign == "error":
            refuse_foreign(self.reader, text)
        output = self.format.write(
            self.reader, Line(number, text, said, record.cells if record else [])
        )
        if self.format.keeps_lines:
            output = (record.replaced(output) if record else output) + "\n"
        return output, words, unsaid

    def _stand_in(self, text: str) -> str:
        """A record that cannot be converted passes through, and a line becomes an empty one."""
        if not self.format.keeps_lines:
            return ""
        return text * (self.selection != Selection()) + "\n"


def _describe(error: UnicodeDecodeError) -> str:
    if error.object.startswith(UNDECODABLE.encode("utf-8", "surrogatepass"), error.start):
        return "the line is not valid Unicode; the file may be cut off"
    return describe_bad_bytes(error)
