"""Reads a file as chunks of UTF-8 with line feeds, whatever compressed and encoded it."""

import codecs
import os
import re
import stat
import warnings
from collections.abc import Callable, Iterator
from itertools import chain
from typing import cast

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import compression as compression
from sinhala_g2p.files import filetypes
from sinhala_g2p.files.compression import DamagedFileError
from sinhala_g2p.files.loading import decode_head, detect_encoding

STANDARD_STREAM = "-"  # The path that stands for standard input or standard output.
CHUNK = 1 << 18
MOST_LAYERS = 3  # Of compression. A download can add one.
# Stands in a transcoded file for what could not be decoded, so that its line is refused.
UNDECODABLE = "\udbff"

Chunks = Iterator[bytes]  # An empty one says that the next may be long in coming.

codecs.register_error(
    "sinhala-g2p", lambda error: (UNDECODABLE, cast(UnicodeDecodeError, error).end)
)


def read_chunks(descriptor: int, name: str, size: int, on_read: Callable[[int], object]) -> Chunks:
    """The chunks of a plain file have at least `size` bytes."""
    is_file = stat.S_ISREG(os.fstat(descriptor).st_mode)
    chunks = _read_file(descriptor, size, on_read) if is_file else _read_pipe(descriptor, on_read)
    head = _read_head(chunks)
    if not compression.by_content(head):
        _check_unpacked(head, name)
    for _ in range(MOST_LAYERS):
        if archive := compression.by_content(head):
            chunks = archive.unpack(chain([head], chunks), name, CHUNK)
            head = _read_head(chunks)
    text = decode_head(head)
    if kind := filetypes.describe_other_kind(head, text):
        raise G2PError(kind)
    if filetypes.has_lost_letters(text):
        if is_file:
            raise G2PError(filetypes.LOST_LETTERS)
        # A pipe's first line says little about those to come.
        warnings.warn(f"{name}: it seems that {filetypes.LOST_LETTERS}", stacklevel=1)
    encoding, start = detect_encoding(head)
    chunks = chain([head[start:]], chunks)
    return _with_line_feeds(chunks if encoding == "utf-8" else _transcode(chunks, encoding))


def can_cut(path: str) -> bool:
    """Whether the file's bytes are its text, so that `read_span` can read any part of it."""
    with open(path, "rb") as file:
        head = file.read(CHUNK)
    text = decode_head(head)
    is_other = filetypes.describe_other_kind(head, text) or filetypes.has_lost_letters(text)
    is_other = is_other or filetypes.kind_of_subtitles(text)
    is_packed = compression.by_content(head) or compression.by_name(path)
    return detect_encoding(head)[0] == "utf-8" and not (is_other or is_packed)


def read_span(path: str, start: int, end: int) -> Chunks:
    """The lines that start from one byte up to another."""

    def line_start(at: int) -> int:
        if at == 0:
            return len(codecs.BOM_UTF8) * (file.read(3) == codecs.BOM_UTF8)
        file.seek(at - 1)
        while (part := file.readline(CHUNK)) and not part.endswith(b"\n"):
            pass
        return file.tell()

    def read() -> Chunks:
        while chunk := file.read(min(CHUNK, end - file.tell())):
            yield chunk

    with open(path, "rb") as file:
        start, end = line_start(start), line_start(end)
        file.seek(start)
        yield from _with_line_feeds(read())


def _read_file(descriptor: int, least: int, on_read: Callable[[int], object]) -> Chunks:
    while True:
        size = max(least, CHUNK)
        if os.name != "nt":  # A chunk that ends with a line can be a block without being copied.
            beyond = os.pread(descriptor, 1 << 12, os.lseek(descriptor, 0, os.SEEK_CUR) + size)
            size += beyond.find(b"\n") + 1
        if not (chunk := os.read(descriptor, size)):
            return
        on_read(len(chunk))
        yield chunk


def _read_pipe(descriptor: int, on_read: Callable[[int], object]) -> Chunks:
    from select import select

    while True:
        try:
            chunk = os.read(descriptor, CHUNK)
        except BlockingIOError:  # The program that made the pipe has left it non-blocking.
            select([descriptor], [], [])
            continue
        if not chunk:
            return
        on_read(len(chunk))
        yield chunk
        if os.name == "nt" or not select([descriptor], [], [], 0.005)[0]:
            yield b""


def _read_head(chunks: Chunks) -> bytes:
    """Enough to tell what the file is, but no more than a first line that someone has typed."""
    head = b""
    for chunk in chunks:
        head += chunk
        if (
            len(head) >= filetypes.SIGNATURE_SIZE
            or b"\n" in head
            or (len(head) > 5 and head[-1] == 13)
        ):
            break
    return head


def _check_unpacked(head: bytes, name: str) -> None:
    """A browser may unpack an archive and keep its name. Or else its first bytes are damaged."""
    if archive := compression.by_name(name):
        if any(magic.startswith(head) for magic in archive.magic):
            raise DamagedFileError(compression.CUT_OFF)
        text = decode_head(head[: filetypes.SIGNATURE_SIZE])[:-1]
        is_binary = head.startswith(b"BZh") or re.search("[\0-\x08\x0e-\x1a\ufffd]", text)
        if is_binary and not filetypes.describe_other_kind(head, text):
            raise DamagedFileError(
                f"{compression.DAMAGED} (it does not start as {archive.suffix} does)"
            )


def _transcode(chunks: Chunks, encoding: str) -> Chunks:
    decoder = codecs.getincrementaldecoder(encoding)("sinhala-g2p")
    for chunk in chunks:
        yield decoder.decode(chunk).encode("utf-8", "surrogatepass")
    yield decoder.decode(b"", final=True).encode("utf-8", "surrogatepass")


def _with_line_feeds(chunks: Chunks) -> Chunks:
    follows_return = False
    for data in chunks:
        if data:
            data, follows_return = data.removeprefix(b"\n" * follows_return), data.endswith(b"\r")
        yield data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data
