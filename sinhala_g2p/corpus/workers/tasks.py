"""Divides a run's files into tasks of about one size, and does such a task where the files are.

A task writes parts of outputs into a hidden folder, each under a new name. So one that runs twice,
or lives on after its run, can spoil nothing: only the client gives an output its name.
"""

import os
import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, NamedTuple

from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.findings import Findings
from sinhala_g2p.corpus.inputs import InputFile, read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.workers.pool import BLOCK
from sinhala_g2p.corpus.writing import Results, write_results
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import MEBIBYTE
from sinhala_g2p.files.outputs import packing
from sinhala_g2p.files.streams import can_cut

TASKS_PER_WORKER = 4
SMALLEST_TASK, LARGEST_TASK = MEBIBYTE, 256 * MEBIBYTE


class Piece(NamedTuple):
    source: InputFile
    size: int
    stamp: tuple[int, int]  # The whole file's size and time, as the client sees them.


class Part(NamedTuple):
    """What one task writes of one output."""

    output: str
    pieces: list[Piece]
    opens: bool
    closes: bool = False
    earlier: int = 0  # The lines before it, if the format numbers them.


class Written(NamedTuple):
    name: str  # Within the hidden folder.
    findings: list[Findings]  # For each piece.
    is_whole: bool


Task = list[Part]


def stamp_of(path: str) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_size, int(status.st_mtime)  # Some file systems show no finer a time.


def divide(job: Job, outputs: dict[str, list[str]], workers: int) -> list[Task]:
    """`outputs` has the inputs of each."""
    stamps = {path: stamp_of(path) for paths in outputs.values() for path in paths}
    total = sum(stamps[path][0] for paths in outputs.values() for path in paths)
    share = min(max(SMALLEST_TASK, -(-total // (TASKS_PER_WORKER * workers))), LARGEST_TASK)
    tasks: list[Task] = []
    filled = share
    for output, paths in outputs.items():
        pieces = (piece for path in paths for piece in _cut(job, path, stamps[path], share))
        for index, piece in enumerate(pieces):
            if not tasks or filled + piece.size > share:
                tasks.append([])
                filled = 0
            if index == 0 or not tasks[-1]:
                tasks[-1].append(Part(output, [], opens=index == 0))
            tasks[-1][-1].pieces.append(piece)
            filled += piece.size
        tasks[-1][-1] = tasks[-1][-1]._replace(closes=True)
    return tasks


def _cut(job: Job, path: str, stamp: tuple[int, int], share: int) -> Iterator[Piece]:
    """A table stays whole, since a line break in it may be inside a cell."""
    size, source = stamp[0], InputFile(path, os.path.abspath(path))
    if size <= share or job.selection.is_table or not can_cut(path):
        yield Piece(source, size, stamp)
        return
    for start in range(0, size, share):
        end = min(start + share, size)
        yield Piece(source._replace(span=(start, end)), end - start, stamp)


# The rest runs on the workers.


def can_see(folder: str, pieces: Sequence[Piece]) -> bool:
    with suppress(OSError):
        is_same = all(stamp_of(piece.source.location) == piece.stamp for piece in pieces)
        return is_same and os.access(folder, os.W_OK)
    return False


def count_lines(job: Job, folder: str, task: Task) -> list[int]:
    """For each part."""
    return [
        sum(block.lines for piece in part.pieces for block in _blocks(job, folder, piece))
        for part in task
    ]


def convert(job: Job, folder: str, task: Task) -> list[Written]:
    return [_convert_part(job, folder, part) for part in task]


def _convert_part(job: Job, folder: str, part: Part) -> Written:
    found = [Findings() for _ in part.pieces]

    def results() -> Results:
        earlier = part.earlier
        for piece, findings in zip(part.pieces, found, strict=True):
            for block in _blocks(job, folder, piece):
                result = job.run(block._replace(earlier=earlier))
                yield block, result
                findings.note(job, block, result)
                if findings.faults and not job.keep_going:
                    return
            earlier += findings.lines

    _check_sight(folder, part.pieces)
    with _new_file(folder) as file, packing(file, part.output) as packed:
        is_whole = write_results(job, results(), packed, opens=part.opens, closes=part.closes)
    return Written(os.path.basename(file.name), found, is_whole)


def _blocks(job: Job, folder: str, piece: Piece) -> Iterator[Block]:
    _check_sight(folder, [piece])
    for block in read_blocks(piece.source, job.selection, BLOCK, lambda size: None):
        if not os.path.isdir(folder):
            raise G2PError("the run has ended")
        if block:
            yield block
    _check_sight(folder, [piece])


def _check_sight(folder: str, pieces: Sequence[Piece]) -> None:
    for piece in pieces:
        if not can_see(folder, [piece]):
            raise G2PError(
                f"{piece.source.path}: it has changed, or a worker cannot see it or the output's "
                "folder; with --relay the workers need no files"
            )


def join(folder: str, names: Sequence[str]) -> str:
    """The parts are left as they are, in case this has to be done again."""
    with _new_file(folder) as file:
        for name in names:
            with open(os.path.join(folder, name), "rb") as part:
                shutil.copyfileobj(part, file, MEBIBYTE)
    return os.path.basename(file.name)


def remove(folder: str, names: Sequence[str]) -> None:
    for name in names:
        with suppress(OSError):
            os.remove(os.path.join(folder, name))


@contextmanager
def _new_file(folder: str) -> Iterator[IO[bytes]]:
    with open(os.path.join(folder, uuid.uuid4().hex), "xb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())
