"""What the build has compiled of a language's own files, so that starting compiles nothing.

It is a cache and no format. If any file that it was made from has changed, it is ignored.
"""

import os
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import accumulate
from pickle import dumps, load, loads
from typing import TypeVar, cast

PACKAGE = os.path.dirname(os.path.dirname(__file__))
# Beside a language's own folder, these hold the files and the code that go into it.
SOURCES = ("languages/grammar", "languages/sources", "conversion", "rules", "text", "words")

T = TypeVar("T")

_recorded: list[dict[str, bytes]] = []  # While the build runs, what has been compiled.


def prebuilt(code: str, key: str, compile: Callable[[], T]) -> T:
    """What `compile` gives. The key has all that it depends on, beside the language's files."""
    if _recorded and code:
        if key not in _recorded[0]:
            _recorded[0][key] = dumps(compile(), 4)
        return cast(T, loads(_recorded[0][key]))
    offset = _offsets(code).get(key) if code else None
    if offset is not None:
        with suppress(Exception), open(_path(code), "rb") as file:
            file.seek(offset)
            return cast(T, load(file))
    return compile()


def record(code: str, use: Callable[[], object]) -> None:
    """Store all that `use` compiles. The file has an index, and then each thing on its own."""
    _recorded.append({})
    try:
        use()
        stored = _recorded[0]
    finally:
        _recorded.clear()
    offsets = dict(zip(stored, accumulate(map(len, stored.values()), initial=0), strict=False))
    with open(_path(code), "wb") as file:
        file.writelines([dumps((_fingerprint(code), offsets), 4), *stored.values()])


def _path(code: str) -> str:
    return os.path.join(PACKAGE, "_native", f"{code}.{sys.implementation.cache_tag}.prebuilt")


@cache
def _offsets(code: str) -> dict[str, int]:
    # Whatever is wrong with the file, the sources can be compiled again.
    with suppress(Exception), open(_path(code), "rb") as file:
        fingerprint, offsets = load(file)
        if fingerprint == _fingerprint(code):
            return {key: file.tell() + offset for key, offset in offsets.items()}
    return {}


def _fingerprint(code: str) -> int:
    total = 0
    folders = [os.path.join(PACKAGE, source) for source in (f"languages/{code}", *SOURCES)]
    for folder in folders:
        for name in sorted(os.listdir(folder)):
            if "." in name and name[0] != ".":
                with open(f"{folder}/{name}", "rb", buffering=0) as file:
                    total = zlib.crc32(file.readall(), total)
            elif name.isalpha():
                folders.append(f"{folder}/{name}")
    return total
