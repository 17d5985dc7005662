"""Runs a job on blocks, in order, with no more of them in flight than the workers need."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from typing import NamedTuple

from sinhala_g2p.corpus.job import Job, Result
from sinhala_g2p.corpus.records import Selection
from sinhala_g2p.corpus.sources import Block
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Phonemes

BLOCKS_PER_WORKER = 4


class Workers(NamedTuple):
    submit: Callable[[Block], Callable[[], Result]]  # Gives the call that waits for the result.
    window: int

    def map(self, blocks: Iterable[Block | None]) -> Iterator[tuple[Block, Result]]:
        """At a None, all that is in flight comes out before the next block is asked for."""
        waiting: deque[tuple[Block, Callable[[], Result]]] = deque()
        for block in blocks:
            if block:
                waiting.append((block, self.submit(block)))
            while len(waiting) > (self.window if block else 0):
                done, wait = waiting.popleft()
                yield done, wait()
        for done, wait in waiting:
            yield done, wait()


def open_workers(job: Job, count: int, scheduler: str | None) -> AbstractContextManager[Workers]:
    if scheduler:
        from sinhala_g2p.corpus.cluster import open_cluster

        return open_cluster(job, scheduler)
    if count == 1:
        return nullcontext(Workers(lambda block: partial(job.run, block), 0))
    # Threads share one cache, but only the extension's own work runs in parallel on them.
    is_plain = isinstance(job.format, Phonemes) and job.selection == Selection()
    is_compiled = is_plain and not job.reader.speaker.writer.layout
    return (_threads if is_compiled else _processes)(job, count)


@contextmanager
def _threads(job: Job, count: int) -> Iterator[Workers]:
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(count)
    try:
        yield Workers(lambda block: pool.submit(job.run, block).result, BLOCKS_PER_WORKER * count)
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _processes(job: Job, count: int) -> Iterator[Workers]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_start_process, initargs=(job,))
    try:
        yield Workers(lambda block: pool.submit(_run, block).result, BLOCKS_PER_WORKER * count)
    except BrokenExecutor:
        raise G2PError("a worker process was killed, perhaps for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


_jobs: list[Job] = []  # In a worker process, its one job.


def _start_process(job: Job) -> None:
    from multiprocessing import parent_process

    def follow_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent reports it, once.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=follow_parent, daemon=True).start()
    _jobs.append(job)


def _run(block: Block) -> Result:
    return _jobs[0].run(block)
