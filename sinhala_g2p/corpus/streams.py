"""Reads a file as chunks of UTF-8 with line feeds, whatever compressed and encoded it."""

import codecs
import io
import os
import select
import stat
from collections.abc import Callable, Iterator
from typing import IO, Any, cast

from sinhala_g2p.corpus import archives
from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.files import detect_encoding

CHUNK = 9 << 14  # A little over a block, so that most reads give one.
# Stands in a transcoded file for what could not be decoded, so that its line is refused.
UNDECODABLE = "\udbff"
_NOT_TEXT = {b"PK\3\4": "a zip, Word or Excel file", b"%PDF-": "a PDF", b"PAR1\x15": "Parquet"}

codecs.register_error(
    "sinhala-g2p", lambda error: (UNDECODABLE, cast(UnicodeDecodeError, error).end)
)


class DamagedError(Exception):
    """The rest of the file cannot be read."""


class _Raw(io.RawIOBase):
    """A file descriptor whose first bytes have been looked at, and that counts what it gives."""

    def __init__(self, descriptor: int, on_read: Callable[[int], object]) -> None:
        self._descriptor, self._on_read = descriptor, on_read
        self._is_file = stat.S_ISREG(os.fstat(descriptor).st_mode)
        self.head = b""
        self.head = _read_head(self.read)

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        if self.head:
            data, self.head = self.head[:size], self.head[size:]
            return data
        data = os.read(self._descriptor, size + self._rest_of_line(size))
        self._on_read(len(data))
        return data

    def _rest_of_line(self, ahead: int) -> int:
        """A chunk that ends with a line can be a block without being copied."""
        if not self._is_file or ahead != CHUNK or os.name == "nt":
            return 0
        start = os.lseek(self._descriptor, 0, os.SEEK_CUR) + ahead
        return os.pread(self._descriptor, 1 << 12, start).find(b"\n") + 1

    def readinto(self, buffer: Any) -> int:
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def would_wait(self) -> bool:
        if self._is_file or self.head:
            return False
        return os.name == "nt" or not select.select([self._descriptor], [], [], 0.005)[0]


def _read_head(read: Callable[[int], bytes]) -> bytes:
    """Enough to tell what the file is, but no more than a first line that someone has typed."""
    head = b""
    while len(head) < archives.LONGEST_MAGIC and b"\n" not in head and (more := read(CHUNK)):
        head += more
    return head


def read_chunks(descriptor: int, name: str, on_read: Callable[[int], object]) -> Iterator[bytes]:
    """An empty chunk says that the next may be long in coming."""
    raw = _Raw(descriptor, on_read)
    read: Callable[[int], bytes] = raw.read
    if archive := archives.by_content(raw.head):
        read = _guarded(archive.open(cast(IO[bytes], raw), "rb", name).read1)
    data = _read_head(read)
    for magic, kind in _NOT_TEXT.items():
        if data.startswith(magic):
            raise G2PError(f"{name}: this is {kind}; save or export it as plain text")
    encoding, start = detect_encoding(data)
    decoder = codecs.getincrementaldecoder(encoding)("sinhala-g2p")
    follows_return = False
    data, is_last = data[start:], not data
    while True:
        if encoding != "utf-8":
            data = decoder.decode(data, is_last).encode("utf-8", "surrogatepass")
        if data:
            data, follows_return = data.removeprefix(b"\n" * follows_return), data.endswith(b"\r")
            yield data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data
        if is_last:
            return
        if raw.would_wait():
            yield b""
        data = read(CHUNK)
        is_last = not data


def _guarded(read: Callable[[int], bytes]) -> Callable[[int], bytes]:
    def guarded(size: int) -> bytes:
        try:
            return read(size)
        except EOFError:
            raise DamagedError("the archive is cut off") from None
        except Exception as error:  # Each library has its own.
            raise DamagedError(f"the archive is damaged ({error})") from None

    return guarded
