"""A cache of what the build compiles from a language's files, so that starting compiles nothing.

Code that compiles something wraps the work in `prebuilt(code, key, compile)`. The build runs such
code inside `record`, which stores every result in one file for the language. The file is a series
of pickles: a header, with a fingerprint and the offset of each key's result, and then the results.
So a start unpickles only the results that it needs.

The fingerprint is a checksum of the data and the code that the results were compiled from. If it
no longer matches, or the file is damaged, the file is ignored and everything is compiled again.
Reading all those inputs takes a millisecond, so the header also has the size and modification time
of each. If they are unchanged, the inputs are taken to be so too, as Python does for a `.pyc` file.
Installing a wheel changes the times, and then the fingerprint decides.
"""

import os
import pickle
import sys
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import cache
from typing import TypeVar, cast

from sinhala_g2p.files.language_data import LANGUAGES, SETTINGS_FILE, language_codes

PACKAGE = os.path.dirname(LANGUAGES)
_CODE_FOLDERS = ("conversion", "rules", "text", "words")  # The code that compiles.
# These are loaded as they are at each start, and nothing is compiled from them. They are most of
# the data, so leaving them out of the fingerprint makes it much quicker.
UNCOMPILED_FOLDER = "latin"
UNCOMPILED_SUFFIX = ".weights"

T = TypeVar("T")
Stamp = tuple[int, int]  # A file's size and modification time.

_recording: dict[str, bytes] | None = None  # While `record` runs, each key's pickled result.


def prebuilt(code: str, key: str, compile: Callable[[], T]) -> T:
    """Return the stored result for a key, or else the result of calling `compile`.

    Args:
        code: The language that the result is stored with. If it is empty, nothing is stored.
        key: Names all that the result depends on, apart from the files of the fingerprint.
        compile: Makes the result, which must be picklable.
    """
    if not code:
        return compile()
    if _recording is not None:
        if key not in _recording:
            _recording[key] = pickle.dumps(compile())
        # The build goes on with a copy, as a start would, so that later keys come out the same.
        return cast(T, pickle.loads(_recording[key]))
    offset = _read_offsets(code).get(key)
    if offset is not None:
        # Unpickling damaged data can raise almost any exception.
        with suppress(Exception), open(_cache_path(code), "rb") as file:
            file.seek(offset)
            return cast(T, pickle.load(file))
    return compile()


def record(code: str, use: Callable[[], object]) -> None:
    """Call `use`, and store with the language every result that it asks `prebuilt` for."""
    global _recording
    inputs = _list_inputs(code)
    stamps = {name: _stamp(name) for name in inputs}
    checksum = _checksum(inputs)
    results: dict[str, bytes] = {}
    _recording = results
    try:
        use()
    finally:
        _recording = None

    offsets = {}  # Counted from the end of the header.
    size = 0
    for key, result in results.items():
        offsets[key] = size
        size += len(result)
    with open(_cache_path(code), "wb") as file:
        pickle.dump((stamps, checksum, offsets), file)
        file.writelines(results.values())


def has_fresh_tables(code: str) -> bool:
    """Return whether a language has stored results that a start can use."""
    return bool(_read_offsets(code))


def _cache_path(code: str) -> str:
    return os.path.join(PACKAGE, "_native", f"{code}.{sys.implementation.cache_tag}.prebuilt")


@cache
def _read_offsets(code: str) -> dict[str, int]:
    """Return where each key's result starts, or no keys if the file is absent, damaged or stale."""
    with suppress(Exception), open(_cache_path(code), "rb") as file:
        stamps, stored_fingerprint, offsets = pickle.load(file)
        header_size = file.tell()
        if _is_fresh(code, stamps, stored_fingerprint):
            return {key: header_size + offset for key, offset in offsets.items()}
    return {}


def _is_fresh(code: str, stamps: dict[str, Stamp], stored_fingerprint: int) -> bool:
    """Return whether a language's inputs are as they were when its results were stored."""
    inputs = _list_inputs(code)
    if inputs == list(stamps) and all(_stamp(name) == stamps[name] for name in inputs):
        return True
    return _checksum(inputs) == stored_fingerprint


def fingerprint(code: str) -> int:
    """Return a checksum of the names and contents of all that a language is compiled from."""
    return _checksum(_list_inputs(code))


def _checksum(inputs: list[str]) -> int:
    checksum = zlib.crc32(os.fsencode("\n".join(inputs)))
    for name in inputs:
        with open(f"{PACKAGE}/{name}", "rb", buffering=0) as file:
            checksum = zlib.crc32(file.readall(), checksum)
    return checksum


def _stamp(name: str) -> Stamp:
    status = os.stat(f"{PACKAGE}/{name}")
    return status.st_size, status.st_mtime_ns


def _list_inputs(code: str) -> list[str]:
    """Return the files that a language is compiled from, as sorted paths within the package.

    They are the compilers' code, the language's own folder, every language's settings, and all the
    data that the languages share. So a new file or folder is covered without being listed here.
    """
    others = [other for other in language_codes() if other != code]
    inputs = list(_list_files("languages", skipped=[UNCOMPILED_FOLDER, *others]))
    inputs += [f"languages/{other}/{SETTINGS_FILE}" for other in others]
    for folder in _CODE_FOLDERS:
        inputs += _list_files(folder)
    return sorted(inputs)


def _list_files(folder: str, skipped: Collection[str] = ()) -> Iterator[str]:
    """Yield the files at any depth in a folder of the package, less the `skipped` names in it."""
    with os.scandir(f"{PACKAGE}/{folder}") as entries:
        for entry in entries:
            if entry.name in skipped or entry.name.startswith((".", "__pycache__")):
                continue
            if entry.is_dir():
                yield from _list_files(f"{folder}/{entry.name}")
            elif not entry.name.endswith(UNCOMPILED_SUFFIX):
                yield f"{folder}/{entry.name}"
