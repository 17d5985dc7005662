"""The compression formats, recognised by their magic numbers on input and by suffix on output.

A compressed file is one or more streams, as `cat a.gz b.gz` makes. Python's own readers stop
silently at anything that follows a stream and is not one, which would hide damage. Here every byte
has to be part of a stream, or padding that the format allows.
"""

import sys
import zlib
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import IO, Protocol, cast

from sinhala_g2p.errors import G2PError

CUT_OFF = "the archive is cut off"
DAMAGED = "the archive is damaged"

_SLICE_SIZE = 1 << 16


class DamagedFileError(Exception):
    """The rest of the file cannot be read."""


class Decompressor(Protocol):
    """Decompresses one stream. This is the interface of `bz2.BZ2Decompressor` and its like."""

    eof: bool
    needs_input: bool
    unused_data: bytes

    def decompress(self, data: bytes, max_length: int) -> bytes: ...


class CompressionFormat:
    """A compression format. Its library is imported only when a file needs it."""

    suffix: str
    magic_numbers: tuple[bytes, ...]  # A file of this format starts with one of these.
    module_name: str
    advice_if_missing = "this Python lacks it"
    padding_unit = 0  # Zero bytes may end the file in multiples of this, or not at all if it is 0.
    allows_padding_between_streams = False

    def open_writer(self, file: IO[bytes], name: str) -> IO[bytes]:
        """Return a writer that compresses into `file`. `name` is the file's name in errors."""
        return cast(IO[bytes], self._import_module(name).open(file, "wb"))

    def decompress(self, chunks: Iterator[bytes], name: str, max_size: int) -> Iterator[bytes]:
        """Yield a file's decompressed data, in chunks of at most `max_size` bytes.

        An empty chunk, which marks a pause in a pipe, is passed on as it is.
        """
        decompressor: Decompressor | None = None  # This is None between streams.
        padding = 0
        for data in _in_slices(chunks):
            if not data:
                yield data
            while data:
                if decompressor is None:
                    unpadded = data.lstrip(b"\0") if self.padding_unit else data
                    padding += len(data) - len(unpadded)
                    data = unpadded
                    if not data:
                        break
                    self._check_padding(padding, is_allowed=self.allows_padding_between_streams)
                    padding = 0
                    decompressor = self._new_decompressor(name)
                yield from _drain(decompressor, data, max_size)
                if not decompressor.eof:
                    break
                data = decompressor.unused_data
                decompressor = None
        if decompressor is not None:
            raise DamagedFileError(CUT_OFF)
        self._check_padding(padding, is_allowed=True)

    def _new_decompressor(self, name: str) -> Decompressor:
        raise NotImplementedError

    def _check_padding(self, size: int, *, is_allowed: bool) -> None:
        if size > 0 and (not is_allowed or size % self.padding_unit != 0):
            raise DamagedFileError(f"{DAMAGED} ({size:,} zero bytes follow a stream)")

    def _import_module(self, name: str) -> ModuleType:
        try:
            return import_module(self.module_name)
        except ImportError:
            raise G2PError(
                f"{name}: {self.suffix} files need {self.module_name}; {self.advice_if_missing}"
            ) from None


class _Gzip(CompressionFormat):
    suffix = ".gz"
    magic_numbers = (b"\x1f\x8b",)
    module_name = "gzip"
    padding_unit = 1

    def open_writer(self, file: IO[bytes], name: str) -> IO[bytes]:
        gzip = self._import_module(name)
        # With no name or time in the header, the same text always gives the same file.
        writer = gzip.GzipFile(filename="", mode="wb", compresslevel=6, fileobj=file, mtime=0)
        return cast(IO[bytes], writer)

    def _new_decompressor(self, name: str) -> Decompressor:
        return _GzipDecompressor()


class _GzipDecompressor:
    """Gives zlib the interface of a `Decompressor`."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(16 + zlib.MAX_WBITS)  # The 16 asks for a gzip header.
        self.eof = False
        self.needs_input = True
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        output = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof = self._zlib.eof
        self.needs_input = len(output) < max_length
        self.unused_data = self._zlib.unused_data
        return output


class _Bzip2(CompressionFormat):
    suffix = ".bz2"
    # The compression level is followed by the start of a first block, or else of the stream's end.
    magic_numbers = tuple(
        b"BZh%d%s" % (level, marker) for level in range(1, 10) for marker in (b"1A", b"\x17r")
    )
    module_name = "bz2"

    def _new_decompressor(self, name: str) -> Decompressor:
        return cast(Decompressor, self._import_module(name).BZ2Decompressor())


class _Xz(CompressionFormat):
    suffix = ".xz"
    magic_numbers = (b"\xfd7zXZ\0",)
    module_name = "lzma"
    padding_unit = 4
    allows_padding_between_streams = True

    def _new_decompressor(self, name: str) -> Decompressor:
        lzma = self._import_module(name)
        return cast(Decompressor, lzma.LZMADecompressor(lzma.FORMAT_XZ))


class _Zstandard(CompressionFormat):
    suffix = ".zst"
    # A file starts with an ordinary frame, or with one of the sixteen kinds of skippable frame.
    magic_numbers = (b"\x28\xb5\x2f\xfd", *(b"%c*M\x18" % first for first in range(0x50, 0x60)))
    module_name = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
    advice_if_missing = 'run: pip install backports.zstd, or install the "zstd" extra'
    _MAX_WINDOW_LOG = 31  # `zstd --long=31` writes this, which the library refuses by default.

    def open_writer(self, file: IO[bytes], name: str) -> IO[bytes]:
        zstd = self._import_module(name)
        options = {zstd.CompressionParameter.checksum_flag: 1}
        return cast(IO[bytes], zstd.open(file, "wb", options=options))

    def _new_decompressor(self, name: str) -> Decompressor:
        zstd = self._import_module(name)
        parameter = zstd.DecompressionParameter.window_log_max
        _, upper_bound = parameter.bounds()
        options = {parameter: min(self._MAX_WINDOW_LOG, upper_bound)}
        return cast(Decompressor, zstd.ZstdDecompressor(options=options))


COMPRESSION_FORMATS = (_Gzip(), _Bzip2(), _Xz(), _Zstandard())


def find_by_magic_number(head: bytes) -> CompressionFormat | None:
    """Return the format of a file that starts with these bytes, or None if it is not compressed."""
    for compression_format in COMPRESSION_FORMATS:
        if head.startswith(compression_format.magic_numbers):
            return compression_format
    return None


def find_by_suffix(path: str) -> CompressionFormat | None:
    """Return the format that a file's suffix stands for, or None if it stands for none."""
    for compression_format in COMPRESSION_FORMATS:
        if path.endswith(compression_format.suffix):
            return compression_format
    return None


def _in_slices(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Cut chunks into small slices, and pass on the empty ones.

    Whenever a stream ends, the decompressor copies the rest of its input. In a large chunk of many
    small streams, that would take quadratic time.
    """
    for chunk in chunks:
        if not chunk:
            yield chunk
        for start in range(0, len(chunk), _SLICE_SIZE):
            yield chunk[start : start + _SLICE_SIZE]


def _drain(decompressor: Decompressor, data: bytes, max_size: int) -> Iterator[bytes]:
    """Give data to a decompressor, and yield its output until it needs more or its stream ends."""
    while data or not (decompressor.eof or decompressor.needs_input):
        try:
            output = decompressor.decompress(data, max_size)
        except Exception as error:  # Each library has an exception of its own.
            _, _, reason = str(error).rpartition(": ")
            raise DamagedFileError(f"{DAMAGED} ({reason})") from None
        data = b""
        if output:
            yield output
