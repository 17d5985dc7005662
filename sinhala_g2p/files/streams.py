"""Reads a file or a pipe as chunks of UTF-8 with line feeds, however it was compressed and encoded.

Each step is an iterator over the chunks of the step before: read, decompress, transcode, and
normalise the line endings. An empty chunk marks a pause in a pipe. Every step passes it on, so that
the caller can finish what it holds, and a user who types a line gets the answer at once.
"""

import codecs
import os
import re
import stat
import sys
import warnings
from collections.abc import Callable, Iterator
from itertools import chain
from typing import IO, cast

from sinhala_g2p._native.text import replace_carriage_returns
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import compression, filetypes
from sinhala_g2p.files.compression import DamagedFileError
from sinhala_g2p.files.decoding import decode_head, detect_encoding

STANDARD_STREAM = "-"  # The path that stands for standard input or standard output.
CHUNK_SIZE = 1 << 18
# In a transcoded file, this lone surrogate replaces whatever could not be decoded. It is not valid
# in UTF-8 either, so its line is refused later, when the line's number is known.
UNDECODABLE = "\udbff"

_MAX_COMPRESSION_LAYERS = 3  # A download can compress a file that was compressed already.
_LINE_END_SEARCH_SIZE = 1 << 12  # A chunk grows by up to this many bytes to end with a line.
_PAUSE_SECONDS = 0.005  # A pipe that has been empty for this long has paused.
_MAX_MAGIC_NUMBER_SIZE = 6
_BINARY_CHARACTER = "[\0-\x08\x0e-\x1a\ufffd]"
_ERROR_HANDLER = "sinhala-g2p"

Chunks = Iterator[bytes]


def _mark_undecodable(error: UnicodeError) -> tuple[str, int]:
    return UNDECODABLE, cast(UnicodeDecodeError, error).end


codecs.register_error(_ERROR_HANDLER, _mark_undecodable)


def read_chunks(
    descriptor: int,
    name: str,
    size: int,
    on_read: Callable[[int], object],
    *,
    waits_for_line: bool = True,
) -> Chunks:
    """Return the text of an open file or pipe, or raise an error if it is not text.

    An uncompressed file is read at least `size` bytes at a time. `on_read` is given the number of
    bytes of each read, to show progress. A pipe is judged by its whole first line if the caller
    `waits_for_line` anyway, and otherwise by what has come when it first pauses.
    """
    is_file = stat.S_ISREG(os.fstat(descriptor).st_mode)
    chunks = _read_file(descriptor, size, on_read) if is_file else _read_pipe(descriptor, on_read)
    head = _read_head(chunks, waits_for_line=waits_for_line)
    if not compression.find_by_magic_number(head):
        _check_for_damaged_magic_number(head, name)
    for _ in range(_MAX_COMPRESSION_LAYERS):
        if compression_format := compression.find_by_magic_number(head):
            chunks = compression_format.decompress(chain([head], chunks), name, CHUNK_SIZE)
            head = _read_head(chunks, waits_for_line=waits_for_line)
    _check_is_text(head, name, is_file=is_file)

    encoding = detect_encoding(head)
    chunks = chain([head[encoding.bom_size :]], chunks)
    if encoding.name != "utf-8":
        chunks = _transcode(chunks, encoding.name)
    return _with_line_feeds(chunks)


def can_read_spans(path: str) -> bool:
    """Return whether a file is plain lines of UTF-8, so that `read_span` can read any part."""
    with open(path, "rb") as file:
        head = file.read(CHUNK_SIZE)
    if compression.find_by_magic_number(head) or compression.find_by_suffix(path):
        return False
    text = decode_head(head)
    if filetypes.describe_unreadable_type(head, text) or filetypes.has_lost_letters(text):
        return False
    return detect_encoding(head).name == "utf-8" and not filetypes.kind_of_subtitles(text)


def read_span(path: str, start: int, end: int) -> Chunks:
    """Yield the whole lines of a file that start at or after the byte `start` and before `end`."""
    with open(path, "rb") as file:
        start = _next_line_start(file, start)
        end = _next_line_start(file, end)
        file.seek(start)
        yield from _with_line_feeds(_read_up_to(file, end))


def _next_line_start(file: IO[bytes], position: int) -> int:
    """Return the first position from this one on at which a line starts, or else the file's end."""
    if position == 0:
        file.seek(0)
        has_bom = file.read(len(codecs.BOM_UTF8)) == codecs.BOM_UTF8
        return len(codecs.BOM_UTF8) if has_bom else 0
    file.seek(position - 1)
    while piece := file.readline(CHUNK_SIZE):
        if piece.endswith(b"\n"):
            break
    return file.tell()


