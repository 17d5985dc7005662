"""Has a cluster's workers count the words of files that they can see, so that no text is sent.

Each task counts its share of the files. Further tasks add those counts up, a few at a time, in a
tree. So the client gets only a summary of each slice of a file, and one count for each word.
"""

from collections import deque
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from sinhala_g2p._native.formats import WordCounter
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.reporter import Reporter
from sinhala_g2p.corpus.summary import RunSummary
from sinhala_g2p.corpus.workers.cluster import Cluster, RemoteCall
from sinhala_g2p.corpus.workers.planning import OutputPart, plan_tasks
from sinhala_g2p.corpus.workers.shared_storage import SliceReporter
from sinhala_g2p.corpus.workers.tasks import can_access, process_part

_COUNTS_PER_MERGE = 8


class _Counted(NamedTuple):
    """The result of a task, which stays on the workers unless it is the last."""

    counts: bytes  # As `WordCounter.counts` returns them.
    summaries: list[RunSummary]  # One for each slice that the task has read itself.


def count_on_workers(
    cluster: Cluster, job: Job, files: Sequence[str], reporter: Reporter
) -> bytes | None:
    """Return the counts of the words, or None, with nothing done, if a worker cannot see a file."""
    # With one output, each task has one part.
    parts = [part for [part] in plan_tasks(job, {"": list(files)}, cluster.thread_count)]
    first_and_last = [parts[0].slices[0], parts[-1].slices[-1]]
    if not cluster.is_true_on_every_worker(partial(can_access, None, first_and_last)):
        return None

    summary_calls, total = _submit_tasks(cluster, parts)
    slice_reporter = SliceReporter(reporter)
    for part in parts:
        slice_reporter.add(part.slices, summary_calls.popleft().wait())
    return total.wait().counts


def _submit_tasks(
    cluster: Cluster, parts: Sequence[OutputPart]
) -> tuple[deque[RemoteCall[list[RunSummary]]], RemoteCall[_Counted]]:
    """Return a call for the summaries of each part, and the call that gives the total counts.

    The other calls are dropped, so that Dask can free the result of each once it has been used.
    """
    calls = [cluster.submit_with_job(_count_part, part) for part in parts]
    summary_calls = deque(cluster.submit_after(_take_summaries, [call]) for call in calls)
    while len(calls) > 1:
        calls = [
            cluster.submit_after(_merge_counts, calls[start : start + _COUNTS_PER_MERGE])
            for start in range(0, len(calls), _COUNTS_PER_MERGE)
        ]
    return summary_calls, calls[0]


def _count_part(job: Job, part: OutputPart) -> _Counted:
    counter = WordCounter()
    summaries = [RunSummary() for _ in part.slices]
    for _, result in process_part(job, None, part, summaries):
        counter.add(result.output)
    return _Counted(counter.counts(), summaries)


def _take_summaries(results: list[_Counted]) -> list[RunSummary]:
    [counted] = results
    return counted.summaries


def _merge_counts(results: list[_Counted]) -> _Counted:
    counter = WordCounter()
    for counted in results:
        counter.add_counts(counted.counts)
    return _Counted(counter.counts(), [])
