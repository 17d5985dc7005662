"""Runs a job on blocks, in order, with no more of them in flight than the workers need."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator

from sinhala_g2p.corpus.blocks import Block, Result

BLOCKS_PER_WORKER = 4
BLOCK = 1 << 18  # In bytes. Less would cost time in Python, and more would only cost memory.


class Workers:
    """`submit` gives the call that waits for a block's result."""

    def __init__(
        self, submit: Callable[[Block], Callable[[], Result]], window: int, block_size: int = BLOCK
    ) -> None:
        self.submit, self.window, self.block_size = submit, window, block_size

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
