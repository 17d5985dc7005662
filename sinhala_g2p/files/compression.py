"""The kinds of compression, told by their first bytes on input and by the name on output.

Python's own readers stop without a word at whatever follows a stream and is not one. Here every
byte of an archive has to be part of a stream, or padding that its format allows.
"""

import sys
import zlib
from collections.abc import Iterator
from importlib import import_module
from typing import IO, Any

from sinhala_g2p.errors import G2PError

CUT_OFF = "the archive is cut off"
DAMAGED = "the archive is damaged"
LONGEST_WINDOW = 31  # In bits, as `zstd --long=31` writes.
SLICE_SIZE = 1 << 16


class DamagedFileError(Exception):
    """The rest of the file cannot be read."""


class _GzipStream:
    """Gives zlib the interface that the other decompressors share."""

    def __init__(self) -> None:
        self._inner = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, size: int) -> bytes:
        text = self._inner.decompress(self._inner.unconsumed_tail + data, size)
        self.eof, self.unused_data = self._inner.eof, self._inner.unused_data
        self.needs_input = len(text) < size
        return text


class Archive:
    """Zero bytes may follow a stream, in multiples of `padding`."""

    def __init__(
        self, suffix: str, magic: tuple[bytes, ...], module: str, padding: int = 0
    ) -> None:
        self.suffix, self.magic, self.module, self.padding = suffix, magic, module, padding

    def pack(self, file: IO[bytes], name: str) -> Any:
        module = self._import(name)
        if self.suffix == ".gz":  # With no name or time in it, the same text gives the same file.
            return module.GzipFile("", "wb", 6, file, mtime=0)
        if self.suffix == ".zst":
            return module.open(file, "wb", options={module.CompressionParameter.checksum_flag: 1})
        return module.open(file, "wb")

    def unpack(self, chunks: Iterator[bytes], name: str, size: int) -> Iterator[bytes]:
        """Chunks of at most this size. An empty one is passed on as it is."""
        stream, zeros = None, 0
        for data in _in_slices(chunks):
            if not data:
                yield data
            while data:
                if stream is None:
                    rest = data.lstrip(b"\0") if self.padding else data
                    data, zeros = rest, zeros + len(data) - len(rest)
                    if not data:
                        break
                    self._check_padding(zeros, is_end=False)
                    stream, zeros = self._open_stream(name), 0
                yield from _drain(stream, data, size)
                data, stream = (stream.unused_data, None) if stream.eof else (b"", stream)
        if stream is not None:
            raise DamagedFileError(CUT_OFF)
        self._check_padding(zeros, is_end=True)

    def _check_padding(self, zeros: int, *, is_end: bool) -> None:
        """Only xz has it between streams."""
        if zeros and (zeros % self.padding or (self.suffix == ".gz" and not is_end)):
            raise DamagedFileError(f"{DAMAGED} ({zeros:,} zero bytes follow a stream)")

    def _open_stream(self, name: str) -> Any:
        if self.suffix == ".gz":
            return _GzipStream()
        module = self._import(name)
        if self.suffix == ".zst":
            window = module.DecompressionParameter.window_log_max
            longest = min(LONGEST_WINDOW, window.bounds()[1])
            return module.ZstdDecompressor(options={window: longest})
        if self.suffix == ".xz":
            return module.LZMADecompressor(module.FORMAT_XZ)
        return module.BZ2Decompressor()

    def _import(self, name: str) -> Any:
        try:
            return import_module(self.module)
        except ImportError:
            cure = 'install the "zstd" extra' if self.suffix == ".zst" else "this Python lacks it"
            raise G2PError(f"{name}: {self.suffix} files need {self.module}; {cure}") from None


def _in_slices(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Cut each chunk up, since the rest of it is copied whenever one of many small streams ends."""
    for chunk in chunks:
        for start in range(0, max(len(chunk), 1), SLICE_SIZE):
            yield chunk[start : start + SLICE_SIZE]


def _drain(stream: Any, data: bytes, size: int) -> Iterator[bytes]:
    while data or not (stream.eof or stream.needs_input):
        try:
            text, data = stream.decompress(data, size), b""
        except Exception as error:  # Each library has its own.
            raise DamagedFileError(f"{DAMAGED} ({str(error).rpartition(': ')[2]})") from None
        if text:
            yield text


ARCHIVES = (
    Archive(".gz", (b"\x1f\x8b",), "gzip", padding=1),
    Archive(
        ".bz2", tuple(b"BZh%d%s" % (n, s) for n in range(1, 10) for s in (b"1A", b"\x17r")), "bz2"
    ),
    Archive(".xz", (b"\xfd7zXZ\0",), "lzma", padding=4),
    Archive(
        ".zst",
        # It may start with a frame that is to be skipped, of which there are sixteen kinds.
        (b"\x28\xb5\x2f\xfd", *(b"%c*M\x18" % first for first in range(0x50, 0x60))),
        "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
    ),
)


def by_content(head: bytes) -> Archive | None:
    return next((archive for archive in ARCHIVES if head.startswith(archive.magic)), None)


def by_name(path: str) -> Archive | None:
    return next((archive for archive in ARCHIVES if path.endswith(archive.suffix)), None)
