"""Runs a job on a Dask cluster. The workers need the package, but none of the files."""

import asyncio
import logging
import pickle
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from sinhala_g2p.corpus.job import Job, Result
from sinhala_g2p.corpus.sources import Block
from sinhala_g2p.corpus.workers import BLOCKS_PER_WORKER, Workers
from sinhala_g2p.errors import G2PError, needing_extra
from sinhala_g2p.words.files import MEBIBYTE

CONNECTING_SECONDS = 5
IDLE_SECONDS = 60  # How long the cluster may have no worker.


@contextmanager
def open_cluster(job: Job, address: str) -> Iterator[Workers]:
    with needing_extra("dask", "--scheduler"):
        from distributed import Client, KilledWorker
        from distributed.versions import VersionMismatchWarning
    logging.disable(logging.CRITICAL)
    warnings.simplefilter("ignore", VersionMismatchWarning)
    try:
        client: Any = Client(address, timeout=CONNECTING_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError):
        raise G2PError(f"{address}: no Dask scheduler answers there") from None
    try:
        # As a task, not as scattered data, so that the scheduler can remake what a worker loses.
        shared = client.submit(pickle.loads, pickle.dumps(job), pure=False)

        def submit(block: Block) -> Callable[[], Result]:
            try:
                future = client.submit(Job.run, shared, block, pure=False)
            except Exception:  # Dask has no narrower class for a client that has closed.
                raise CancelledError from None
            return partial(_wait, client, future, address)

        window = BLOCKS_PER_WORKER * max(4, sum(client.nthreads().values()))
        yield Workers(submit, window, MEBIBYTE)
    except CancelledError:
        raise G2PError(f"{address}: the connection to the scheduler was lost") from None
    except KilledWorker:
        raise G2PError(f"{address}: workers keep dying; each needs sinhala-g2p installed") from None
    finally:
        with suppress(OSError, CancelledError, TimeoutError):
            client.close(timeout=CONNECTING_SECONDS)


def _wait(client: Any, future: Any, address: str) -> Result:
    deadline = time.monotonic() + IDLE_SECONDS
    while True:
        try:
            result: Result = future.result(timeout=2)
            return result
        except (TimeoutError, asyncio.TimeoutError):
            if client.status != "running":
                raise CancelledError from None
            if client.scheduler_info().get("workers"):
                deadline = time.monotonic() + IDLE_SECONDS
            elif time.monotonic() > deadline:
                raise G2PError(f"{address}: the cluster has no workers") from None
        except ImportError:
            raise G2PError(f"{address}: each worker needs sinhala-g2p installed") from None
        except OSError:
            raise CancelledError from None
