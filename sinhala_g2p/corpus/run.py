"""Takes a command's inputs through a job to its outputs."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.inputs import InputFile, list_files, read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.reporter import NORMAL, Reporter
from sinhala_g2p.corpus.workers.pool import WorkerPool, make_serial_pool
from sinhala_g2p.corpus.writing import ProcessedBlocks, check_output_type, write_results
from sinhala_g2p.files.outputs import STANDARD_OUTPUT_NAMES, open_output, protect_inputs
from sinhala_g2p.files.streams import STANDARD_STREAM

_RELAY_WARNING = "not every worker can see the files, so all text passes through here"


class RunOptions(NamedTuple):
    """Says what a run reads and writes, and on which workers."""

    paths: Sequence[str]  # Files and folders. None at all means standard input.
    output: str | None = None  # A file or a folder, if not standard output.
    jobs: int = 1  # The number of threads or processes.
    scheduler: str | None = None  # The address of a Dask cluster, to use in their place.
    verbosity: int = NORMAL  # One of the levels in `reporter.py`.
    relays: bool = False  # Whether a cluster gets its text from here, even if it can see the files.

    @property
    def output_folder(self) -> str | None:
        """Return the output if it is a folder, which gets a file for each input."""
        output = self.output
        if not output or output == STANDARD_STREAM:
            return None
        if os.path.isdir(output) or output.endswith(("/", os.sep)):
            return output
        # A new name with no suffix is taken for a folder if an input is one.
        _, suffix = os.path.splitext(output)
        if not suffix and not os.path.exists(output) and any(map(os.path.isdir, self.paths)):
            return output
        return None

    def list_inputs(self) -> list[str]:
        """Return the files to read. An output folder is skipped if it is inside an input folder."""
        skipped_folder = os.path.realpath(self.output) if self.output else None
        return list_files(self.paths, skipped_folder)


def run(job: Job, options: RunOptions) -> None:
    """Process the inputs, and write the results to standard output, a file or a folder."""
    if options.output_folder:
        _run_into_folder(job, options, options.output_folder)
    else:
        _run_into_one_output(job, options)


def count_words(job: Job, options: RunOptions) -> bytes:
    """Process the inputs, and return `WordCounter.counts` for the words of their results."""
    files = options.list_inputs()
    protect_inputs([options.output], [*files, *job.reader.files.contents])
    reporter = Reporter(job, files, options.verbosity, results_go_to_stdout=False)
    with _reporting(reporter):
        if not options.scheduler:
            with _open_pool(job, options) as pool:
                return _count_here(job, pool, files, reporter)

        from sinhala_g2p.corpus.workers.cluster import open_cluster
        from sinhala_g2p.corpus.workers.counting import count_on_workers
        from sinhala_g2p.corpus.workers.shared_storage import are_regular_files

        with open_cluster(job, options.scheduler) as cluster:
            if not options.relays and files and are_regular_files(files):
                counts = count_on_workers(cluster, job, files, reporter)
                if counts is not None:
                    return counts
                reporter.warn(_RELAY_WARNING)
            return _count_here(job, cluster.make_relay_pool(), files, reporter)


def _count_here(job: Job, pool: WorkerPool, files: Sequence[str], reporter: Reporter) -> bytes:
    """Read the inputs and count the words in this process."""
    from sinhala_g2p._native.formats import WordCounter  # Other commands start sooner without it.

    counter = WordCounter()
    for block, result in pool.map(_read_inputs(job, [files], pool.block_size, reporter)):
        reporter.add_block(block, result)
        counter.add(result.output)
    return counter.counts()


def _run_into_one_output(job: Job, options: RunOptions) -> None:
    files = options.list_inputs()
    output = options.output or STANDARD_STREAM
    protect_inputs([output], [*files, *job.reader.files.contents])
    check_output_type(job, files, output)
    reporter = Reporter(
        job, files, options.verbosity, results_go_to_stdout=output in STANDARD_OUTPUT_NAMES
    )
    with _reporting(reporter):
        _write_outputs(job, options, {output: files}, reporter, output, lambda output: None)


def _run_into_folder(job: Job, options: RunOptions, folder: str) -> None:
    """Write an output for each input, except those that an earlier run has finished."""
    from sinhala_g2p.corpus.journal import Journal
    from sinhala_g2p.corpus.output_names import name_outputs

    files = options.list_inputs()
    outputs = name_outputs(options.paths, files, folder, job.format.suffix)
    protect_inputs(list(outputs), [*files, *job.reader.files.contents])
    journal = Journal(folder, job)
    pending = {
        output: file for output, file in outputs.items() if not journal.is_finished(file, output)
    }

    def add_to_journal(output: str) -> None:
        journal.add(pending[output], output)

    reporter = Reporter(
        job,
        list(pending.values()),
        options.verbosity,
        results_go_to_stdout=False,
        skipped_file_count=len(files) - len(pending),
    )
    with _reporting(reporter):
        for needed_folder in dict.fromkeys(map(os.path.dirname, [journal.path, *pending])):
            os.makedirs(needed_folder, exist_ok=True)
        inputs_by_output = {output: [file] for output, file in pending.items()}
        _write_outputs(job, options, inputs_by_output, reporter, journal.path, add_to_journal)


def _write_outputs(
    job: Job,
    options: RunOptions,
    inputs_by_output: dict[str, list[str]],
    reporter: Reporter,
    scratch_beside: str,
    on_complete: Callable[[str], object],
) -> None:
    """Write each output from its inputs: here, or on a cluster's workers if they see the files.

    Those workers keep their unfinished files next to the path `scratch_beside`. `on_complete` is
    called with each output whose input was read to the end.
    """
    if not options.scheduler:
        with _open_pool(job, options) as pool:
            _write_here(job, pool, inputs_by_output, reporter, on_complete)
        return

    from sinhala_g2p.corpus.workers.cluster import open_cluster
    from sinhala_g2p.corpus.workers.shared_storage import can_write_in_parts, run_on_shared_storage

    with open_cluster(job, options.scheduler) as cluster:
        if not options.relays and can_write_in_parts(job, inputs_by_output):
            has_run = run_on_shared_storage(
                cluster, job, inputs_by_output, reporter, scratch_beside, on_complete
            )
            if has_run:
                return
            reporter.warn(_RELAY_WARNING)
        _write_here(job, cluster.make_relay_pool(), inputs_by_output, reporter, on_complete)


def _write_here(
    job: Job,
    pool: WorkerPool,
    inputs_by_output: dict[str, list[str]],
    reporter: Reporter,
    on_complete: Callable[[str], object],
) -> None:
    """Read the inputs and write the outputs in this process.

    The blocks of all the inputs form one stream, so the workers stay busy between small files.
    """
    processed = pool.map(_read_inputs(job, inputs_by_output.values(), pool.block_size, reporter))
    for output, inputs in inputs_by_output.items():
        with open_output(output) as file:
            is_complete = write_results(job, _take_files(processed, len(inputs), reporter), file)
        if is_complete:
            on_complete(output)


def _read_inputs(
    job: Job, input_groups: Iterable[Sequence[str]], block_size: int, reporter: Reporter
) -> Iterator[Block | None]:
    """Yield the blocks of all the inputs. A group has one output, so its lines are numbered on."""
    for paths in input_groups:
        line_offset = 0
        for path in paths:
            file = InputFile(path)
            for block in read_blocks(file, job, block_size, reporter.add_bytes_read):
                if block is None:
                    yield None
                    continue
                yield block._replace(line_offset=line_offset)
                if block.is_last:
                    line_offset += block.first_line - 1


def _take_files(processed: ProcessedBlocks, file_count: int, reporter: Reporter) -> ProcessedBlocks:
    """Yield the blocks of the next so many files.

    Each is reported only after it has been written, so the lines before an error reach the output.
    """
    for block, result in processed:
        yield block, result
        reporter.add_block(block, result)
        if block.is_last:
            file_count -= 1
            if file_count == 0:
                return


@contextmanager
def _reporting(reporter: Reporter) -> Iterator[None]:
    """Clear the progress bar however the run ends, and print the summary if it succeeds."""
    try:
        yield
    finally:
        reporter.close_bar()
    reporter.finish()


@contextmanager
def _open_pool(job: Job, options: RunOptions) -> Iterator[WorkerPool]:
    """Start the kind of local workers that suits the job, importing only their module."""
    if options.jobs == 1:
        yield make_serial_pool(job)
    elif job.reads_each_row:
        from sinhala_g2p.corpus.workers.processes import open_process_pool

        with open_process_pool(job, options.jobs) as pool:
            yield pool
    else:
        from sinhala_g2p.corpus.workers.threads import open_thread_pool

        with open_thread_pool(job, options.jobs) as pool:
            yield pool
