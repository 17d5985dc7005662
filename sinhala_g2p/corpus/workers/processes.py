"""Runs a job in several processes. Threads would wait on one another to parse a table's rows."""

import mmap
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from itertools import cycle

from sinhala_g2p.corpus.blocks import Block, Result
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.workers.pool import BLOCK, BLOCKS_PER_WORKER, Workers
from sinhala_g2p.errors import G2PError

_process: list[tuple[Job, list[mmap.mmap]]] = []  # In a worker, what it was started with.


@contextmanager
def open_processes(job: Job, count: int) -> Iterator[Workers]:
    """Where processes can fork, text goes both ways through shared trays, not through pipes."""
    window = BLOCKS_PER_WORKER * count
    # On macOS, the system's own libraries can crash in a process that has forked.
    can_fork = sys.platform != "darwin" and "fork" in multiprocessing.get_all_start_methods()
    trays = [mmap.mmap(-1, 2 * BLOCK) for _ in range(window + 1)] if can_fork else []
    turns = cycle(range(window + 1))
    context = multiprocessing.get_context("fork" if can_fork else "spawn")
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, context, _start, (job, trays))

    def submit(block: Block) -> Callable[[], Result]:
        turn = next(turns)
        future = pool.submit(_run, block._replace(data=b""), turn, _put(trays, turn, block.data))

        def wait() -> Result:
            result, output = future.result()
            return result._replace(output=_take(trays, turn, output))

        return wait

    try:
        yield Workers(submit, window)
    except BrokenExecutor:
        raise G2PError("a worker process was killed, perhaps for want of memory") from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()  # It may be deep in a long record.
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _put(trays: list[mmap.mmap], turn: int, data: bytes) -> bytes | int:
    """The size of the data if it went on the tray, and else the data."""
    if not trays or len(data) > len(trays[turn]):
        return data
    trays[turn][: len(data)] = data
    return len(data)


def _take(trays: list[mmap.mmap], turn: int, data: bytes | int) -> bytes:
    return trays[turn][:data] if isinstance(data, int) else data


def _start(job: Job, trays: list[mmap.mmap]) -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent reports it, once.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=follow_parent, daemon=True).start()
    _process.append((job, trays))


def _run(block: Block, turn: int, data: bytes | int) -> tuple[Result, bytes | int]:
    job, trays = _process[0]
    result = job.run(block._replace(data=_take(trays, turn, data)))
    return result._replace(output=b""), _put(trays, turn, result.output)
