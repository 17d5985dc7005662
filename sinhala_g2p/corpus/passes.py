"""What a job does to text, whether that comes as lines, as many fields, or as one record."""

from array import array
from itertools import accumulate, pairwise
from typing import NamedTuple

from sinhala_g2p.conversion.sources import convert, convert_utf8
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Format
from sinhala_g2p.text.reader import Reader

LONGEST_WORD = 1 << 16  # In bytes.


class Counts(NamedTuple):
    """As the extension gives them."""

    words: int = 0
    unsaid: int = 0
    longest: int = 0  # The bytes of any overlong word.
    legacy: int = 0  # The number, from 1, of the first legacy font that was found.


class Conversion:
    """Only makes the text Unicode, from the `source` that it is in, if any."""

    def __init__(self, reader: Reader, source: str | None) -> None:
        self._reader, self._source = reader, source

    def convert(self, text: str) -> str:
        return convert(text, self._source) if self._source else text

    def convert_lines(self, data: bytes) -> bytes:
        return convert_utf8(data, self._source) if self._source else data

    def convert_texts(self, data: bytes, offsets: bytes) -> tuple[bytes, bytes]:
        """They are laid out as `texts.pxi` describes."""
        if not self._source:
            return data, offsets
        texts = list(map(self.convert_lines, split_texts(data, offsets)))
        return b"".join(texts), offsets_of(texts)

    # These take converted text. The first two raise ValueError at a fault, without saying where.

    def read_lines(self, data: bytes, line: int) -> tuple[bytes, Counts]:
        data.decode()
        return data, Counts()

    def read_texts(self, data: bytes, offsets: bytes, line: int) -> tuple[bytes, Counts, bytes]:
        data.decode()
        return data, Counts(), offsets

    def read_text(self, text: str, line: int) -> tuple[str, Counts]:
        return text, Counts()


class Reading(Conversion):
    """Goes on to read it, and to write it in a format."""

    def __init__(self, reader: Reader, source: str | None, format: Format) -> None:
        super().__init__(reader, source)
        self._output = format.output(reader)

    def read_lines(self, data: bytes, line: int) -> tuple[bytes, Counts]:
        output, *counts = self._reader.engine.read_lines(self._output, data, line)
        return output, self._checked(Counts(*counts))

    def read_texts(self, data: bytes, offsets: bytes, line: int) -> tuple[bytes, Counts, bytes]:
        from sinhala_g2p._native.formats import read_texts

        output, *counts, ends = read_texts(self._reader.engine, self._output, data, offsets, line)
        return output, self._checked(Counts(*counts)), ends

    def read_text(self, text: str, line: int) -> tuple[str, Counts]:
        output, *numbers = self._reader.engine.read_counting(self._output, text, line)
        counts = Counts(*numbers)
        if counts.unsaid and self._reader.settings.foreign == "error":
            self._reader.refuse_foreign(text)
        return output, self._checked(counts)

    def _checked(self, counts: Counts) -> Counts:
        if counts.longest > LONGEST_WORD:
            raise G2PError(f"a word is over the limit of {LONGEST_WORD >> 10} KiB")
        if counts.unsaid and self._reader.settings.foreign == "error":
            raise G2PError
        return counts


def split_texts(data: bytes, offsets: bytes) -> list[bytes]:
    ends = memoryview(offsets).cast("i")
    return [data[start - ends[0] : end - ends[0]] for start, end in pairwise(ends)]


def offsets_of(texts: list[bytes]) -> bytes:
    return array("i", accumulate(map(len, texts), initial=0)).tobytes()
