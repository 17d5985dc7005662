"""Connects to a Dask cluster, whose workers must have the same code and language data.

Inside `open_cluster`, a lost scheduler is always a CancelledError, whichever way Dask shows it.
"""

import asyncio
import logging
import pickle
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

from sinhala_g2p.corpus.blocks import Block, ParquetLayout
from sinhala_g2p.corpus.fingerprint import package_fingerprint
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.workers.pool import BLOCKS_PER_WORKER, WaitForResult, WorkerPool
from sinhala_g2p.errors import G2PError, needing_extra
from sinhala_g2p.files.loading import MEBIBYTE

_CONNECT_TIMEOUT_SECONDS = 5
_HEALTH_CHECK_SECONDS = 5  # How often to check on the cluster while a task runs.
_FIRST_WORKER_POLL_SECONDS = 0.2
_MAX_SECONDS_WITHOUT_WORKERS = 60
_RELAY_BLOCK_SIZE = MEBIBYTE  # Larger than a local block, since each task costs Dask some time.
_MIN_ASSUMED_THREADS = 4  # More workers may join later.

# What a task sends back is one of these statuses, and a value.
_SUCCEEDED = "succeeded"  # The value is the result.
_FAILED = "failed"  # The value is an error message.
_WRONG_VERSION = "wrong version"  # The value says what the worker has installed.
_Reply = tuple[str, Any]

T = TypeVar("T")
U = TypeVar("U")


@contextmanager
def open_cluster(job: Job, address: str) -> Iterator["Cluster"]:
    """Connect to a scheduler, check its workers and send it the job."""
    with needing_extra("dask", "--scheduler"):
        from distributed import Client
        from distributed.versions import VersionMismatchWarning
    # Dask logs tracebacks for the failures that get a one-line error here.
    logging.disable(logging.CRITICAL)
    warnings.simplefilter("ignore", VersionMismatchWarning)
    try:
        client: Any = Client(  # type: ignore[no-untyped-call]
            address, timeout=_CONNECT_TIMEOUT_SECONDS, set_as_default=False
        )
    except (OSError, ValueError, RuntimeError):
        raise G2PError(f"{address}: no Dask scheduler answers there") from None
    try:
        yield Cluster(client, address, job)
    except CancelledError:
        raise G2PError(f"{address}: the connection to the scheduler was lost") from None
    finally:
        with suppress(OSError, CancelledError, TimeoutError):
            client.close(timeout=_CONNECT_TIMEOUT_SECONDS)


class RemoteCall(Generic[T]):
    """A call that has been submitted to a cluster."""

    def __init__(self, cluster: "Cluster", future: Any) -> None:
        self._cluster = cluster
        self.future = future

    def is_done(self) -> bool:
        return bool(self.future.done())

    def wait(self) -> T:
        """Return the call's result when it is ready. Raise G2PError if it failed."""
        result: T = self._cluster.wait_for(self.future)
        return result


