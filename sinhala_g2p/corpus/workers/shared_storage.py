"""Has a cluster's workers read the inputs and write the outputs, so that no text is sent.

This is the client's side. It plans the tasks, submits them all, and takes their results in order.
Once all the parts of an output are written, a worker joins them and the client renames that file.
"""

import os
import shutil
import uuid
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

from sinhala_g2p.corpus.inputs import is_parquet
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.reporter import Reporter
from sinhala_g2p.corpus.summary import RunSummary
from sinhala_g2p.corpus.workers.cluster import Cluster, RemoteCall
from sinhala_g2p.corpus.workers.planning import ClusterTask, InputSlice, plan_tasks
from sinhala_g2p.corpus.workers.tasks import (
    WrittenPart,
    can_access,
    count_part_lines,
    join_parts,
    remove_parts,
    write_parts,
)
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.atomic import claim_partial, publish, publish_partial
from sinhala_g2p.files.outputs import STANDARD_OUTPUT_NAMES
from sinhala_g2p.files.streams import STANDARD_STREAM


def are_regular_files(paths: Sequence[str]) -> bool:
    """Return whether these inputs are all files that a worker could open, and none is a pipe."""
    return STANDARD_STREAM not in paths and all(map(os.path.isfile, paths))


def can_write_in_parts(job: Job, inputs_by_output: dict[str, list[str]]) -> bool:
    """Return whether these are all regular files, and each output can be joined from parts."""
    for output, paths in inputs_by_output.items():
        is_special_file = os.path.exists(output) and not os.path.isfile(output)
        if output in STANDARD_OUTPUT_NAMES or is_special_file:
            return False
        if not are_regular_files(paths):
            return False
        # Several tables share one header, and several Parquet files one footer.
        shares_metadata = job.selector.is_table or any(map(is_parquet, paths))
        if job.format.writes_in_place and shares_metadata and len(paths) > 1:
            return False
    return bool(inputs_by_output)


def run_on_shared_storage(
    cluster: Cluster,
    job: Job,
    inputs_by_output: dict[str, list[str]],
    reporter: Reporter,
    scratch_beside: str,
    on_complete: Callable[[str], object],
) -> bool:
    """Write every output. Return False, with nothing done, if some worker cannot see the files.

    The scratch folder is made next to the path `scratch_beside`. `on_complete` is called with each
    output whose input was read to the end.
    """
    tasks = plan_tasks(job, inputs_by_output, cluster.thread_count)
    parts = [part for task in tasks for part in task]
    with _make_scratch_folder(scratch_beside) as scratch_folder:
        first_and_last = [parts[0].slices[0], parts[-1].slices[-1]]
        if not cluster.is_true_on_every_worker(partial(can_access, scratch_folder, first_and_last)):
            return False
        if job.format.has_line_numbers and not all(part.starts_output for part in parts):
            _set_line_offsets(cluster, scratch_folder, tasks)
        publisher = _OutputPublisher(cluster, scratch_folder, on_complete)
        try:
            _run_tasks(cluster, scratch_folder, tasks, reporter, publisher)
        except G2PError:  # The outputs before an error are kept, as they are without a cluster.
            with suppress(G2PError):
                publisher.finish()
            raise
        publisher.finish()
    return True


def _set_line_offsets(cluster: Cluster, scratch_folder: str, tasks: list[ClusterTask]) -> None:
    """Have the workers count each part's lines, and tell each part how many come before it."""
    calls = [cluster.submit_with_job(count_part_lines, scratch_folder, task) for task in tasks]
    line_offset = 0
    for task, call in zip(tasks, calls, strict=True):
        for part, line_count in zip(task, call.wait(), strict=True):
            if part.starts_output:
                line_offset = 0
            part.line_offset = line_offset
            line_offset += line_count


def _run_tasks(
    cluster: Cluster,
    scratch_folder: str,
    tasks: list[ClusterTask],
    reporter: Reporter,
    publisher: "_OutputPublisher",
) -> None:
    """Run the tasks, report on them in order, and pass on each output once it has all its parts."""
    # A call is dropped once it has been waited for, so that Dask can free its result.
    calls = deque(cluster.submit_with_job(write_parts, scratch_folder, task) for task in tasks)
    parts_of_output: list[WrittenPart] = []
    slice_reporter = SliceReporter(reporter)
    for task in tasks:
        for part, written in zip(task, calls.popleft().wait(), strict=True):
            slice_reporter.add(part.slices, written.summaries)
            parts_of_output.append(written)
            if part.ends_output:
                publisher.add(part.output, parts_of_output)
                parts_of_output = []


