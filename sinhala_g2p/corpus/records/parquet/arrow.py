"""Imports PyArrow, at the least cost in time and memory."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from sinhala_g2p.errors import needing_extra

__all__ = ["pa", "pq"]


@contextmanager
def _importing_lightly() -> Iterator[None]:
    """Set up a lean import, except in a cluster's worker, which may have other users."""
    owns_process = "distributed" not in sys.modules and "numpy" not in sys.modules
    if owns_process:
        # Arrow's own allocator would hold on to several times the memory that is in use.
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
        # Arrow does without NumPy if it must, which would take as long to import as Arrow does.
        sys.modules["numpy"] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        if owns_process:
            del sys.modules["numpy"]


with needing_extra("parquet", "Parquet"), _importing_lightly():
    import pyarrow as pa
    import pyarrow.parquet as pq
