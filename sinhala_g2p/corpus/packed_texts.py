"""Holds many texts in two byte strings, as Apache Arrow does, so that no object is made for each.

`data` is their UTF-8 end to end. `offsets` is an array of 32-bit integers: where each text starts,
and where the last one ends. So "ab", "" and "c" are b"abc" with the offsets 0, 2, 2 and 3.
"""

from array import array
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple


class PackedTexts(NamedTuple):
    data: bytes
    offsets: bytes

    def unpack(self) -> list[bytes]:
        """Return each text by itself."""
        offsets = memoryview(self.offsets).cast("i")
        base = offsets[0]  # The offsets of a slice of an Arrow array do not start at 0.
        return [self.data[start - base : end - base] for start, end in pairwise(offsets)]


def pack_texts(texts: Sequence[bytes]) -> PackedTexts:
    offsets = array("i", accumulate(map(len, texts), initial=0))
    return PackedTexts(b"".join(texts), offsets.tobytes())
