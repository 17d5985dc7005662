"""Puts the results of blocks into one output, as text or as Parquet."""

import os
import sys
from collections.abc import Iterator, Sequence
from typing import IO, TYPE_CHECKING

from sinhala_g2p.corpus.blocks import Block, BlockResult, ParquetLayout
from sinhala_g2p.corpus.inputs import is_parquet
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.packed_texts import PackedTexts
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.outputs import STANDARD_OUTPUT_NAMES

if TYPE_CHECKING:
    from sinhala_g2p.corpus.records.parquet import ParquetBatch, ParquetWriter

ProcessedBlocks = Iterator[tuple[Block, BlockResult]]

PARQUET_SUFFIXES = (".parquet", ".parq", ".pq")


def check_output_type(job: Job, files: Sequence[str], output: str) -> None:
    """Refuse to put these inputs into one output that would not be what its name says."""
    _, suffix = os.path.splitext(output)
    # A folder of Parquet often has an empty file too, such as Spark's _SUCCESS.
    nonempty_files = [path for path in files if not os.path.isfile(path) or os.path.getsize(path)]
    text_files = [path for path in nonempty_files if not _is_written_as_parquet(job, path)]

    if len(text_files) == len(nonempty_files):
        if suffix in PARQUET_SUFFIXES and not any(map(is_parquet, files)):
            raise G2PError(f"{output}: only Parquet that --field reads is written as Parquet")
        if suffix in PARQUET_SUFFIXES and job.selector.field:
            raise G2PError(f"{output}: this format is text, so it needs another name")
        return

    if text_files:
        raise G2PError(f"{text_files[0]}: this is not Parquet, as other inputs are; leave it out")
    has_other_suffix = suffix not in ("", *PARQUET_SUFFIXES)
    if has_other_suffix or (output in STANDARD_OUTPUT_NAMES and sys.stdout.isatty()):
        raise G2PError("Parquet is written as Parquet; give -o a name that ends in .parquet")


def _is_written_as_parquet(job: Job, path: str) -> bool:
    """Return whether an input is Parquet, and its results go back into its rows."""
    return job.format.writes_in_place and job.selector.field is not None and is_parquet(path)


def write_results(
    job: Job,
    processed: ProcessedBlocks,
    file: IO[bytes],
    *,
    with_opening: bool = True,
    with_closing: bool = True,
) -> bool:
    """Write an output, or a part of one. Return whether its last input was read to the end."""
    if with_opening:
        file.write(job.format.opening(job.reader).encode())
    writer = _ResultWriter(job, file)
    is_complete = True
    for block, result in processed:
        writer.write(block, result)
        is_complete = not block.error
    writer.finish()
    if with_closing:
        file.write(job.format.closing.encode())
    return is_complete


class _ResultWriter:
    """Writes the result of each block in turn, to a text file or through a Parquet writer."""

    def __init__(self, job: Job, file: IO[bytes]) -> None:
        self._job = job
        self._file = file
        self._last_header: bytes | None = None
        self._parquet_writer: ParquetWriter | None = None

    def write(self, block: Block, result: BlockResult) -> None:
        layout = block.layout
        if isinstance(layout, ParquetLayout) and layout.batch and self._job.format.writes_in_place:
            self._write_parquet(block.path, layout.batch, result)
            return
        if block.is_header:
            if result.output == self._last_header:  # Tables that are joined need only one.
                return
            self._last_header = result.output
        self._file.write(result.output)
        self._file.flush()  # So that a line that is typed into a pipe is answered at once.

    def finish(self) -> None:
        if self._parquet_writer is not None:
            self._parquet_writer.finish()

    def _write_parquet(self, path: str, batch: "ParquetBatch", result: BlockResult) -> None:
        from sinhala_g2p.corpus.records.parquet import ParquetWriter

        if self._parquet_writer is None:
            self._parquet_writer = ParquetWriter(self._file, self._job.selector)
        if result.errors and not self._job.keep_going:
            return  # Some rows have no result, and the error is about to end the run.
        results = PackedTexts(result.output, result.offsets) if result.offsets else None
        self._parquet_writer.write(path, batch, results)
