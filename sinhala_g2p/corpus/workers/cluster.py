"""A connection to a Dask cluster, whose workers must have this very edition of the package."""

import asyncio
import logging
import pickle
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from typing import Any, TypeVar

from sinhala_g2p.corpus.fingerprint import package_fingerprint
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.workers.pool import BLOCKS_PER_WORKER, Workers
from sinhala_g2p.errors import G2PError, needing_extra
from sinhala_g2p.files.loading import MEBIBYTE

CONNECTING_SECONDS = 5
LOOKING_SECONDS = 5  # Between looks at whether the cluster is still there.
IDLE_SECONDS = 60  # How long it may have no worker.

T = TypeVar("T")


@contextmanager
def open_cluster(job: Job, address: str) -> Iterator["Cluster"]:
    with needing_extra("dask", "--scheduler"):
        from distributed import Client
        from distributed.versions import VersionMismatchWarning
    logging.disable(logging.CRITICAL)
    warnings.simplefilter("ignore", VersionMismatchWarning)
    try:
        client: Any = Client(address, timeout=CONNECTING_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError):
        raise G2PError(f"{address}: no Dask scheduler answers there") from None
    try:
        yield Cluster(client, address, job)
    except CancelledError:
        raise G2PError(f"{address}: the connection to the scheduler was lost") from None
    finally:
        with suppress(OSError, CancelledError, TimeoutError):
            client.close(timeout=CONNECTING_SECONDS)


class Cluster:
    """A lost scheduler is a CancelledError."""

    def __init__(self, client: Any, address: str, job: Job) -> None:
        self._client, self._address = client, address
        self._guard = _make_guard(package_fingerprint())
        self._last_seen = time.monotonic()
        while not (threads := self._count_threads()):
            time.sleep(0.2)
        self.threads = threads
        self._check_python_versions()
        self.holds_everywhere(bool)  # A wrong worker is named before any work is done.
        # As a task, not as scattered data, so that the scheduler can remake what a worker loses.
        with _connected():
            self._job = client.submit(bytes, pickle.dumps(job), pure=False)

    def relay(self) -> Workers:
        """For a client that reads and writes, and sends each block to be converted."""
        return Workers(
            lambda block: self.submit_with_job(Job.run, block._replace(batch=None)),
            BLOCKS_PER_WORKER * max(4, self.threads),
            MEBIBYTE,
        )

    def holds_everywhere(self, question: Callable[[], bool]) -> bool:
        """Asks each worker that is there now, but for any that has just died."""
        with _connected():
            answers = self._client.run(self._guard, pickle.dumps(question), on_error="ignore")
        opened = [self._open(answer, f"the worker at {at}") for at, answer in answers.items()]
        return all(opened)

    def submit_first(self, call: Callable[[], T]) -> tuple[Callable[[], T], Callable[[], bool]]:
        """Ahead of other tasks. Gives a call that waits, and one that says if it need not."""
        future = self._start(call, priority=1)
        return partial(self._wait, future), future.done

    def submit_with_job(self, function: Callable[..., T], *arguments: object) -> Callable[[], T]:
        """Gives the call that waits for the result."""
        return partial(self._wait, self._start(partial(_with_job, function, arguments), self._job))

    def _start(self, call: Callable[..., object], *futures: Any, priority: int = 0) -> Any:
        with _connected():
            return self._client.submit(
                self._guard, pickle.dumps(call), *futures, pure=False, priority=priority
            )

    def _wait(self, future: Any) -> Any:
        from distributed import KilledWorker

        self._last_seen = time.monotonic()
        while True:
            try:
                return self._open(future.result(timeout=LOOKING_SECONDS), "a worker")
            except (TimeoutError, asyncio.TimeoutError):
                self._count_threads()
            except KilledWorker:
                self._check_python_versions()  # A worker may have joined since the first check.
                raise G2PError(f"{self._address}: workers keep dying; see their logs") from None
            except OSError:
                raise CancelledError from None

    def _open(self, answer: tuple[str, Any], worker: str) -> Any:
        outcome, value = answer
        if outcome == "done":
            return value
        if outcome == "refused":
            raise G2PError(value)
        raise G2PError(
            f"{self._address}: {worker} has {value}, and this is sinhala-g2p {package_fingerprint()}; "
            "install the same version on each"
        )

    def _check_python_versions(self) -> None:
        """Refuse a scheduler or a worker on another minor version of Python.

        Dask sends functions as bytecode, which crashes any other version. Asking sends no code.
        """
        with _connected():
            versions = self._client.get_versions()
        hosts = {"the scheduler": versions["scheduler"]}
        for address, worker in versions["workers"].items():
            hosts[f"the worker at {address}"] = worker
        own = f"{sys.version_info.major}.{sys.version_info.minor}"
        for name, host in hosts.items():
            if "host" not in host:  # It has just died, and this is the error that it left.
                continue
            other = ".".join(host["host"]["python"].split(".")[:2])
            if other != own:
                raise G2PError(
                    f"{self._address}: {name} runs Python {other}, and this is Python {own}; "
                    "use the same minor version on each"
                )

    def _count_threads(self) -> int:
        if self._client.status != "running":
            raise CancelledError
        with _connected():
            count: int = sum(self._client.nthreads().values())
        if count:
            self._last_seen = time.monotonic()
        elif time.monotonic() > self._last_seen + IDLE_SECONDS:
            raise G2PError(f"{self._address}: the cluster has no workers")
        return count


@contextmanager
def _connected() -> Iterator[None]:
    try:
        yield
    except Exception:  # Dask has no narrower class for a client that has closed.
        raise CancelledError from None


def _make_guard(wanted: str) -> Callable[..., tuple[str, Any]]:
    """Every task runs inside this, since a worker can join at any time.

    Dask sends an inner function's own code, so it runs whatever the worker has installed.
    """

    def guard(call: bytes, *arguments: bytes) -> tuple[str, Any]:
        import pickle

        try:
            from sinhala_g2p.corpus.fingerprint import package_fingerprint
            from sinhala_g2p.errors import G2PError
        except ImportError as error:
            return "other", "no sinhala-g2p" if error.name == "sinhala_g2p" else "an older version"
        if package_fingerprint() != wanted:
            return "other", f"version {package_fingerprint()}"
        try:
            return "done", pickle.loads(call)(*arguments)
        except G2PError as error:
            return "refused", str(error)
        except OSError as error:
            return "refused", f"{error.filename or 'a worker'}: {error.strerror or error}"

    return guard


def _with_job(function: Callable[..., T], arguments: tuple[object, ...], job: bytes) -> T:
    return function(_load_job(job), *arguments)


@lru_cache(maxsize=2)
def _load_job(pickled: bytes) -> Job:
    """A worker keeps its job, and so its cache of words, from one task to the next."""
    job: Job = pickle.loads(pickled)
    return job
