"""Divides a run's files into tasks of about one size, for workers that can see the files.

An input file is one slice, or several if it is large. An output is one part, or several that are
joined later. A task writes one or more parts, and a part is made from one or more slices:

    inputs   a.txt ─────────────────────────────┐ b.txt ─┐ c.txt ─┐
    slices   a.txt 0-256 MiB │ a.txt 256-300 MiB │ b.txt  │ c.txt  │
    parts    out/a, first    │ out/a, last       │ out/b  │ out/c  │
    tasks    1               │ 2                                   │
"""

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sinhala_g2p.corpus.inputs import InputFile
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.files.loading import MEBIBYTE
from sinhala_g2p.files.streams import can_read_spans

TASKS_PER_WORKER = 4
MIN_TASK_SIZE = MEBIBYTE
MAX_TASK_SIZE = 256 * MEBIBYTE


class FileStamp(NamedTuple):
    """These facts show that a worker sees the same file as the client."""

    size: int
    modified_seconds: int  # Some file systems show no finer a time.


class InputSlice(NamedTuple):
    """An input file, or a span of its lines."""

    file: InputFile
    size: int
    stamp: FileStamp  # The whole file's stamp, as the client sees it.

    @property
    def starts_file(self) -> bool:
        return self.file.span is None or self.file.span.start == 0


@dataclass
class OutputPart:
    """The part of an output that one task writes."""

    output: str
    starts_output: bool
    ends_output: bool = False
    slices: list[InputSlice] = field(default_factory=list)
    line_offset: int = 0  # The lines in the output's earlier parts, if the format numbers lines.


ClusterTask = list[OutputPart]


def read_stamp(path: str) -> FileStamp:
    status = os.stat(path)
    return FileStamp(status.st_size, int(status.st_mtime))


def plan_tasks(
    job: Job, inputs_by_output: dict[str, list[str]], worker_count: int
) -> list[ClusterTask]:
    """Return tasks that cover all the inputs in order, a few for each worker."""
    all_paths = [path for paths in inputs_by_output.values() for path in paths]
    stamps = {path: read_stamp(path) for path in all_paths}
    total_size = sum(stamps[path].size for path in all_paths)
    task_size = math.ceil(total_size / (TASKS_PER_WORKER * worker_count))
    task_size = min(max(MIN_TASK_SIZE, task_size), MAX_TASK_SIZE)

    tasks: list[ClusterTask] = []
    room_in_task = 0
    for output, paths in inputs_by_output.items():
        parts: list[OutputPart] = []
        for path in paths:
            for input_slice in _slice_file(job, path, stamps[path], task_size):
                starts_task = not tasks or input_slice.size > room_in_task
                if starts_task:
                    tasks.append([])
                    room_in_task = task_size
                if starts_task or not parts:
                    parts.append(OutputPart(output, starts_output=not parts))
                    tasks[-1].append(parts[-1])
                parts[-1].slices.append(input_slice)
                room_in_task -= input_slice.size
        parts[-1].ends_output = True
    return tasks


def _slice_file(job: Job, path: str, stamp: FileStamp, max_size: int) -> Iterator[InputSlice]:
    """Yield a file's slices.

    A table or a marked-up document stays whole, since its lines depend on those before them.
    """
    file = InputFile(path, os.path.abspath(path))
    stays_whole = job.selector.is_table or job.reads_documents
    if stamp.size <= max_size or stays_whole or not can_read_spans(path):
        yield InputSlice(file, stamp.size, stamp)
        return
    for start in range(0, stamp.size, max_size):
        span = range(start, min(start + max_size, stamp.size))
        yield InputSlice(file._replace(span=span), len(span), stamp)
