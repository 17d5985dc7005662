"""Applies a job's two steps to text: conversion to Unicode, and then reading by the engine.

Text comes as whole lines, as the packed texts of a field or a column, or as one record. The first
two are the fast paths. They return None if anything is wrong, since they cannot tell which record
it is in.
"""

from typing import NamedTuple

from sinhala_g2p._native.text import CountedOutput, RenderedText
from sinhala_g2p.conversion.identification import identify_lines, name_fonts
from sinhala_g2p.conversion.sources import FONTS, as_utf8, convert_text, make_converter
from sinhala_g2p.corpus.blocks import BlockResult, Counts
from sinhala_g2p.corpus.packed_texts import PackedTexts, pack_texts
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import is_utf8
from sinhala_g2p.formats.base import Format
from sinhala_g2p.formats.lines import ConvertedText
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.characters import SAY_AS_MARKERS

# These are characters for private use, so no language can say them.
_FOREIGN_SAMPLES = "\ue000", "\ue001"
_REMOVE_SAY_AS_MARKERS = str.maketrans("", "", SAY_AS_MARKERS)


class RecordResult(NamedTuple):
    """The output for the text of one record."""

    output: str
    counts: Counts


class TextProcessor:
    """Converts text from its `source`, if it has one, and writes it in a format.

    The `read_` methods take text that has been converted. A format that wants only the conversion
    gets that text back.
    """

    def __init__(self, reader: Reader, format: Format, source: str | None) -> None:
        self._reader = reader
        self._source = source
        lexicons = reader.settings.lexicons
        self._converter = make_converter(source, lexicons, reader.files) if source else None
        self.language = reader.language
        self._output = None if isinstance(format, ConvertedText) else format.output(reader)
        self._refuses_foreign = reader.settings.foreign == "error"

    def drops_foreign(self) -> bool:
        """Return whether `--foreign drop` was given, and the format heeds it.

        Its templates decide that, so it is tried on two lines that differ only in foreign text.
        """
        if not self._reader.drops_foreign:
            return False
        first, second = (self.read_record(text, line=1).output for text in _FOREIGN_SAMPLES)
        return first == second

    def convert_record(self, text: str) -> str:
        return convert_text(text, self._converter) if self._converter else text

    def convert_lines(self, data: bytes) -> bytes:
        return self._converter(data) if self._converter else data

    def convert_document(self, data: bytes) -> bytes:
        """Convert whole lines of a marked-up file, which may still be in Windows-1252."""
        return self.convert_lines(as_utf8(data) if self._source in FONTS else data)

    def convert_packed(self, texts: PackedTexts) -> PackedTexts:
        if not self._source:
            return texts
        return pack_texts([self.convert_lines(text) for text in texts.unpack()])

    def read_record(self, text: str, line: int) -> RecordResult:
        """Return the output for one record's text. Raise G2PError if it cannot be read."""
        if self._output is None:
            return RecordResult(text, _count_unconverted([text.encode(errors="replace")]))
        if self._reader.settings.markup:
            return self.read_rendered(self._reader.render_text(text), line)
        counted = self._reader.engine.read_counting(self._output, text, line)
        if counted.unsaid and self._refuses_foreign:
            self._reader.refuse_foreign(text)
        return RecordResult(counted.output, _counts_of(counted))

    def read_rendered(self, rendered: RenderedText, line: int) -> RecordResult:
        """Return the output for one rendered record. Raise G2PError if it cannot be read."""
        assert self._output is not None, "conversion takes no markup"
        counted = self._reader.engine.read_rendered_counting(self._output, rendered, line)
        if counted.unsaid and self._refuses_foreign:
            self._reader.refuse_foreign(rendered)
        output = counted.output.decode(errors="surrogatepass")
        if self._reader.settings.markup == "ssml":  # Some formats quote the visible text.
            output = output.translate(_REMOVE_SAY_AS_MARKERS)
        return RecordResult(output, _counts_of(counted))

    def read_rendered_lines(self, records: RenderedText) -> BlockResult | None:
        """Return running text for the records of a document, or None if any has an error."""
        if self._output is None or not is_utf8(records.source_bytes):
            return None
        try:
            counted = self._reader.engine.read_rendered_counting(self._output, records, 1)
        except G2PError:
            return None
        if counted.unsaid and self._refuses_foreign:
            return None
        return BlockResult(counted.output, counts=_counts_of(counted))

    def read_lines(self, data: bytes, first_line: int) -> BlockResult | None:
        """Return the output for whole lines, or None if any of them has an error."""
        if self._output is None:
            return BlockResult(data, counts=_count_unconverted([data])) if is_utf8(data) else None
        try:
            counted = self._reader.engine.read_lines(self._output, data, first_line)
        except (UnicodeDecodeError, G2PError):
            return None
        if counted.unsaid and self._refuses_foreign:
            return None
        return BlockResult(counted.output, counts=_counts_of(counted))

    def read_packed(
        self, texts: PackedTexts, first_line: int, lines_before: bytes | None = None
    ) -> BlockResult | None:
        """Return the packed outputs for packed texts, or None if they must be read one by one.

        Each text counts as one line, unless a `TableBlock` gives the `lines_before` each.
        """
        from sinhala_g2p._native.formats import read_texts

        if self._output is None:
            if not is_utf8(texts.data):
                return None
            return BlockResult(texts.data, texts.offsets, _count_unconverted(texts.unpack()))
        if self._reader.settings.markup:  # Each text has to be rendered first.
            return None
        engine = self._reader.engine
        try:
            results = read_texts(engine, self._output, *texts, first_line, lines_before)
        except (UnicodeDecodeError, G2PError):
            return None
        if results is None:
            return None
        counted, offsets = results
        if counted.unsaid and self._refuses_foreign:
            return None
        return BlockResult(counted.output, offsets, _counts_of(counted))


def _count_unconverted(texts: list[bytes]) -> Counts:
    """Return the counts for texts that are only converted: the fonts that lines are still in."""
    return Counts(fonts=identify_lines(b"\n".join(texts)))


def _counts_of(counted: "CountedOutput[str] | CountedOutput[bytes]") -> Counts:
    """Return the engine's counts, with the names of any legacy fonts in place of their numbers."""
    fonts = name_fonts(counted.legacy_font, counted.certain_fonts)
    return Counts(counted.words, counted.unsaid, fonts)