class Cluster:
    """Submits calls to the workers of a Dask client."""

    def __init__(self, client: Any, address: str, job: Job) -> None:
        self._client = client
        self._address = address
        self._run_checked = _make_checked_runner(package_fingerprint())
        self._last_seen_time = time.monotonic()  # When the cluster last had a worker.
        self.thread_count = self._wait_for_first_worker()
        self._check_python_versions()
        # Any call checks a worker's version, so this names a wrong one before any work is done.
        self.is_true_on_every_worker(bool)
        # As a task, not as scattered data, so that the scheduler can remake what a worker loses.
        with _detecting_lost_scheduler():
            self._pickled_job = client.submit(bytes, pickle.dumps(job), pure=False)

    def make_relay_pool(self) -> WorkerPool:
        """Return a pool for a client that reads and writes the files, and sends each block."""
        max_in_flight = BLOCKS_PER_WORKER * max(_MIN_ASSUMED_THREADS, self.thread_count)
        return WorkerPool(self._submit_block, max_in_flight, _RELAY_BLOCK_SIZE)

    def is_true_on_every_worker(self, predicate: Callable[[], bool]) -> bool:
        """Call a function on each worker that is there now, except any that has just died."""
        with _detecting_lost_scheduler():
            replies = self._client.run(
                self._run_checked, pickle.dumps(predicate), on_error="ignore"
            )
        # Every reply is unwrapped, so that a wrong version is named even after a False.
        answers = [
            self._unwrap(reply, f"the worker at {address}") for address, reply in replies.items()
        ]
        return all(answers)

    def submit_urgent(self, call: Callable[[], T]) -> RemoteCall[T]:
        """Submit a call ahead of the other tasks."""
        return RemoteCall(self, self._submit(call, priority=1))

    def submit_with_job(self, function: Callable[..., T], *arguments: object) -> RemoteCall[T]:
        """Submit a call of a function with the job and then these arguments."""
        call = partial(_call_with_job, function, arguments)
        return RemoteCall(self, self._submit(call, self._pickled_job))

    def submit_after(
        self, function: Callable[[list[U]], T], calls: Sequence[RemoteCall[U]]
    ) -> RemoteCall[T]:
        """Submit a call of a function with the results of other calls, which stay on the workers.

        It goes ahead of the other tasks, so that those results are soon freed.
        """
        call = partial(_call_with_results, function)
        return RemoteCall(self, self._submit(call, *(each.future for each in calls), priority=1))

    def wait_for(self, future: Any) -> Any:
        """Return the result of a Dask future, checking now and then that the cluster is alive."""
        from distributed import KilledWorker

        self._last_seen_time = time.monotonic()
        while True:
            try:
                return self._unwrap(future.result(timeout=_HEALTH_CHECK_SECONDS), "a worker")
            except (TimeoutError, asyncio.TimeoutError):
                self._count_threads()
            except KilledWorker:
                self._check_python_versions()  # A worker may have joined since the first check.
                raise G2PError(f"{self._address}: workers keep dying; see their logs") from None
            except OSError:
                raise CancelledError from None

    def _submit_block(self, block: Block) -> WaitForResult:
        if isinstance(block.layout, ParquetLayout):
            block = block._replace(layout=ParquetLayout(block.layout.offsets, batch=None))
        return self.submit_with_job(Job.run, block).wait

    def _submit(self, call: Callable[..., object], *futures: Any, priority: int = 0) -> Any:
        """Return the Dask future of a call, whose arguments are the results of other futures."""
        with _detecting_lost_scheduler():
            return self._client.submit(
                self._run_checked, pickle.dumps(call), *futures, pure=False, priority=priority
            )

    def _unwrap(self, reply: _Reply, worker: str) -> Any:
        """Return the result in a worker's reply, or raise the error in it."""
        status, value = reply
        if status == _SUCCEEDED:
            return value
        if status == _FAILED:
            raise G2PError(value)
        raise G2PError(
            f"{self._address}: {worker} has {value}, "
            f"and this is sinhala-g2p {package_fingerprint()}; install the same version on each"
        )

    def _check_python_versions(self) -> None:
        """Refuse a scheduler or a worker on another minor version of Python.

        Dask sends functions as bytecode, which crashes any other version. Asking sends no code.
        """
        with _detecting_lost_scheduler():
            versions = self._client.get_versions()
        nodes = {"the scheduler": versions["scheduler"]}
        for address, worker in versions["workers"].items():
            nodes[f"the worker at {address}"] = worker
        own_version = f"{sys.version_info.major}.{sys.version_info.minor}"
        for name, node in nodes.items():
            if "host" not in node:  # It has just died, and this is the error that it left.
                continue
            major, minor, *_ = node["host"]["python"].split(".")
            if f"{major}.{minor}" != own_version:
                raise G2PError(
                    f"{self._address}: {name} runs Python {major}.{minor}, "
                    f"and this is Python {own_version}; use the same minor version on each"
                )

    def _wait_for_first_worker(self) -> int:
        """Return the number of threads in the cluster, as soon as it has any."""
        while (thread_count := self._count_threads()) == 0:
            time.sleep(_FIRST_WORKER_POLL_SECONDS)
        return thread_count

    def _count_threads(self) -> int:
        """Return the number of the workers' threads. Give up if there has long been none."""
        if self._client.status != "running":
            raise CancelledError
        with _detecting_lost_scheduler():
            thread_count: int = sum(self._client.nthreads().values())
        if thread_count:
            self._last_seen_time = time.monotonic()
        elif time.monotonic() > self._last_seen_time + _MAX_SECONDS_WITHOUT_WORKERS:
            raise G2PError(f"{self._address}: the cluster has no workers")
        return thread_count


@contextmanager
def _detecting_lost_scheduler() -> Iterator[None]:
    """Turn any failure of a call to the Dask client into a CancelledError."""
    try:
        yield
    except Exception:  # Dask has no narrower class for a client that has closed.
        raise CancelledError from None


def _make_checked_runner(expected_fingerprint: str) -> Callable[..., _Reply]:
    """Return a function that checks a worker's version of the package, and then makes a call.

    Every task runs inside it, since a worker can join at any time. It is an inner function because
    Dask sends the code of one, with the constants that it uses. So it runs whatever the worker has
    installed, and it unpickles the call only once that is known to be right.
    """

    def run_checked(pickled_call: bytes, *arguments: bytes | _Reply) -> _Reply:
        import pickle

        try:
            from sinhala_g2p.corpus.fingerprint import package_fingerprint
            from sinhala_g2p.errors import G2PError
        except ImportError as error:
            installed = "no sinhala-g2p" if error.name == "sinhala_g2p" else "an older version"
            return _WRONG_VERSION, installed
        if package_fingerprint() != expected_fingerprint:
            return _WRONG_VERSION, f"version {package_fingerprint()}"
        for argument in arguments:
            if isinstance(argument, tuple) and argument[0] != _SUCCEEDED:
                return argument  # An earlier call has failed, so this one fails in the same way.
        try:
            return _SUCCEEDED, pickle.loads(pickled_call)(*arguments)
        except G2PError as error:
            return _FAILED, str(error)
        except OSError as error:
            return _FAILED, f"{error.filename or 'a worker'}: {error.strerror or error}"

    return run_checked


def _call_with_job(
    function: Callable[..., T], arguments: tuple[object, ...], pickled_job: bytes
) -> T:
    return function(_load_job(pickled_job), *arguments)


def _call_with_results(function: Callable[[list[Any]], T], *replies: _Reply) -> T:
    return function([result for _, result in replies])


@lru_cache(maxsize=2)
def _load_job(pickled_job: bytes) -> Job:
    """Unpickle a job once, so that a worker keeps its cache of words from task to task."""
    job: Job = pickle.loads(pickled_job)
    return job
