"""Reads a user's files, whatever saved them, and keeps a copy for pickles and saved pipelines."""

import codecs
import io
import os
import re
from collections.abc import Iterator, Mapping

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.filetypes import LOST_LETTERS, describe_other_kind, has_lost_letters
from sinhala_g2p.words.script import LINE_SEPARATORS

MEBIBYTE = 1 << 20
LARGEST_FILE = 256 * MEBIBYTE
BLOCK = 1 << 16  # The characters of a file that are split into lines at a time.

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def detect_encoding(head: bytes) -> tuple[str, int]:
    """The encoding of a file that starts so, and the size of its byte-order mark."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, len(mark)
    # Unmarked UTF-16 of Latin, Tamil or Sinhala text has 00, 0B or 0D in every other byte.
    head = head[:4096]
    for encoding, high, low in (
        ("utf-16-le", head[1::2], head[::2]),
        ("utf-16-be", head[::2], head[1::2]),
    ):
        usual, unusual = (len(half.translate(None, b"\0\x0b\r")) for half in (high, low))
        is_utf8 = b"\0" not in head and "\ufffd" not in head.decode(errors="replace")
        if len(high) > 1 and usual <= len(high) // 5 and unusual > len(low) // 2 and not is_utf8:
            return encoding, 0
    return "utf-8", 0


def decode_head(head: bytes) -> str:
    """Enough of a file's text to tell what it is."""
    encoding, start = detect_encoding(head)
    return head[start : 1 << 16].decode(encoding, "replace")


def describe_bad_bytes(error: UnicodeDecodeError) -> str:
    found = error.object[error.start : error.end].hex(" ").upper()
    return f"byte {found} is not valid {error.encoding.upper()}; save the file as UTF-8"


def split_lines(text: str) -> list[str]:
    """Unlike `str.splitlines`, this cuts only where an editor shows a new line."""
    return re.split("\r\n|\r|\n", text)


def stream_lines(text: str) -> Iterator[str]:
    """Yield the lines that `split_lines` returns, without holding them all at once."""
    line_end = re.compile("\r\n|\r|\n")
    start = 0
    while found := line_end.search(text, start + BLOCK):
        yield from split_lines(text[start : found.end()])[:-1]
        start = found.end()
    yield from split_lines(text[start:])


def separators_as_spaces(text: str) -> str:
    """Replace U+2028, form feed and the like, which end no line here, with spaces."""
    for separator in LINE_SEPARATORS:
        text = text.replace(separator, " ")
    return text


def decode(data: bytes, name: str) -> str:
    encoding, start = detect_encoding(data)
    try:
        return str(memoryview(data)[start:], encoding)
    except UnicodeDecodeError as error:
        before = str(memoryview(error.object)[: error.start], encoding)
        line = 1 + before.count("\n") + before.count("\r") - before.count("\r\n")
        raise G2PError(f"{name}:{line}: {describe_bad_bytes(error)}") from None


def _read_from_disk(path: str) -> bytes:
    """Return a file's bytes, or a few more than the limit if it is larger."""
    buffer = io.BytesIO()
    try:
        with open(path, "rb") as file:
            # One read of the limit would ask for that much memory, however small the file.
            while buffer.tell() <= LARGEST_FILE and (block := file.read(MEBIBYTE)):
                buffer.write(block)
    except OSError as error:
        raise G2PError(f"{path}: {error.strerror}") from None
    data = buffer.getvalue()
    text = decode_head(data)
    if fault := describe_other_kind(data, text) or LOST_LETTERS * has_lost_letters(text):
        raise G2PError(f"{path}: {fault}")
    return data


class FileLoader:
    """The files that one phonemizer reads.

    Given `saved` copies, it reads those, and if it `is_sealed` no others.
    """

    def __init__(
        self,
        saved: Mapping[str, bytes] | None = None,
        *,
        lenient: bool = False,
        is_sealed: bool = True,
    ) -> None:
        # If lenient, the rows of tables that had to be left out.
        self.problems: list[G2PError] | None = [] if lenient else None
        self.contents: dict[str, bytes] = {}  # Of those that have been read.
        self._saved = saved or {}
        self._sealed = is_sealed and saved is not None

    def exists(self, path: str) -> bool:
        is_held = path in self.contents or path in self._saved
        return is_held or (not self._sealed and os.path.exists(path))

    def is_saved(self, path: str) -> bool:
        return path in self._saved

    def read(self, path: str, limit: int = LARGEST_FILE) -> bytes:
        if path in self._saved:
            self.contents[path] = self._saved[path]
        if path not in self.contents:
            if self._sealed:
                raise G2PError(f"{path}: the saved phonemizer has no copy of this file")
            self.contents[path] = _read_from_disk(path)
        if len(self.contents[path]) > limit:
            raise G2PError(f"{path}: the file is over the limit of {limit // MEBIBYTE} MiB")
        return self.contents[path]

    def text(self, path: str, limit: int = LARGEST_FILE) -> str:
        return decode(self.read(path, limit), path)

    def lines(self, path: str) -> Iterator[str]:
        """Yield a file's lines without their ends, decoding a block at a time.

        Characters such as U+2028 become spaces.
        """
        data = self.read(path)
        encoding, start = detect_encoding(data)
        buffer = io.BytesIO(data)
        buffer.seek(start)
        try:
            with io.TextIOWrapper(buffer, encoding) as file:
                while block := file.read(BLOCK) + file.readline():
                    yield from separators_as_spaces(block).removesuffix("\n").split("\n")
        except UnicodeDecodeError:
            decode(data, path)  # It raises the error that names the line.
            raise
