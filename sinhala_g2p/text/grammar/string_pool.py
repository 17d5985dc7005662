"""Keeps many strings in one array of bytes, which the extension reads in place."""

from collections.abc import Iterable

from sinhala_g2p._native.text import pack_pooled_string

PADDING = 4  # The extension may read a whole character past the end of the last string.


class StringPool:
    def __init__(self) -> None:
        self._data = bytearray()

    def add(self, text: str) -> dict[str, int]:
        """Store a string after the last one, and return the fields of its `PooledString`."""
        start = len(self._data)
        self._data += text.encode()
        return {"start": start, "size": len(self._data) - start}

    def add_all(self, texts: Iterable[str]) -> bytes:
        """Store some strings, and return an array of their `PooledString`s."""
        return b"".join(pack_pooled_string(**self.add(text)) for text in texts)

    def to_bytes(self) -> bytes:
        return bytes(self._data) + bytes(PADDING)
