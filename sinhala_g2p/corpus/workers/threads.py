"""Runs a job in several threads, which suits plain text and fields: the pass gives up the GIL."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from queue import SimpleQueue

from sinhala_g2p.corpus.blocks import Block, Result
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.workers.pool import BLOCKS_PER_WORKER, Workers

_Answer = SimpleQueue[Result | BaseException]


@contextmanager
def open_threads(job: Job, count: int) -> Iterator[Workers]:
    """They are daemons, unlike those of `concurrent.futures`, so Ctrl-C waits for none of them."""
    tasks: SimpleQueue[tuple[Block, _Answer] | None] = SimpleQueue()

    def work() -> None:
        for block, answer in iter(tasks.get, None):
            try:
                answer.put(job.run(block))
            except BaseException as error:  # It is raised again where the result is awaited.
                answer.put(error)

    def submit(block: Block) -> Callable[[], Result]:
        answer: _Answer = SimpleQueue()
        tasks.put((block, answer))

        def wait() -> Result:
            if isinstance(result := answer.get(), BaseException):
                raise result
            return result

        return wait

    for _ in range(count):
        threading.Thread(target=work, daemon=True).start()
    try:
        yield Workers(submit, BLOCKS_PER_WORKER * count)
    finally:
        for _ in range(count):
            tasks.put(None)
