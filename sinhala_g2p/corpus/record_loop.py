"""Processes a block one record at a time, in Python.

Subtitles always come here, and so does any block that a fast path in `job.py` turns down. For plain
lines, JSON Lines and tables, this is the reference that the fast paths must agree with.
"""

from collections.abc import Iterator
from functools import partial
from io import BytesIO

from sinhala_g2p.conversion.damage import find_damage
from sinhala_g2p.conversion.sources import as_utf8, identify_bytes
from sinhala_g2p.corpus.blocks import (
    Block,
    BlockResult,
    Counts,
    Diagnostic,
    NumberedText,
    ParquetLayout,
    SubtitleLayout,
    TableLayout,
    add_counts,
)
from sinhala_g2p.corpus.hints import explain_bad_bytes
from sinhala_g2p.corpus.packed_texts import PackedTexts, pack_texts
from sinhala_g2p.corpus.processor import TextProcessor
from sinhala_g2p.corpus.records.base import InputRecord, RecordParser
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import is_utf8
from sinhala_g2p.formats.base import Format, TableRow
from sinhala_g2p.text.reader import Reader

# A warning about a record quotes so many pieces of its foreign text, each cut to this length.
_MAX_QUOTED_PIECES = 3
_MAX_QUOTED_LENGTH = 30


class RecordLoop:
    """Goes through the records of one block, once."""

    def __init__(
        self,
        block: Block,
        reader: Reader,
        format: Format,
        selector: TextSelector,
        processor: TextProcessor,
    ) -> None:
        self._block = block
        self._reader = reader
        self._format = format
        self._processor = processor
        self._parse = _make_parser(block, selector, for_spreadsheet=format.for_spreadsheet)
        self._is_plain_text = selector.is_plain and block.layout is None

        self._errors: list[Diagnostic] = []
        self._warnings: list[Diagnostic] = []
        self._texts: list[str] = []  # The texts that have been read.
        self._counts: list[Counts] = []  # The counts of each of those texts.
        self._keeps_going = False

    def run(self, *, keep_going: bool) -> BlockResult:
        """Return the block's result. Unless it is to `keep_going`, stop at the first error."""
        self._keeps_going = keep_going
        is_parquet = isinstance(self._block.layout, ParquetLayout)
        ending = "\n" if self._format.writes_in_place and not is_parquet else ""
        outputs = []
        for line, data in _split_records(self._block):
            output = self._process_record(line, data)
            if self._errors and not keep_going:
                break
            outputs.append((output + ending).encode(errors="replace"))
        packed = pack_texts(outputs)
        return BlockResult(
            packed.data,
            packed.offsets if is_parquet else b"",
            add_counts(self._counts),
            find_damage("\n".join(self._texts).encode(errors="replace")),
            tuple(self._errors),
            tuple(self._warnings),
        )

    def iter_texts(self) -> Iterator[NumberedText]:
        """Yield the converted text of each valid record, without reading it."""
        for line, data in _split_records(self._block):
            try:
                record = self._parse(_decode_leniently(data))
            except G2PError:
                continue
            for text in () if record is None else record.texts():
                yield NumberedText(line, self._processor.convert_record(text))

    def _process_record(self, line: int, data: bytes) -> str:
        """Return the output for one record, and note its first error if it has any."""
        message = ""
        try:
            written = data.decode()
        except UnicodeDecodeError as error:
            message = self._explain_bad_bytes(error)
            written = _decode_leniently(data)
        try:
            output = self._write_record(line, written)
        except G2PError as error:
            message = message or str(error)
            output = self._pass_through(written)
        if message:
            self._errors.append(Diagnostic(self._block.path, line, message))
        return output

    def _write_record(self, line: int, written: str) -> str:
        """Parse a record, read its text and return its output. Raise G2PError at an error."""
        record = self._parse(written)
        if record is None:
            return self._pass_through(written)
        self._format.check_row(record.cells)
        if self._format.writes_in_place:
            return record.rewrite_text(partial(self._read_text, line, record.cells))
        texts = record.texts()
        if self._format.numbers_sentences and texts:  # Or else those of a line would share an ID.
            texts = ["\n".join(texts)]
        return "".join([self._read_text(line, record.cells, text) for text in texts])

    def _pass_through(self, written: str) -> str:
        """Return the output for a record that has no text or has an error.

        It stays as it is among other records. A line of plain text becomes an empty line, so that
        unread text cannot be taken for a result.
        """
        return written if self._format.writes_in_place and not self._is_plain_text else ""

    def _read_text(self, line: int, row: TableRow, text: str) -> str:
        """Return the output for a record's text, and note its counts and any warning."""
        text = self._processor.convert_record(text)
        result = self._processor.read_record(text, line + self._block.line_offset)
        self._texts.append(text)
        self._counts.append(result.counts)
        if result.counts.unsaid and self._format.warns_of_unsaid_records:
            self._warnings.append(Diagnostic(self._block.path, line, self._describe_unsaid(text)))
            if self._format.skips_unsaid_records:
                return ""
        return self._format.finish_record(result.output, row)

    def _describe_unsaid(self, text: str) -> str:
        pieces = self._reader.find_foreign(text, _MAX_QUOTED_PIECES)
        quoted = ", ".join(repr(piece.text[:_MAX_QUOTED_LENGTH]) for piece in pieces)
        if self._format.skips_unsaid_records:
            return f"cannot say {quoted}, so the row is left out"
        return f"cannot say {quoted}, so the row lacks it"

    def _explain_bad_bytes(self, error: UnicodeDecodeError) -> str:
        """Return the message for a record that is not UTF-8.

        If it is to be the run's only one, the records after this may help to name the font.
        """
        following = b""
        if not self._keeps_going:
            _, _, following = self._block.data.partition(error.object)
        return explain_bad_bytes(error, self._reader.language, following)