class SliceReporter:
    """Reports on the slices of files in order, and numbers the lines from each file's start."""

    def __init__(self, reporter: Reporter) -> None:
        self._reporter = reporter
        self._lines_before = 0  # The number of lines in the earlier slices of the same file.

    def add(self, slices: Sequence[InputSlice], summaries: Sequence[RunSummary]) -> None:
        """Report on the next slices. Raise their first error, unless the job is to keep going."""
        for input_slice, summary in zip(slices, summaries, strict=True):
            if input_slice.starts_file:
                self._lines_before = 0
            self._reporter.add_bytes_read(input_slice.size)
            self._reporter.add_summary(summary, self._lines_before)
            self._lines_before += summary.line_count


class _PendingOutput(NamedTuple):
    """An output whose parts are all written, but which has not got its name yet."""

    path: str
    part_names: list[str]
    is_complete: bool
    joining: RemoteCall[str] | None  # It gives the joined file's name. One part needs no joining.

    def is_ready(self) -> bool:
        return self.joining is None or self.joining.is_done()


class _OutputPublisher:
    """Has the parts of outputs joined while later tasks run, and renames the outputs in order."""

    def __init__(
        self, cluster: Cluster, scratch_folder: str, on_complete: Callable[[str], object]
    ) -> None:
        self._cluster = cluster
        self._scratch_folder = scratch_folder
        self._on_complete = on_complete
        self._pending: deque[_PendingOutput] = deque()
        self._removals: list[RemoteCall[None]] = []

    def add(self, output: str, parts: list[WrittenPart]) -> None:
        """Start to join an output's parts, and publish the outputs that need no waiting for."""
        names = [part.file_name for part in parts]
        joining = None
        if len(names) > 1:
            joining = self._cluster.submit_urgent(partial(join_parts, self._scratch_folder, names))
        self._pending.append(_PendingOutput(output, names, parts[-1].is_complete, joining))
        while self._pending and self._pending[0].is_ready():
            self._publish(self._pending.popleft())

    def finish(self) -> None:
        """Publish all the outputs that are left, and wait until their parts are removed."""
        while self._pending:
            self._publish(self._pending.popleft())
        for removal in self._removals:
            removal.wait()

    def _publish(self, output: _PendingOutput) -> None:
        file_name = output.part_names[0] if output.joining is None else output.joining.wait()
        _move_into_place(os.path.join(self._scratch_folder, file_name), output.path)
        if output.is_complete:
            self._on_complete(output.path)
        if output.joining is not None:
            remove = partial(remove_parts, self._scratch_folder, output.part_names)
            self._removals.append(self._cluster.submit_urgent(remove))


def _move_into_place(finished: str, output: str) -> None:
    """Rename a finished file to an output, or copy it if the output is a link to another disk."""
    output_folder = os.path.dirname(os.path.realpath(output))
    if os.stat(finished).st_dev == os.stat(output_folder).st_dev:
        publish(finished, output)
        return
    with open(finished, "rb") as original, claim_partial(output) as copy:
        shutil.copyfileobj(original, copy)
        publish_partial(copy, output)


@contextmanager
def _make_scratch_folder(beside: str) -> Iterator[str]:
    """Make a hidden folder next to a path, and remove it afterwards.

    It has a new name, so a worker that finds it must share the client's file system.
    """
    with claim_partial(beside) as claim:  # This keeps out any other run with the same output.
        parent = f"{claim.name}s"
        shutil.rmtree(parent, ignore_errors=True)  # What a killed run has left.
        folder = os.path.join(parent, uuid.uuid4().hex)
        os.makedirs(folder)
        try:
            yield folder
        finally:
            with suppress(OSError):  # Now no task can add to it, and any that is running stops.
                os.rename(folder, f"{folder}.ended")
            shutil.rmtree(parent, ignore_errors=True)
