"""Holds the functions that a cluster's workers run when they can see the files.

A task writes parts of outputs into a hidden scratch folder, each under a new name. So one that runs
twice, or lives on after its run, can spoil nothing: only the client gives an output its name.
"""

import os
import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, NamedTuple

from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.inputs import read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.summary import RunSummary
from sinhala_g2p.corpus.workers.planning import ClusterTask, InputSlice, OutputPart, read_stamp
from sinhala_g2p.corpus.workers.pool import BLOCK_SIZE
from sinhala_g2p.corpus.writing import ProcessedBlocks, write_results
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import MEBIBYTE
from sinhala_g2p.files.outputs import compressing_writer


class WrittenPart(NamedTuple):
    """A worker's report on an `OutputPart` that it has written."""

    file_name: str  # The part's file in the scratch folder.
    summaries: list[RunSummary]  # One for each of the part's slices.
    is_complete: bool  # Whether the last slice was read to its end.


def can_access(scratch_folder: str | None, slices: Sequence[InputSlice]) -> bool:
    """Return whether this worker sees the inputs as the client did, and can write to the folder.

    A run that writes no files on the workers has no folder.
    """
    try:
        is_unchanged = all(
            read_stamp(input_slice.file.path_to_open) == input_slice.stamp for input_slice in slices
        )
    except OSError:
        return False
    return is_unchanged and (scratch_folder is None or os.access(scratch_folder, os.W_OK))


def count_part_lines(job: Job, scratch_folder: str, task: ClusterTask) -> list[int]:
    """Return the number of input lines in each part of a task."""
    line_counts = []
    for part in task:
        line_count = 0
        for input_slice in part.slices:
            blocks = _read_slice(job, scratch_folder, input_slice)
            line_count += sum(block.line_count for block in blocks)
        line_counts.append(line_count)
    return line_counts


def write_parts(job: Job, scratch_folder: str, task: ClusterTask) -> list[WrittenPart]:
    """Process a task's inputs, and write each of its parts to a new file in the folder."""
    return [_write_part(job, scratch_folder, part) for part in task]


def join_parts(scratch_folder: str, file_names: Sequence[str]) -> str:
    """Join files into a new one, and return its name. They are kept, in case this is run again."""
    with _create_file(scratch_folder) as joined:
        for file_name in file_names:
            with open(os.path.join(scratch_folder, file_name), "rb") as part:
                shutil.copyfileobj(part, joined, MEBIBYTE)
    return os.path.basename(joined.name)


def remove_parts(scratch_folder: str, file_names: Sequence[str]) -> None:
    for file_name in file_names:
        with suppress(OSError):
            os.remove(os.path.join(scratch_folder, file_name))


def process_part(
    job: Job, scratch_folder: str | None, part: OutputPart, summaries: Sequence[RunSummary]
) -> ProcessedBlocks:
    """Yield the blocks of a part with their results, and fill in the summary of each slice.

    Stop after an error, unless the job is to keep going.
    """
    line_offset = part.line_offset
    for input_slice, summary in zip(part.slices, summaries, strict=True):
        for block in _read_slice(job, scratch_folder, input_slice):
            result = job.run(block._replace(line_offset=line_offset))
            yield block, result
            summary.add_block(job, block, result)
            if summary.errors and not job.keep_going:
                return
        line_offset += summary.line_count


def _write_part(job: Job, scratch_folder: str, part: OutputPart) -> WrittenPart:
    summaries = [RunSummary() for _ in part.slices]
    for input_slice in part.slices:
        _check_access(scratch_folder, input_slice)
    with _create_file(scratch_folder) as file, compressing_writer(file, part.output) as stream:
        is_complete = write_results(
            job,
            process_part(job, scratch_folder, part, summaries),
            stream,
            with_opening=part.starts_output,
            with_closing=part.ends_output,
        )
    return WrittenPart(os.path.basename(file.name), summaries, is_complete)


def _read_slice(job: Job, scratch_folder: str | None, input_slice: InputSlice) -> Iterator[Block]:
    """Yield a slice's blocks. Stop with an error if its file changes or the run ends meanwhile."""
    _check_access(scratch_folder, input_slice)
    for block in read_blocks(input_slice.file, job, BLOCK_SIZE, lambda size: None):
        if scratch_folder is not None and not os.path.isdir(scratch_folder):
            raise G2PError("the run has ended")
        if block is not None:
            yield block
    _check_access(scratch_folder, input_slice)


def _check_access(scratch_folder: str | None, input_slice: InputSlice) -> None:
    if not can_access(scratch_folder, [input_slice]):
        needed = "it" if scratch_folder is None else "it or the output's folder"
        raise G2PError(
            f"{input_slice.file.path}: it has changed, or a worker cannot see {needed}; "
            "with --relay the workers need no files"
        )


@contextmanager
def _create_file(scratch_folder: str) -> Iterator[IO[bytes]]:
    """Open a file with a new name, and see that it reaches the storage once it is written."""
    with open(os.path.join(scratch_folder, uuid.uuid4().hex), "xb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())