def _decode_leniently(data: bytes) -> str:
    """Decode a record with U+FFFD for its bad bytes, or as Windows-1252 if it is in a legacy font.

    Some bytes of a font are valid UTF-8 by chance, and without the others they would be spoken.
    """
    if not is_utf8(data) and identify_bytes(data).first:
        data = as_utf8(data)
    return data.decode(errors="replace")


def _split_records(block: Block) -> Iterator[tuple[int, bytes]]:
    """Yield the line number and the bytes of each record, without its last line feed."""
    if isinstance(block.layout, ParquetLayout):
        texts = PackedTexts(block.data, block.layout.offsets).unpack()
        yield from enumerate(texts, block.first_line)
    elif isinstance(block.layout, TableLayout):
        line = block.first_line
        for row in block.layout.columns.rows(block.data):
            yield line, row
            line += row.count(b"\n") + 1
    else:  # The lines are split one by one, since often only the first few are wanted.
        for line, data in enumerate(BytesIO(block.data), block.first_line):
            yield line, data.removesuffix(b"\n")


def _make_parser(block: Block, selector: TextSelector, *, for_spreadsheet: bool) -> RecordParser:
    """Return the parser for a block's records, importing only the module that it needs."""
    layout = block.layout
    if isinstance(layout, SubtitleLayout):
        from sinhala_g2p.corpus.records.subtitles import make_cue_parser

        return make_cue_parser(block.data, layout.kind)
    if isinstance(layout, TableLayout):
        from sinhala_g2p.corpus.records.columns import TableRecord

        parse_row = partial(TableRecord, columns=layout.columns, for_spreadsheet=for_spreadsheet)
        return _skipping_blank_records(parse_row, " \t" + layout.columns.dialect.delimiter)
    if selector.is_plain or isinstance(layout, ParquetLayout):
        return InputRecord
    if selector.is_table:
        return lambda written: None  # These are blank lines above the table.
    from sinhala_g2p.corpus.records.json_lines import parse_record

    return _skipping_blank_records(partial(parse_record, selector=selector), " \t")


def _skipping_blank_records(parse: RecordParser, blank_characters: str) -> RecordParser:
    """Wrap a parser so that it sees neither a blank record nor a byte order mark."""

    def parse_unless_blank(written: str) -> InputRecord | None:
        if not written.strip(blank_characters):
            return None
        return parse(written.removeprefix("\ufeff"))

    return parse_unless_blank
