"""Runs a job in several threads. That suits text, fields and columns, which need little of the GIL.

These are daemon threads, unlike those of `concurrent.futures`, so Ctrl-C waits for none of them.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from queue import SimpleQueue

from sinhala_g2p.corpus.blocks import Block, BlockResult
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.workers.pool import BLOCKS_PER_WORKER, WaitForResult, WorkerPool


class _PendingBlock:
    """A block on its way through a thread."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._outcome: SimpleQueue[BlockResult | BaseException] = SimpleQueue()

    def run(self, job: Job) -> None:
        try:
            self._outcome.put(job.run(self._block))
        except BaseException as error:
            self._outcome.put(error)

    def wait(self) -> BlockResult:
        """Return the result when it is ready, or raise what the thread raised."""
        outcome = self._outcome.get()
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome


@contextmanager
def open_thread_pool(job: Job, thread_count: int) -> Iterator[WorkerPool]:
    """Start threads that share the job, and so its cache."""
    queue: SimpleQueue[_PendingBlock | None] = SimpleQueue()  # None tells one thread to stop.

    def work() -> None:
        while (pending := queue.get()) is not None:
            pending.run(job)

    def submit(block: Block) -> WaitForResult:
        pending = _PendingBlock(block)
        queue.put(pending)
        return pending.wait

    for _ in range(thread_count):
        threading.Thread(target=work, daemon=True).start()
    try:
        yield WorkerPool(submit, BLOCKS_PER_WORKER * thread_count)
    finally:
        for _ in range(thread_count):
            queue.put(None)
