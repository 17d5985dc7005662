"""Finds the input files, and reads them as blocks of whole records."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple, NoReturn

from sinhala_g2p.corpus.blocks import Block, ParquetLayout
from sinhala_g2p.corpus.hints import hint_at_text_for_path
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.records.base import OVER_THE_LIMIT
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.corpus.splitter import BlockSplitter
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.compression import DamagedFileError
from sinhala_g2p.files.filetypes import PARQUET
from sinhala_g2p.files.listing import is_hidden
from sinhala_g2p.files.streams import STANDARD_STREAM, Chunks, read_chunks, read_span
from sinhala_g2p.text.markup.renderer import MarkupError

ProgressCallback = Callable[[int], object]  # It is told the size of each read, in bytes.


class InputFile(NamedTuple):
    """A file to read, or a part of one."""

    path: str  # As the user gave it, for messages.
    absolute_path: str = ""  # For a worker, which may have another current folder.
    span: range | None = None  # If given, only the lines that start at these bytes are read.

    @property
    def path_to_open(self) -> str:
        return self.absolute_path or self.path


def display_name(path: str) -> str:
    """Return what a message calls an input."""
    return "standard input" if path == STANDARD_STREAM else path


def list_files(paths: Sequence[str], skipped_folder: str | None = None) -> list[str]:
    """Return the files that a command's arguments stand for, which is standard input for none."""
    files = []
    for path in paths or [STANDARD_STREAM]:
        if path == STANDARD_STREAM:
            files.append(path)
        elif os.path.isdir(path):
            files += _list_folder(path, skipped_folder)
        else:
            _check_exists(path)
            files.append(path)
    return files


def _list_folder(root: str, skipped_folder: str | None) -> list[str]:
    """Return all the files under a folder that are not hidden, in order."""

    def raise_error(error: OSError) -> NoReturn:
        raise error

    files = []
    for folder, subfolders, names in os.walk(root, onerror=raise_error):
        subfolders[:] = [
            name
            for name in _sort_visible(folder, subfolders)
            if os.path.realpath(os.path.join(folder, name)) != skipped_folder
        ]
        files += [os.path.join(folder, name) for name in _sort_visible(folder, names)]
    if not files:
        raise G2PError(f"{root}: the folder has no files")
    return files


def _sort_visible(folder: str, names: list[str]) -> list[str]:
    return sorted(name for name in names if not is_hidden(os.path.join(folder, name)))


def _check_exists(path: str) -> None:
    """Raise the system's error for a missing file, or a hint if the path looks like text."""
    if os.path.exists(path):
        return
    if hint := hint_at_text_for_path(path):
        raise G2PError(hint)
    os.stat(path)


def is_parquet(path: str) -> bool:
    """Return whether a path names a regular file that starts as Parquet does."""
    if path == STANDARD_STREAM or not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            return file.read(len(PARQUET)) == PARQUET
    except OSError:
        return False


def read_blocks(
    file: InputFile, job: Job, block_size: int, on_read: ProgressCallback
) -> Iterator[Block | None]:
    """Yield a file's blocks, and None wherever the next may be long in coming, as from a pipe.

    The last block is empty and marked `is_last`. If the file could not be read to its end, that
    block has the error.
    """
    selector = job.selector
    if selector.field is not None and is_parquet(file.path_to_open):
        blocks: Iterator[Block | None] = _read_parquet_blocks(file, selector.field, on_read)
    else:
        blocks = _read_text_blocks(file, selector, block_size, on_read)
    if job.reads_documents:
        from sinhala_g2p.corpus.documents import render_blocks

        blocks = render_blocks(file.path, blocks, job.reader.make_renderer(), job.processor)
    next_line = 1
    message = ""
    try:
        for block in blocks:
            if block is not None:
                next_line += block.line_count
            yield block
    except OSError as error:
        message = str(error.strerror)
    except MarkupError as error:
        next_line = error.line
        message = f"column {error.column}: {error.reason}"
    except (DamagedFileError, G2PError) as error:
        message = str(error).removeprefix(f"{file.path_to_open}: ")
    yield Block(file.path, next_line, error=message, is_last=True)


def _read_parquet_blocks(file: InputFile, field: str, on_read: ProgressCallback) -> Iterator[Block]:
    """Yield a block for each batch of a Parquet file's rows."""
    from sinhala_g2p.corpus.records.parquet import read_batches

    line = 1
    for batch in read_batches(file.path_to_open, field, on_read):
        if batch.packed_texts is None:
            layout = ParquetLayout(b"", batch)
            yield Block(file.path, line, batch.row_count, b"", layout, f"the text {OVER_THE_LIMIT}")
        else:
            layout = ParquetLayout(batch.packed_texts.offsets, batch)
            yield Block(file.path, line, batch.row_count, batch.packed_texts.data, layout)
        line += batch.row_count


def _read_text_blocks(
    file: InputFile, selector: TextSelector, block_size: int, on_read: ProgressCallback
) -> Iterator[Block | None]:
    """Yield the blocks of any file but Parquet, and None at each pause."""
    splitter = BlockSplitter(file.path, selector, block_size)
    try:
        for chunk in _read_chunks(file, block_size, on_read):
            if chunk:
                yield from splitter.feed(chunk)
            else:
                yield from splitter.pause()
                yield None
        yield from splitter.finish()
    except DamagedFileError:
        # The whole records before the damage are kept. Any error in them gives way to this one.
        with suppress(G2PError):
            yield from splitter.flush()
        raise


def read_text_as_it_comes(path: str) -> Chunks:
    """Yield an input's text as chunks of UTF-8, without waiting for the end of any line."""
    return _read_chunks(InputFile(path), 0, lambda size: None, waits_for_line=False)


def _read_chunks(
    file: InputFile, size: int, on_read: ProgressCallback, *, waits_for_line: bool = True
) -> Chunks:
    """Yield a file's text as chunks of UTF-8, and an empty chunk at each pause."""
    path = file.path_to_open
    if file.span is not None:
        yield from read_span(path, file.span.start, file.span.stop)
    elif path != STANDARD_STREAM:
        with open(path, "rb") as stream:
            yield from read_chunks(
                stream.fileno(), path, size, on_read, waits_for_line=waits_for_line
            )
    elif sys.stdin is None:
        raise DamagedFileError("it is closed")
    else:
        yield from read_chunks(
            sys.stdin.fileno(), display_name(path), size, on_read, waits_for_line=waits_for_line
        )
