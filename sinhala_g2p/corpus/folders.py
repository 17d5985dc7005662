"""An output for each input, and the journal that lets a run start again where it stopped."""

import hashlib
import json
import os
from collections.abc import Sequence
from contextlib import suppress

from sinhala_g2p.corpus.fingerprint import package_fingerprint
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import compression as compression
from sinhala_g2p.files.streams import STANDARD_STREAM

JOURNAL = ".sinhala-g2p-journal"
VERSION = 2


def name_outputs(paths: Sequence[str], files: Sequence[str], folder: str, suffix: str) -> list[str]:
    """Each keeps its input's path below what the arguments share, without its compression."""
    if STANDARD_STREAM in files:
        raise G2PError(f"{folder}: standard input has no name to use in a folder; name a file")
    whole = map(os.path.abspath, paths)
    root = os.path.commonpath([p if os.path.isdir(p) else os.path.dirname(p) for p in whole])
    outputs: dict[str, str] = {}
    for file in files:
        name = os.path.relpath(file, root)
        if archive := compression.by_name(name):
            name = name.removesuffix(archive.suffix)
        output = os.path.join(folder, os.path.splitext(name)[0] + suffix if suffix else name)
        if output in outputs:
            raise G2PError(f"{output}: both {outputs[output]} and {file} would be written there")
        outputs[output] = file
    return list(outputs)


class Journal:
    """A line of JSON for each finished file. One that is cut off, or is of another version, only
    means doing a file again.
    """

    def __init__(self, folder: str, job: Job) -> None:
        self._folder, self.path = folder, os.path.join(folder, JOURNAL)
        state = package_fingerprint(), job.reader.state(), job.format, job.selection, job.keep_going
        self._settings = hashlib.sha256(ascii(state).encode()).hexdigest()[:16]
        self._sources: dict[str, tuple[object, ...]] = {}
        self._lines: set[str] = set()
        with suppress(FileNotFoundError), open(self.path, errors="replace") as file:
            self._lines = set(file.read().split("\n"))

    def is_finished(self, source: str, output: str) -> bool:
        status = os.stat(source)
        # A copy can be given the size and time of another file, but not its time of change.
        place = os.path.realpath(source)
        with suppress(ValueError):  # So that the inputs and the outputs can be moved together.
            place = os.path.relpath(place, os.path.realpath(self._folder))
        self._sources[source] = place, status.st_size, status.st_mtime_ns, status.st_ctime_ns
        return os.path.exists(output) and self._line(source, output) in self._lines

    def finish(self, source: str, output: str) -> None:
        with open(self.path, "a") as file:
            file.write(f"\n{self._line(source, output)}")

    def _line(self, source: str, output: str) -> str:
        status = os.stat(output)
        return json.dumps(
            {
                "version": VERSION,
                "output": os.path.relpath(output, self._folder),
                "settings": self._settings,
                "read": self._sources[source],
                "written": (status.st_size, status.st_mtime_ns),
            }
        )
