"""Turns one block into its result, by the fastest path that can.

Plain lines, fields and columns go to the extension a whole block at a time, so no Python runs for a
record. Subtitles, marked-up records and any block with an error take the path in `record_loop.py`,
which is several times slower but can name the line of each error.
"""

from collections.abc import Iterator

from sinhala_g2p.conversion.damage import find_damage
from sinhala_g2p.conversion.sources import FONTS, as_utf8
from sinhala_g2p.corpus.blocks import (
    Block,
    BlockResult,
    Diagnostic,
    DocumentLayout,
    NumberedText,
    ParquetLayout,
    SubtitleLayout,
    TableLayout,
)
from sinhala_g2p.corpus.packed_texts import PackedTexts
from sinhala_g2p.corpus.processor import TextProcessor
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.files.decoding import is_utf8
from sinhala_g2p.formats.base import Format
from sinhala_g2p.text.reader import Reader


class Job:
    """Holds all that is needed to process a block. It pickles, so any kind of worker can run it.

    Unless it is to `keep_going`, it stops at a block's first error.
    """

    def __init__(
        self, reader: Reader, format: Format, selector: TextSelector, keep_going: bool
    ) -> None:
        self.reader = reader
        self.format = format
        self.selector = selector
        self.keep_going = keep_going
        self.processor = TextProcessor(reader, format, selector.source)

    @property
    def reads_documents(self) -> bool:
        """Return whether each file is one marked-up text, and not a text for each record."""
        return self.reader.settings.markup is not None and self.selector.is_plain

    @property
    def reads_each_row(self) -> bool:
        """Return whether the input is a table whose every row has to go through Python."""
        has_markup = self.reader.settings.markup is not None
        return self.selector.is_table and (self.format.needs_rows or has_markup)

    def __reduce__(self) -> tuple[object, ...]:
        return Job, (self.reader, self.format, self.selector, self.keep_going)

    def run(self, block: Block) -> BlockResult:
        """Return a block's result. Errors in the input are part of the result, and not raised."""
        if block.error:
            return self._pass_through(block)
        block = self._as_utf8(block)
        if self.selector.is_table and block.layout is None:  # Blank lines above the table.
            return BlockResult(block.data if self.format.writes_in_place else b"")
        if isinstance(block.layout, TableLayout) and block.layout.is_header:
            return BlockResult(self._write_header(block.data, block.layout))
        result = self.run_whole_block(block)
        return self.run_each_record(block) if result is None else result

    def run_whole_block(self, block: Block) -> BlockResult | None:
        """Take the fast path. Return None if the block's records have to be read one at a time."""
        if isinstance(block.layout, SubtitleLayout) or self.reads_each_row:
            return None
        if isinstance(block.layout, DocumentLayout):
            return self._run_document(block.data, block.layout)
        first_line = block.first_line + block.line_offset
        if isinstance(block.layout, ParquetLayout):
            return self._run_packed(PackedTexts(block.data, block.layout.offsets), first_line)
        if isinstance(block.layout, TableLayout):
            return self._run_table(block.data, block.layout, first_line)
        if self.selector.is_plain:
            return self._run_lines(block.data, first_line)
        return self._run_json_lines(block.data, first_line)

    def run_each_record(self, block: Block) -> BlockResult:
        """Take the slow path, which can read any block of records."""
        if isinstance(block.layout, DocumentLayout):
            from sinhala_g2p.corpus.documents import run_each_record

            records = block.layout.records
            return run_each_record(block, records, self.format, self.processor, self.keep_going)
        from sinhala_g2p.corpus.record_loop import RecordLoop

        loop = RecordLoop(block, self.reader, self.format, self.selector, self.processor)
        return loop.run(keep_going=self.keep_going)

    def iter_texts(self, block: Block) -> Iterator[NumberedText]:
        """Yield the text of each valid record as the engine sees it. This is slow."""
        if isinstance(block.layout, DocumentLayout):
            from sinhala_g2p.corpus.documents import iter_visible_texts

            return iter_visible_texts(block, block.layout.records)
        from sinhala_g2p.corpus.record_loop import RecordLoop

        block = self._as_utf8(block)
        loop = RecordLoop(block, self.reader, self.format, self.selector, self.processor)
        return loop.iter_texts()

    def _pass_through(self, block: Block) -> BlockResult:
        """Return the result for a block that cannot be read at all."""
        output = b""
        if self.keep_going and self.format.writes_in_place:
            output = block.data.decode(errors="replace").encode()
        return BlockResult(output, errors=(Diagnostic(block.path, block.first_line, block.error),))

    def _as_utf8(self, block: Block) -> Block:
        """Transcode a block in a legacy font, since such a file is often saved in Windows-1252."""
        is_unicode = isinstance(block.layout, ParquetLayout | DocumentLayout)
        if self.selector.source in FONTS and not is_unicode:
            return block._replace(data=as_utf8(block.data))
        return block

    def _write_header(self, header: bytes, layout: TableLayout) -> bytes:
        """Return the output for a table's header, with a name for the results if they need one."""
        if not self.format.writes_in_place:
            return b""
        columns = layout.columns
        if columns.into is not None:
            return header
        name = columns.write_cell(
            self.selector.into or "", for_spreadsheet=self.format.for_spreadsheet
        )
        return header.removesuffix(b"\n") + f"{columns.dialect.delimiter}{name}\n".encode()

    def _run_lines(self, data: bytes, first_line: int) -> BlockResult | None:
        data = self.processor.convert_lines(data)
        result = self.processor.read_lines(data, first_line)
        return None if result is None else result._replace(damage=find_damage(data))

    def _run_document(self, visible_text: bytes, layout: DocumentLayout) -> BlockResult | None:
        if not self.format.is_running_text:
            return None
        result = self.processor.read_rendered_lines(layout.records)
        return None if result is None else result._replace(damage=find_damage(visible_text))

    def _run_packed(self, texts: PackedTexts, first_line: int) -> BlockResult | None:
        texts = self.processor.convert_packed(texts)
        result = self.processor.read_packed(texts, first_line)
        return None if result is None else result._replace(damage=find_damage(texts.data))

    def _run_json_lines(self, data: bytes, first_line: int) -> BlockResult | None:
        from sinhala_g2p.corpus.records.json_lines import JsonBlock

        if self.reader.settings.markup:
            return None
        json_block = JsonBlock(data, self.selector)
        if not json_block.is_ordinary:
            return None
        result = self._run_packed(json_block.texts, first_line)
        if result is None:
            return None
        output = result.output
        if self.format.writes_in_place:
            output = json_block.with_results(PackedTexts(result.output, result.offsets))
        return result._replace(output=output, offsets=b"")

    def _run_table(self, data: bytes, layout: TableLayout, first_line: int) -> BlockResult | None:
        from sinhala_g2p._native.formats import join_texts
        from sinhala_g2p.corpus.records.table_block import parse_block

        if self.selector.source and not is_utf8(data):  # The engine would see it only converted.
            return None
        rows = parse_block(data, layout.columns, for_spreadsheet=self.format.for_spreadsheet)
        if rows is None:
            return None
        texts = self.processor.convert_packed(PackedTexts(rows.data, rows.offsets))
        result = self.processor.read_packed(texts, first_line, rows.lines_before)
        if result is None:
            return None
        output = result.output
        if self.format.writes_in_place:
            output = rows.with_results(result.output, result.offsets)
        return result._replace(output=output, offsets=b"", damage=find_damage(join_texts(*texts)))
