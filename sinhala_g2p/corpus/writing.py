"""Puts results into one output, as text or as Parquet."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import IO

from sinhala_g2p.corpus.blocks import Block, Result
from sinhala_g2p.corpus.inputs import is_parquet
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.streams import STANDARD_STREAM

Results = Iterator[tuple[Block, Result]]

PARQUET_SUFFIXES = ".parquet", ".parq", ".pq"


def writes_parquet(job: Job, path: str) -> bool:
    """For this input. A result that goes back into its record keeps the record's kind of file."""
    return job.format.keeps_lines and job.selection.field is not None and is_parquet(path)


def check_kinds(job: Job, files: Sequence[str], output: str | None) -> None:
    """Refuse to put these inputs into one output that would not be what its name says."""
    filled = [path for path in files if not os.path.isfile(path) or os.path.getsize(path)]
    parquet = {path for path in filled if writes_parquet(job, path)}
    suffix = os.path.splitext(output or "")[1]
    if not parquet:
        if suffix in PARQUET_SUFFIXES and not any(map(is_parquet, files)):
            raise G2PError(f"{output}: only Parquet that --field reads is written as Parquet")
        if suffix in PARQUET_SUFFIXES and job.selection.field:
            raise G2PError(f"{output}: this format is text, so it needs another name")
        return
    for path in filled:
        if path not in parquet:
            raise G2PError(f"{path}: this is not Parquet, as other inputs are; leave it out")
    if suffix not in ("", *PARQUET_SUFFIXES) or (
        output in (None, STANDARD_STREAM) and sys.stdout.isatty()
    ):
        raise G2PError("Parquet is written as Parquet; give -o a name that ends in .parquet")


def take_files(results: Results, count: int, note: Callable[[Block, Result], object]) -> Results:
    """The results of the next so many inputs. Each is noted once it has been dealt with."""
    for block, result in results:
        yield block, result
        note(block, result)
        if (count := count - block.is_last) == 0:
            return


def write_results(
    job: Job, results: Results, file: IO[bytes], *, opens: bool = True, closes: bool = True
) -> bool:
    """Returns whether the last input could be read to its end."""
    file.write(job.format.opening(job.reader).encode() * opens)
    heading = writer = None
    is_whole = True
    try:
        for block, result in results:
            is_whole = not block.fault
            if block.batch and job.format.keeps_lines:
                from sinhala_g2p.corpus.records.parquet import Writer

                writer = writer or Writer(file, job.selection)
                if job.keep_going or not result.faults:
                    writer.write(block.path, block.batch, result)
            elif not block.is_heading or result.output != heading:
                file.write(result.output)
                file.flush()
            heading = result.output if block.is_heading else heading
        if writer:
            writer.flush()
            writer.close()
    finally:
        with suppress(OSError, ValueError):  # Left open, it would write as it is collected.
            if writer:
                writer.close()
    file.write(job.format.closing.encode() * closes)
    return is_whole
