"""Takes a command's inputs through a job to its outputs."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from typing import IO, NamedTuple

from sinhala_g2p.corpus.job import Job, Result
from sinhala_g2p.corpus.outputs import open_output, protect_inputs
from sinhala_g2p.corpus.report import Report
from sinhala_g2p.corpus.sources import Block, list_files, read_blocks
from sinhala_g2p.corpus.workers import Workers

Results = Iterator[tuple[Block, Result]]


class Plan(NamedTuple):
    paths: Sequence[str]
    output: str | None = None
    jobs: int = 1
    scheduler: str | None = None
    verbosity: int = 1

    @property
    def folder(self) -> str | None:
        """The output, if it is to hold a file for each input."""
        output = self.output
        if not output or output == "-":
            return None
        is_new = not os.path.exists(output) and not os.path.splitext(output)[1]
        is_folder = os.path.isdir(output) or output.endswith(("/", os.sep))
        return output if is_folder or (is_new and any(map(os.path.isdir, self.paths))) else None


def run(job: Job, plan: Plan) -> None:
    if plan.folder:
        _run_into_folder(job, plan, plan.folder)
        return
    files = list_files(plan.paths)
    protect_inputs([plan.output], [*files, *job.reader.files.contents])
    with _converting(job, plan, files, is_joined=True) as (results, report):
        if plan.output:
            report.writes_to_files()
        with open_output(plan.output) as file:
            _write(job, results, report, file, len(files))


def collect(job: Job, plan: Plan, take: Callable[[bytes], object]) -> None:
    """Give each block's output to `take`, in place of a file."""
    files = list_files(plan.paths)
    protect_inputs([plan.output], [*files, *job.reader.files.contents])
    with _converting(job, plan, files, is_joined=True) as (results, report):
        report.writes_to_files()
        for block, result in results:
            report.add(block, result)
            take(result.output)


def _run_into_folder(job: Job, plan: Plan, folder: str) -> None:
    from sinhala_g2p.corpus.folders import Journal, name_outputs

    files = list_files(plan.paths, os.path.realpath(folder))
    outputs = name_outputs(plan.paths, files, folder, job.format.suffix)
    protect_inputs(outputs, [*files, *job.reader.files.contents])
    journal = Journal(folder, job)
    pending = {
        f: out for f, out in zip(files, outputs, strict=True) if not journal.is_finished(f, out)
    }
    with _converting(job, plan, list(pending), is_joined=False) as (results, report):
        report.writes_to_files()
        report.skipped = len(files) - len(pending)
        for source, output in pending.items():
            os.makedirs(os.path.dirname(output), exist_ok=True)
            with open_output(output) as file:
                is_whole = _write(job, results, report, file, 1)
            if is_whole:
                journal.finish(source, output)


@contextmanager
def _converting(
    job: Job, plan: Plan, files: Sequence[str], *, is_joined: bool
) -> Iterator[tuple[Results, Report]]:
    report = Report(job, files, plan.verbosity)

    def blocks(size: int) -> Iterator[Block | None]:
        offset = 0
        for path in files:
            for block in read_blocks(path, job.selection, size, report.read):
                yield block._replace(offset=offset) if block and offset else block
                if block and block.is_last and is_joined:
                    offset += block.first - 1

    try:
        with _open_workers(job, plan.jobs, plan.scheduler) as workers:
            yield workers.map(blocks(workers.block_size)), report
    finally:
        report.close_bar()
    report.finish()


def _open_workers(job: Job, count: int, scheduler: str | None) -> AbstractContextManager[Workers]:
    if scheduler:
        from sinhala_g2p.corpus.cluster import open_cluster

        return open_cluster(job, scheduler)
    if count == 1:
        return nullcontext(Workers(lambda block: partial(job.run, block), 0))
    if job.is_plain:
        from sinhala_g2p.corpus.threads import open_threads

        return open_threads(job, count)
    from sinhala_g2p.corpus.processes import open_processes

    return open_processes(job, count)


def _write(job: Job, results: Results, report: Report, file: IO[bytes], count: int) -> bool:
    """Write the next `count` inputs, and return whether the last could be read to its end."""
    file.write(job.format.opening(job.reader).encode())
    heading = None
    for block, result in results:
        if not block.is_heading or result.output != heading:
            file.write(result.output)
            file.flush()
        heading = result.output if block.is_heading else heading
        report.add(block, result)
        if (count := count - block.is_last) == 0:
            break
    file.write(job.format.closing.encode())
    return not block.fault
