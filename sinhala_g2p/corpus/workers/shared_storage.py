"""Has a cluster's workers read the inputs and write the outputs, so that no text is sent."""

import os
import shutil
import uuid
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from sinhala_g2p.corpus.inputs import is_parquet
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.report import Report
from sinhala_g2p.corpus.workers import tasks as pieces
from sinhala_g2p.corpus.workers.cluster import Cluster
from sinhala_g2p.corpus.workers.tasks import Task, Written
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.atomic import claim_partial, publish, publish_partial
from sinhala_g2p.files.outputs import STANDARD_OUTPUT_NAMES
from sinhala_g2p.files.streams import STANDARD_STREAM


def suits(job: Job, outputs: dict[str, list[str]]) -> bool:
    """Whether these are all plain files, and each output can be written in parts."""
    for output, paths in outputs.items():
        is_special_file = os.path.exists(output) and not os.path.isfile(output)
        if output in STANDARD_OUTPUT_NAMES or is_special_file:
            return False
        if STANDARD_STREAM in paths or not all(map(os.path.isfile, paths)):
            return False
        has_one_head = job.selection.is_table or any(map(is_parquet, paths))
        if job.format.keeps_lines and has_one_head and len(paths) > 1:
            return False
    return bool(outputs)


def run_directly(
    cluster: Cluster,
    job: Job,
    outputs: dict[str, list[str]],
    beside: str,
    report: Report,
    on_whole: Callable[[str], object],
) -> bool:
    """Returns False, with nothing done, if some worker cannot see the files.

    The parts are kept `beside` a file. `on_whole` is told of each output whose input was all read.
    """
    tasks = pieces.divide(job, outputs, cluster.threads)
    with _hidden_folder(beside) as folder:
        ends = [tasks[0][0].pieces[0], tasks[-1][-1].pieces[-1]]
        if not cluster.holds_everywhere(partial(pieces.can_see, folder, ends)):
            return False
        if job.format.has_numbers and any(not part.opens for task in tasks for part in task):
            tasks = _numbered(cluster, folder, tasks)
        finisher = _Finisher(cluster, folder, on_whole)
        try:
            for output, parts in _convert(cluster, folder, tasks, report):
                finisher.add(output, parts)
        except G2PError:  # What was converted before a fault is kept, as it is by one job.
            with suppress(G2PError):
                finisher.finish_all()
            raise
        finisher.finish_all()
    return True


class _Finisher:
    """Has the parts of outputs joined while later ones are converted, and names them in order."""

    def __init__(self, cluster: Cluster, folder: str, on_whole: Callable[[str], object]) -> None:
        self._cluster, self._folder, self._on_whole = cluster, folder, on_whole
        self._waiting: deque[tuple[str, list[Written], Callable[[], str], Callable[[], bool]]]
        self._waiting = deque()
        self._removals: list[Callable[[], None]] = []

    def add(self, output: str, parts: list[Written]) -> None:
        names = [part.name for part in parts]
        if len(names) == 1:
            self._waiting.append((output, parts, names.pop, lambda: True))
        else:
            joining = self._cluster.submit_first(partial(pieces.join, self._folder, names))
            self._waiting.append((output, parts, *joining))
        while self._waiting and self._waiting[0][-1]():
            self._finish_next()

    def finish_all(self) -> None:
        while self._waiting:
            self._finish_next()
        for wait in self._removals:
            wait()

    def _finish_next(self) -> None:
        output, parts, wait, _ = self._waiting.popleft()
        _move(os.path.join(self._folder, wait()), output)
        if parts[-1].is_whole:
            self._on_whole(output)
        if len(parts) > 1:
            removal = partial(pieces.remove, self._folder, [part.name for part in parts])
            self._removals.append(self._cluster.submit_first(removal)[0])


def _numbered(cluster: Cluster, folder: str, tasks: list[Task]) -> list[Task]:
    waits = [cluster.submit_with_job(pieces.count_lines, folder, task) for task in tasks]
    earlier = 0
    for task, wait in zip(tasks, waits, strict=True):
        for index, count in enumerate(wait()):
            earlier *= not task[index].opens
            task[index] = task[index]._replace(earlier=earlier)
            earlier += count
    return tasks


def _convert(
    cluster: Cluster, folder: str, tasks: list[Task], report: Report
) -> Iterator[tuple[str, list[Written]]]:
    """Each output with its parts, in order."""
    waits = deque(cluster.submit_with_job(pieces.convert, folder, task) for task in tasks)
    parts: list[Written] = []
    lines = 0  # Of the earlier pieces of the same file.
    for task in tasks:
        for part, written in zip(task, waits.popleft()(), strict=True):
            for piece, findings in zip(part.pieces, written.findings, strict=True):
                lines *= bool(piece.source.span and piece.source.span[0])
                report.read(piece.size)
                report.add_findings(findings, lines)
                lines += findings.lines
            parts.append(written)
            if part.closes:
                yield part.output, parts
                parts = []


def _move(whole: str, output: str) -> None:
    if os.stat(whole).st_dev == os.stat(os.path.dirname(os.path.realpath(output))).st_dev:
        publish(whole, output)
        return
    with open(whole, "rb") as source, claim_partial(output) as file:  # A link to another disk.
        shutil.copyfileobj(source, file)
        publish_partial(file, output)


@contextmanager
def _hidden_folder(beside: str) -> Iterator[str]:
    """It has a new name, so a worker that finds it shares the client's file system."""
    with claim_partial(beside) as claim:
        outer = f"{claim.name}s"
        shutil.rmtree(outer, ignore_errors=True)  # What a killed run has left.
        os.makedirs(folder := os.path.join(outer, uuid.uuid4().hex))
        try:
            yield folder
        finally:
            with suppress(OSError):  # Now no task can add to it, and any that is running stops.
                os.rename(folder, f"{folder}.ended")
            shutil.rmtree(outer, ignore_errors=True)
