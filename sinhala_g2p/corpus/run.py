"""Takes a command's inputs through a job to its outputs."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.inputs import InputFile, list_files, read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.report import Report
from sinhala_g2p.corpus.workers.pool import BLOCK, BLOCKS_PER_WORKER, Workers
from sinhala_g2p.corpus.writing import Results, check_kinds, take_files, write_results
from sinhala_g2p.files.outputs import open_output, protect_inputs
from sinhala_g2p.files.streams import STANDARD_STREAM


class RunOptions(NamedTuple):
    paths: Sequence[str]
    output: str | None = None
    jobs: int = 1
    scheduler: str | None = None
    verbosity: int = 1
    relays: bool = False  # Whether a cluster gets its text from here, even if it can see the files.

    @property
    def folder(self) -> str | None:
        """The output, if it is to hold a file for each input."""
        output = self.output
        if not output or output == "-":
            return None
        is_new = not os.path.exists(output) and not os.path.splitext(output)[1]
        is_folder = os.path.isdir(output) or output.endswith(("/", os.sep))
        return output if is_folder or (is_new and any(map(os.path.isdir, self.paths))) else None


def run(job: Job, plan: RunOptions) -> None:
    if plan.folder:
        _run_into_folder(job, plan, plan.folder)
        return
    files = list_files(plan.paths)
    protect_inputs([plan.output], [*files, *job.reader.files.contents])
    check_kinds(job, files, plan.output)
    output = plan.output or STANDARD_STREAM
    with _reporting(job, plan, files) as report:
        if plan.output:
            report.writes_to_files()
        _write(job, plan, {output: files}, output, report, lambda output: None)


def collect(job: Job, plan: RunOptions, take: Callable[[bytes], object]) -> None:
    """Give each block's output to `take`, in place of a file."""
    files = list_files(plan.paths)
    protect_inputs([plan.output], [*files, *job.reader.files.contents])
    with _reporting(job, plan, files) as report, _open_workers(job, plan) as workers:
        report.writes_to_files()
        for block, result in _convert(job, workers, [files], report):
            report.add(block, result)
            take(result.output)


def _run_into_folder(job: Job, plan: RunOptions, folder: str) -> None:
    from sinhala_g2p.corpus.folders import Journal, name_outputs

    files = list_files(plan.paths, os.path.realpath(folder))
    outputs = name_outputs(plan.paths, files, folder, job.format.suffix)
    protect_inputs(outputs, [*files, *job.reader.files.contents])
    journal = Journal(folder, job)
    pending = {
        out: [f] for f, out in zip(files, outputs, strict=True) if not journal.is_finished(f, out)
    }

    def finish(output: str) -> None:
        journal.finish(pending[output][0], output)

    with _reporting(job, plan, [source for (source,) in pending.values()]) as report:
        report.writes_to_files()
        report.skipped = len(files) - len(pending)
        for inner in dict.fromkeys(map(os.path.dirname, [journal.path, *pending])):
            os.makedirs(inner, exist_ok=True)
        _write(job, plan, pending, journal.path, report, finish)


def _write(
    job: Job,
    plan: RunOptions,
    outputs: dict[str, list[str]],
    beside: str,
    report: Report,
    on_whole: Callable[[str], object],
) -> None:
    """`outputs` has the inputs of each. The other arguments are those of `run_directly`."""

    def write_here(workers: Workers) -> None:
        results = _convert(job, workers, outputs.values(), report)
        for output, paths in outputs.items():
            with open_output(output) as file:
                is_whole = write_results(job, take_files(results, len(paths), report.add), file)
            if is_whole:
                on_whole(output)

    if not plan.scheduler:
        with _open_workers(job, plan) as workers:
            write_here(workers)
        return
    from sinhala_g2p.corpus.workers import shared_storage as shared_storage
    from sinhala_g2p.corpus.workers.cluster import open_cluster

    with open_cluster(job, plan.scheduler) as cluster:
        if shared_storage.suits(job, outputs) and not plan.relays:
            if shared_storage.run_directly(cluster, job, outputs, beside, report, on_whole):
                return
            report.warn("not every worker can see the files, so all text passes through here")
        write_here(cluster.relay())


@contextmanager
def _reporting(job: Job, plan: RunOptions, files: Sequence[str]) -> Iterator[Report]:
    report = Report(job, files, plan.verbosity)
    try:
        yield report
    finally:
        report.close_bar()
    report.finish()


def _convert(
    job: Job, workers: Workers, groups: Iterable[Sequence[str]], report: Report
) -> Results:
    """The files of a group go to one output, so their lines are numbered through."""

    def blocks() -> Iterator[Block | None]:
        for paths in groups:
            earlier = 0
            for source in map(InputFile, paths):
                for block in read_blocks(source, job.selection, workers.block_size, report.read):
                    yield block._replace(earlier=earlier) if block and earlier else block
                    if block and block.is_last:
                        earlier += block.first - 1

    return workers.map(blocks())


@contextmanager
def _open_workers(job: Job, plan: RunOptions) -> Iterator[Workers]:
    if plan.scheduler:
        from sinhala_g2p.corpus.workers.cluster import open_cluster

        with open_cluster(job, plan.scheduler) as cluster:
            yield cluster.relay()
    elif plan.jobs == 1:
        # With no others in flight a block can be larger, unless its work needs much more memory.
        is_light = job.selection.is_plain and job.format.keeps_lines
        size = BLOCK * BLOCKS_PER_WORKER if is_light else BLOCK
        yield Workers(lambda block: partial(job.run, block), 0, size)
    elif job.selection.is_table:
        from sinhala_g2p.corpus.workers.processes import open_processes

        with open_processes(job, plan.jobs) as workers:
            yield workers
    else:
        from sinhala_g2p.corpus.workers.threads import open_threads

        with open_threads(job, plan.jobs) as workers:
            yield workers
