"""Converts one block. A job pickles, so it runs alike in a thread, a process or a cluster."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from io import BytesIO

from sinhala_g2p.conversion.damage import find_damage
from sinhala_g2p.conversion.sources import FONTS, as_utf8
from sinhala_g2p.corpus.blocks import Block, Record, Result
from sinhala_g2p.corpus.hints import advise_on_font
from sinhala_g2p.corpus.passes import Conversion, Counts, Reading, offsets_of, split_texts
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import describe_bad_bytes
from sinhala_g2p.files.streams import UNDECODABLE
from sinhala_g2p.formats.lines import ConvertedText, Format, TableRow
from sinhala_g2p.text.reader import Reader


class Job:
    """Unless it is to `keep_going`, it stops at a block's first fault."""

    def __init__(
        self, reader: Reader, format: Format, selection: TextSelector, keep_going: bool
    ) -> None:
        self.reader, self.format, self.selection = reader, format, selection
        self.keep_going = keep_going
        self.way = (
            Conversion(reader, selection.source)
            if isinstance(format, ConvertedText)
            else Reading(reader, selection.source, format)
        )

    def __reduce__(self) -> tuple[object, ...]:
        return Job, (self.reader, self.format, self.selection, self.keep_going)

    def run(self, block: Block) -> Result:
        if block.fault:
            return Result(self._passed_through(block), faults=((block.first, block.fault),))
        block = self._decoded(block)
        if self.selection.is_table and not block.columns:  # Only blank lines have come so far.
            return Result(block.data if self.format.keeps_lines else b"")
        if block.is_heading:
            return Result(self._heading(block))
        if not self.selection.is_table and not block.subtitles:
            # A fault is found again record by record, which can name its place.
            with suppress(ValueError):
                return self._whole(block) if self.selection.is_plain else self._whole_field(block)
        return self._one_by_one(block)

    def texts(self, block: Block) -> Iterator[tuple[int, str]]:
        """Slowly, the text of each sound record as it is read, with its line."""
        block = self._decoded(block)
        parse = self._parser(block)
        for number, row in _rows(block):
            with suppress(G2PError):
                if record := parse(row.decode(errors="replace")):
                    yield number, self.way.convert(record.text)

    def _passed_through(self, block: Block) -> bytes:
        """Return the output for a block that is at fault as a whole."""
        if not (self.keep_going and self.format.keeps_lines):
            return b""
        return block.data.decode(errors="replace").encode()

    def _decoded(self, block: Block) -> Block:
        """A file in a legacy font is often saved in Windows-1252, which has all its glyphs."""
        if self.selection.source in FONTS and not block.offsets:
            return block._replace(data=as_utf8(block.data))
        return block

    def _whole(self, block: Block) -> Result:
        data = self.way.convert_lines(block.data)
        output, counts = self.way.read_lines(data, block.first + block.earlier)
        return self._result(output, counts, data)

    def _whole_field(self, block: Block) -> Result:
        from sinhala_g2p.corpus.records.json_lines import JsonBlock

        lines = None if block.offsets else JsonBlock(block.data, self.selection)
        texts, offsets = (lines.texts, lines.offsets) if lines else (block.data, block.offsets)
        texts, offsets = self.way.convert_texts(texts, offsets)
        output, counts, offsets = self.way.read_texts(texts, offsets, block.first + block.earlier)
        if lines and self.format.keeps_lines:
            return self._result(lines.replaced(output, offsets), counts, texts)
        return self._result(output, counts, texts)._replace(offsets=offsets)

    def _result(self, output: bytes, counts: Counts, text: bytes) -> Result:
        damage = find_damage(text)
        return Result(output, counts.words, counts.unsaid, legacy=counts.legacy, damage=damage)

    def _heading(self, block: Block) -> bytes:
        columns = block.columns
        if not self.format.keeps_lines or not columns:
            return b""
        if columns.into is not None:
            return block.data
        name = columns.write_cell(
            self.selection.into or "", for_spreadsheet=self.format.for_spreadsheet
        )
        return block.data[:-1] + f"{columns.dialect.delimiter}{name}\n".encode()

    def _one_by_one(self, block: Block) -> Result:
        parse = self._parser(block)
        ending = "\n" * (self.format.keeps_lines and not block.offsets)
        is_all_text = self.selection.is_plain and not block.subtitles
        outputs, faults = [], []
        unsaid_rows: list[tuple[int, str]] = []
        read: list[tuple[str, Counts]] = []

        def convert(text: str) -> str:
            text = self.way.convert(text)
            output, counts = self.way.read_text(text, number + block.earlier)
            read.append((text, counts))
            if counts.unsaid and self.format.names_unsaid:
                unsaid_rows.append((number, self._describe_unsaid(text)))
                if self.format.drops_unsaid:
                    return ""
            return self.format.finish(output, record.cells if record else TableRow())

        for number, row in _rows(block):
            reasons = []
            try:
                text = row.decode()
            except UnicodeDecodeError as error:
                reasons.append(self._describe(error))
                text = row.decode(errors="replace")
            # A record that is blank or at fault passes through, and a line becomes an empty one.
            output = text * (self.format.keeps_lines and not is_all_text)
            try:
                if record := parse(text):
                    self.format.check(record.cells)
                    keeps = self.format.keeps_lines
                    output = record.rewritten(convert) if keeps else convert(record.text)
            except G2PError as error:
                reasons.append(str(error))
            faults += [(number, reason) for reason in reasons[:1]]
            if faults and not self.keep_going:
                break
            outputs.append((output + ending).encode(errors="replace"))
        words, unsaid, _, legacy = zip(Counts(), *(counts for _, counts in read), strict=True)
        total = Counts(sum(words), sum(unsaid), legacy=next(filter(None, legacy), 0))
        texts = "\n".join(text for text, _ in read).encode(errors="replace")
        result = self._result(b"".join(outputs), total, texts)
        return result._replace(
            faults=tuple(faults), offsets=offsets_of(outputs), unsaid_rows=tuple(unsaid_rows)
        )

    def _parser(self, block: Block) -> Callable[[str], Record | None]:
        """It gives None for a record that is blank. It must be given each in turn."""
        if block.subtitles:
            from sinhala_g2p.corpus.records.subtitles import cue_parser

            return cue_parser(block)
        if self.selection.is_plain or block.offsets:
            return Record
        from sinhala_g2p.corpus.records.columns import TableRecord
        from sinhala_g2p.corpus.records.json_lines import JsonRecord

        columns = block.columns
        if self.selection.is_table and not columns:
            return lambda text: None  # These are blank lines above the table.
        blanks = " \t" + (columns.dialect.delimiter if columns else "")

        def parse(text: str) -> Record | None:
            if not text.strip(blanks):
                return None
            text = text.removeprefix("\ufeff")
            if columns:
                return TableRecord(text, columns, for_spreadsheet=self.format.for_spreadsheet)
            return JsonRecord(text, self.selection)

        return parse

    def _describe_unsaid(self, text: str) -> str:
        foreign = [piece.text[:30] for piece in self.reader.find_foreign(text, 3)]
        fate = "the row is left out" if self.format.drops_unsaid else "the row lacks it"
        return f"cannot say {', '.join(map(repr, foreign))}, so {fate}"

    def _describe(self, error: UnicodeDecodeError) -> str:
        if error.object.startswith(UNDECODABLE.encode("utf-8", "surrogatepass"), error.start):
            return "the line is not valid Unicode; the file may be cut off"
        if font := self.reader.legacy_font(as_utf8(error.object).decode(errors="replace")):
            return f"the line is not UTF-8, and {advise_on_font(font, self.reader.language)}"
        return describe_bad_bytes(error)


def _rows(block: Block) -> Iterator[tuple[int, bytes]]:
    """Each with its line."""
    if block.offsets:
        yield from enumerate(split_texts(block.data, block.offsets), block.first)
        return
    number = block.first
    lines = (line[:-1] for line in BytesIO(block.data))  # Often only the first few are wanted.
    for row in block.columns.rows(block.data) if block.columns else lines:
        yield number, row
        number += row.count(b"\n") + 1