def _read_up_to(file: IO[bytes], end: int) -> Chunks:
    while chunk := file.read(min(CHUNK_SIZE, end - file.tell())):
        yield chunk


def _read_file(descriptor: int, min_size: int, on_read: Callable[[int], object]) -> Chunks:
    """Yield a regular file's bytes, in chunks that end with a line wherever that is easy.

    Such a chunk can become a block of the corpus without being copied.
    """
    while True:
        size = max(min_size, CHUNK_SIZE)
        if sys.platform != "win32":  # Windows has no pread.
            chunk_end = os.lseek(descriptor, 0, os.SEEK_CUR) + size
            following = os.pread(descriptor, _LINE_END_SEARCH_SIZE, chunk_end)
            if b"\n" in following:
                size += following.index(b"\n") + 1
        chunk = os.read(descriptor, size)
        if not chunk:
            return
        on_read(len(chunk))
        yield chunk


def _read_pipe(descriptor: int, on_read: Callable[[int], object]) -> Chunks:
    """Yield a pipe's bytes as they come, and an empty chunk whenever it pauses."""
    if sys.platform == "win32":
        from sinhala_g2p.files.windows_pipes import read_pipe

        chunks = read_pipe(descriptor, CHUNK_SIZE, _PAUSE_SECONDS)
    else:
        chunks = _read_posix_pipe(descriptor)
    for chunk in chunks:
        if chunk:
            on_read(len(chunk))
        yield chunk


def _read_posix_pipe(descriptor: int) -> Chunks:
    from select import select  # A command that reads files starts sooner without this.

    while True:
        try:
            chunk = os.read(descriptor, CHUNK_SIZE)
        except BlockingIOError:  # The program that made the pipe has left it non-blocking.
            select([descriptor], [], [])
            continue
        if not chunk:
            return
        yield chunk
        readable, _, _ = select([descriptor], [], [], _PAUSE_SECONDS)
        if not readable:
            yield b""


def _read_head(chunks: Chunks, *, waits_for_line: bool) -> bytes:
    """Take enough chunks to recognise a file, but do not wait for more than a typed first line."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= filetypes.SIGNATURE_SIZE or b"\n" in head:
            break
        is_pause = not chunk and not waits_for_line
        if len(head) >= _MAX_MAGIC_NUMBER_SIZE and (is_pause or head.endswith(b"\r")):
            break
    return head


def _check_for_damaged_magic_number(head: bytes, name: str) -> None:
    """Raise an error if a file with no magic number is named as compressed, and is not text.

    Text under such a name is accepted, since a browser may decompress a file and keep its name.
    """
    compression_format = compression.find_by_suffix(name)
    if compression_format is None:
        return
    if any(magic.startswith(head) for magic in compression_format.magic_numbers):
        raise DamagedFileError(compression.CUT_OFF)
    text = decode_head(head[: filetypes.SIGNATURE_SIZE])[:-1]  # The last character may be cut.
    is_binary = head.startswith(b"BZh") or re.search(_BINARY_CHARACTER, text)
    if is_binary and not filetypes.describe_unreadable_type(head, text):
        raise DamagedFileError(
            f"{compression.DAMAGED} (it does not start as {compression_format.suffix} does)"
        )


def _check_is_text(head: bytes, name: str, *, is_file: bool) -> None:
    """Raise an error if an input is of a type that we cannot read, or has lost its letters."""
    text = decode_head(head)
    if description := filetypes.describe_unreadable_type(head, text):
        raise G2PError(description)
    if filetypes.has_lost_letters(text):
        if is_file:
            raise G2PError(filetypes.LOST_LETTERS)
        # A pipe's first line says little about those to come.
        warnings.warn(f"{name}: it seems that {filetypes.LOST_LETTERS}", stacklevel=1)


def _transcode(chunks: Chunks, encoding: str) -> Chunks:
    """Convert chunks from an encoding to UTF-8, with `UNDECODABLE` in place of any bad bytes."""
    decoder = codecs.getincrementaldecoder(encoding)(_ERROR_HANDLER)
    for chunk in chunks:
        yield decoder.decode(chunk).encode("utf-8", "surrogatepass")
    yield decoder.decode(b"", final=True).encode("utf-8", "surrogatepass")


def _with_line_feeds(chunks: Chunks) -> Chunks:
    """Replace each CR LF and each lone CR with LF, even where a CR LF spans two chunks."""
    follows_return = False
    for chunk in chunks:
        if chunk:
            if follows_return:
                chunk = chunk.removeprefix(b"\n")
            follows_return = chunk.endswith(b"\r")
        if b"\r" in chunk:
            chunk = replace_carriage_returns(chunk)
        yield chunk
