"""Runs a job in several processes. That suits a table whose every row goes through Python.

Sending a block through a pipe copies it several times. So where processes can fork, each block in
flight has a buffer of shared memory, which carries its text to the worker and its output back.
"""

import mmap
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from itertools import cycle
from typing import NamedTuple

from sinhala_g2p.corpus.blocks import Block, BlockResult
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.workers.pool import (
    BLOCK_SIZE,
    BLOCKS_PER_WORKER,
    WaitForResult,
    WorkerPool,
)
from sinhala_g2p.errors import G2PError

_SHARED_BUFFER_SIZE = 2 * BLOCK_SIZE
_MAX_WINDOWS_PROCESSES = 61  # `ProcessPoolExecutor` refuses more there.


class _Payload(NamedTuple):
    """Some bytes on their way to another process."""

    buffer_index: int
    size: int
    piped_data: bytes | None  # The bytes themselves, if they are not in that buffer.


class _SharedBuffers:
    """Memory that forked processes share. With no buffers, all data goes through the pipe."""

    def __init__(self, count: int) -> None:
        self._buffers = [mmap.mmap(-1, _SHARED_BUFFER_SIZE) for _ in range(count)]

    def store(self, buffer_index: int, data: bytes) -> _Payload:
        if not self._buffers or len(data) > _SHARED_BUFFER_SIZE:
            return _Payload(buffer_index, len(data), data)
        self._buffers[buffer_index][: len(data)] = data
        return _Payload(buffer_index, len(data), None)

    def load(self, payload: _Payload) -> bytes:
        if payload.piped_data is not None:
            return payload.piped_data
        return self._buffers[payload.buffer_index][: payload.size]


@contextmanager
def open_process_pool(job: Job, process_count: int) -> Iterator[WorkerPool]:
    """Start processes that each have a copy of the job."""
    if sys.platform == "win32":
        process_count = min(process_count, _MAX_WINDOWS_PROCESSES)
    max_in_flight = BLOCKS_PER_WORKER * process_count
    buffer_count = max_in_flight + 1  # A block is submitted before the oldest is waited for.
    # On macOS, the system's own libraries can crash in a process that has forked.
    can_fork = sys.platform != "darwin" and "fork" in multiprocessing.get_all_start_methods()
    buffers = _SharedBuffers(buffer_count if can_fork else 0)
    buffer_indexes = cycle(range(buffer_count))
    unrelated_children = set(multiprocessing.active_children())
    executor = ProcessPoolExecutor(
        process_count,
        multiprocessing.get_context("fork" if can_fork else "spawn"),
        initializer=_start_worker,
        initargs=(job, buffers),
    )

    def submit(block: Block) -> WaitForResult:
        data = buffers.store(next(buffer_indexes), block.data)
        future = executor.submit(_run_in_worker, block._replace(data=b""), data)

        def wait() -> BlockResult:
            result, output = future.result()
            return result._replace(output=buffers.load(output))

        return wait

    try:
        yield WorkerPool(submit, max_in_flight)
    except BrokenExecutor:
        raise G2PError("a worker process was killed, perhaps for want of memory") from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - unrelated_children:
            worker.terminate()  # It may be deep in a long record.
        raise
    finally:
        executor.shutdown(cancel_futures=True)


# The rest runs in the worker processes, where `_start_worker` sets these two.
_worker_job: Job
_worker_buffers: _SharedBuffers


def _start_worker(job: Job, buffers: _SharedBuffers) -> None:
    global _worker_job, _worker_buffers
    _worker_job = job
    _worker_buffers = buffers
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent reports Ctrl-C, once.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    """End this process when its parent ends, even if the parent is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)  # `sys.exit` would end only this thread.


def _run_in_worker(block: Block, data: _Payload) -> tuple[BlockResult, _Payload]:
    """Return a block's result, and apart from it the output, which takes the data's buffer."""
    result = _worker_job.run(block._replace(data=_worker_buffers.load(data)))
    output = _worker_buffers.store(data.buffer_index, result.output)
    return result._replace(output=b""), output
