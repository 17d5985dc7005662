"""Runs a job on blocks, in order, with no more of them in flight than the workers need."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from sinhala_g2p.corpus.blocks import Block, BlockResult
from sinhala_g2p.corpus.job import Job

BLOCKS_PER_WORKER = 4  # So many are in flight for each worker, which keeps it from waiting.
BLOCK_SIZE = 1 << 18  # In bytes. Less would cost time in Python, and more would only cost memory.

WaitForResult = Callable[[], BlockResult]


class WorkerPool:
    """Hands blocks to workers of any kind.

    `submit` starts the work on a block, and returns a function that waits for its result.
    """

    def __init__(
        self,
        submit: Callable[[Block], WaitForResult],
        max_in_flight: int,
        block_size: int = BLOCK_SIZE,
    ) -> None:
        self._submit = submit
        self._max_in_flight = max_in_flight
        self.block_size = block_size

    def map(self, blocks: Iterable[Block | None]) -> Iterator[tuple[Block, BlockResult]]:
        """Yield each block with its result, in order.

        None says that the input has paused, so all that is in flight comes out before the next
        block is asked for.
        """
        in_flight: deque[tuple[Block, WaitForResult]] = deque()

        def wait_until_left(count: int) -> Iterator[tuple[Block, BlockResult]]:
            while len(in_flight) > count:
                oldest, wait_for_result = in_flight.popleft()
                yield oldest, wait_for_result()

        for block in blocks:
            if block is None:
                yield from wait_until_left(0)
            else:
                in_flight.append((block, self._submit(block)))
                yield from wait_until_left(self._max_in_flight)
        yield from wait_until_left(0)


def make_serial_pool(job: Job) -> WorkerPool:
    """Return a pool that has no workers, and runs each block when its result is wanted."""
    # With no others in flight a block can be larger, unless its work needs much more memory.
    needs_little_memory = job.selector.is_plain and job.format.writes_in_place
    block_size = BLOCK_SIZE * BLOCKS_PER_WORKER if needs_little_memory else BLOCK_SIZE
    return WorkerPool(lambda block: partial(job.run, block), max_in_flight=0, block_size=block_size)
