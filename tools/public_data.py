"""Reads the public data that the shipped models are made from."""

import lzma
from pathlib import Path


def read_public(path: Path) -> str:
    """Return the text of a file of the public data, which may be compressed with xz."""
    data = path.read_bytes()
    return (lzma.decompress(data) if path.suffix == ".xz" else data).decode()
