"""Converts one block. A job pickles, so it runs alike in a thread, a process or a cluster."""

from array import array
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import accumulate, pairwise

from sinhala_g2p.corpus.blocks import Block, Record, Result
from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.corpus.streams import UNDECODABLE
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Format
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.files import describe_bad_bytes

LONGEST_WORD = 1 << 16  # In bytes.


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
        if not self.selection.is_table:
            # A fault is found again record by record, which can name its place.
            with suppress(ValueError):
                return self._whole(block) if self.is_plain else self._whole_field(block)
        return self._one_by_one(block)

    def _whole(self, block: Block) -> Result:
        read = self.reader.the_pass.read_lines
        output, words, unsaid, longest = read(self._output, block.data, block.first + block.earlier)
        self._check(unsaid, longest)
        return Result(output, words, unsaid)

    def _whole_field(self, block: Block) -> Result:
        from sinhala_g2p._native.formats import read_texts
        from sinhala_g2p.corpus.fields import JsonBlock

        lines = None if block.offsets else JsonBlock(block.data, self.selection)
        texts, offsets = (lines.texts, lines.offsets) if lines else (block.data, block.offsets)
        output, words, unsaid, longest, offsets = read_texts(
            self.reader.the_pass, self._output, texts, offsets, block.first + block.earlier
        )
        self._check(unsaid, longest)
        if lines and self.format.keeps_lines:
            return Result(lines.replaced(output, offsets), words, unsaid)
        return Result(output, words, unsaid, offsets=offsets)

    def _check(self, unsaid: int, longest: int) -> None:
        if longest > LONGEST_WORD or (unsaid and self.reader.settings.foreign == "error"):
            raise G2PError

    def _heading(self, block: Block) -> bytes:
        columns = block.columns
        if not self.format.keeps_lines or not columns:
            return b""
        added = columns.dialect.delimiter + columns.dialect.quote(self.selection.into or "")
        return block.data[:-1] + added.encode() * (columns.into is None) + b"\n"

    def _one_by_one(self, block: Block) -> Result:
        parse = self._parser(block)
        ending = "\n" * (self.format.keeps_lines and not block.offsets)
        outputs, faults = [], []
        number, words, unsaid = block.first, 0, 0
        for row in _rows(block):
            reasons = []
            try:
                text = row.decode()
            except UnicodeDecodeError as error:
                reasons.append(_describe(error))
                text = row.decode(errors="replace")
            # A record that is blank or at fault passes through, and a line becomes an empty one.
            output = text * (self.format.keeps_lines and not self.is_plain)
            try:
                if record := parse(text):
                    output, said, skipped = self._convert(record, number + block.earlier)
                    words, unsaid = words + said, unsaid + skipped
            except G2PError as error:
                reasons.append(str(error))
            faults += [(number, reason) for reason in reasons[:1]]
            if faults and not self.keep_going:
                break
            outputs.append((output + ending).encode(errors="replace"))
            number += 1 if block.offsets else row.count(b"\n") + 1
        offsets = array("i", accumulate(map(len, outputs), initial=0)).tobytes()
        return Result(b"".join(outputs), words, unsaid, tuple(faults), offsets)

    def _parser(self, block: Block) -> Callable[[str], Record | None]:
        """It gives None for a record that is blank."""
        if self.is_plain or block.offsets:
            return Record
        from sinhala_g2p.corpus.columns import Row
        from sinhala_g2p.corpus.fields import JsonRecord

        columns = block.columns
        blanks = " \t" + (columns.dialect.delimiter if columns else "")

        def parse(text: str) -> Record | None:
            if not text.strip(blanks):
                return None
            text = text.removeprefix("\ufeff")
            return Row(text, columns) if columns else JsonRecord(text, self.selection)

        return parse

    def _convert(self, record: Record, number: int) -> tuple[str, int, int]:
        read = self.reader.the_pass.read_counting
        output, words, unsaid, longest = read(self._output, record.text, number)
        if longest > LONGEST_WORD:
            raise G2PError(f"a word is over the limit of {LONGEST_WORD >> 10} KiB")
        if unsaid and self.reader.settings.foreign == "error":
            self.reader.refuse_foreign(record.text)
        output = self.format.finish(output, record.cells)
        return record.replaced(output) if self.format.keeps_lines else output, words, unsaid


def _rows(block: Block) -> Iterable[bytes]:
    if block.offsets:
        return (block.data[a:b] for a, b in pairwise(memoryview(block.offsets).cast("i")))
    return block.columns.rows(block.data) if block.columns else block.data.split(b"\n")[:-1]


def _describe(error: UnicodeDecodeError) -> str:
    if error.object.startswith(UNDECODABLE.encode("utf-8", "surrogatepass"), error.start):
        return "the line is not valid Unicode; the file may be cut off"
    return describe_bad_bytes(error)
