"""Turns a file's bytes into text and lines, whichever Unicode encoding and line ending it has."""

import codecs
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import setting_of_every_language

# Some programs take these for the end of a line or a field. Each is read and written as a space.
LINE_SEPARATORS = "\v\f\x1c\x1d\x1e\x1f\x85\u2028\u2029"
# Long text is split this many characters at a time, so that its pieces are never all in memory.
SPLIT_SIZE = 1 << 16

_LINE_END = "\r\n|\r|\n"
_ENCODING_SAMPLE_SIZE = 1 << 12  # The bytes from which an encoding is guessed.
_HEAD_SIZE = 1 << 16  # The bytes from which a file's type is recognised.
# UTF-32 comes before UTF-16, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    "utf-8": codecs.BOM_UTF8,
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}


class Encoding(NamedTuple):
    """The encoding of one file."""

    name: str  # As Python's codecs know it.
    bom_size: int = 0  # The length in bytes of the file's byte order mark, or 0 if it has none.


def detect_encoding(head: bytes) -> Encoding:
    """Return the encoding of a file that starts with these bytes. The default is UTF-8."""
    for name, mark in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return Encoding(name, len(mark))
    sample = head[:_ENCODING_SAMPLE_SIZE]
    if not _is_utf8_text(sample):
        even_bytes = sample[::2]
        odd_bytes = sample[1::2]
        if _is_utf16_text(high_bytes=odd_bytes, low_bytes=even_bytes):
            return Encoding("utf-16-le")
        if _is_utf16_text(high_bytes=even_bytes, low_bytes=odd_bytes):
            return Encoding("utf-16-be")
    return Encoding("utf-8")


def _is_utf8_text(sample: bytes) -> bool:
    """Return whether bytes are UTF-8 with no NUL. Their last character may be cut short."""
    return b"\0" not in sample and "\ufffd" not in sample.decode(errors="replace")[:-1]


def _is_utf16_text(*, high_bytes: bytes, low_bytes: bytes) -> bool:
    """Return whether these could be the two halves of the code units of text in UTF-16.

    The letters of a script share a high byte, such as 0D for Sinhala. So in text that we can read,
    four in five of the high bytes have a few known values, and most low bytes have other values.
    """
    known = _high_bytes_of_letters()
    unknown_high = len(high_bytes.translate(None, known))
    unknown_low = len(low_bytes.translate(None, known))
    return (
        len(high_bytes) > 1
        and unknown_high <= len(high_bytes) // 5
        and unknown_low > len(low_bytes) // 2
    )


@cache
def _high_bytes_of_letters() -> bytes:
    """Return the high bytes that ASCII and the letters of every language have in UTF-16."""
    high_bytes = {0}
    for letter_range in setting_of_every_language("letters"):
        for digits in letter_range.split("-"):
            code_point = int(digits, 16)
            # A joiner is listed among the letters, but says nothing about the script.
            if chr(code_point).isalpha() and code_point <= 0xFFFF:
                high_bytes.add(code_point >> 8)
    return bytes(high_bytes)


def is_utf8(data: bytes) -> bool:
    """Return whether all of the data is valid UTF-8."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def decode(data: bytes, name: str) -> str:
    """Return the text of the file called `name`, or raise an error that names the bad line."""
    encoding = detect_encoding(data)
    try:
        return str(memoryview(data)[encoding.bom_size :], encoding.name)
    except UnicodeDecodeError as error:
        before = str(memoryview(error.object)[: error.start], encoding.name)
        line_number = 1 + before.count("\n") + before.count("\r") - before.count("\r\n")
        raise G2PError(f"{name}:{line_number}: {describe_bad_bytes(error)}") from None


def decode_head(head: bytes) -> str:
    """Return enough of a file's text to recognise its type, with U+FFFD for any bad bytes."""
    encoding = detect_encoding(head)
    return head[encoding.bom_size : _HEAD_SIZE].decode(encoding.name, "replace")


def describe_bad_bytes(error: UnicodeDecodeError) -> str:
    """Return a message that shows the bytes that could not be decoded, and says what to do."""
    bad_bytes = error.object[error.start : error.end].hex(" ").upper()
    return f"byte {bad_bytes} is not valid {error.encoding.upper()}; save the file as UTF-8"


def split_lines(text: str) -> list[str]:
    """Split text only where an editor shows a new line, unlike `str.splitlines`."""
    return re.split(_LINE_END, text)


def stream_lines(text: str) -> Iterator[str]:
    """Yield the lines that `split_lines` returns, without holding them all at once."""
    line_end = re.compile(_LINE_END)
    start = 0
    while match := line_end.search(text, start + SPLIT_SIZE):
        yield from split_lines(text[start : match.end()])[:-1]
        start = match.end()
    yield from split_lines(text[start:])


def separators_as_spaces(text: str) -> str:
    """Replace U+2028, form feed and the other `LINE_SEPARATORS` with spaces."""
    for separator in LINE_SEPARATORS:
        text = text.replace(separator, " ")
    return text
