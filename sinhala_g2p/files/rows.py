"""Joins the lines of a table into rows a block at a time, so that a large one is never whole."""

import io
from collections.abc import Iterable, Iterator

from sinhala_g2p.files.delimited import Dialect
from sinhala_g2p.files.loading import BLOCK


def stream_rows(lines: Iterable[str], dialect: Dialect) -> Iterator[str]:
    """Yield what `dialect.rows` would for all the lines, which are given without their ends."""
    pending, wanted = io.StringIO(), BLOCK
    for line in lines:
        pending.write(f"{line}\n")
        if pending.tell() < wanted:
            continue
        text, used = pending.getvalue(), 0
        for row in dialect.rows(text, is_whole=False):
            used += len(row) + 1
            yield row
        pending = io.StringIO()
        pending.write(text[used:])
        # What follows an open quote is read again only when it has doubled, to keep time linear.
        wanted = BLOCK + 2 * pending.tell()
    yield from dialect.rows(pending.getvalue())
