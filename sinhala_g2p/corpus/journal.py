"""Keeps the journal that lets a run into a folder start again where it stopped.

The journal is a hidden file in that folder, with a line of JSON for each finished output. The line
describes the input, the output and the settings. It is never parsed: an output counts as finished
if the line that would be written for it now is already there. So a line that is cut off, or is of
another version, only means that a file is done again.
"""

import hashlib
import json
import os
from contextlib import suppress
from typing import NamedTuple

from sinhala_g2p.corpus.fingerprint import package_fingerprint
from sinhala_g2p.corpus.job import Job

JOURNAL_NAME = ".sinhala-g2p-journal"
JOURNAL_VERSION = 2
_DIGEST_LENGTH = 16


class _InputState(NamedTuple):
    """These facts show that an input is still the same file."""

    path: str  # From the journal's folder, so that inputs and outputs can be moved together.
    size: int
    modified_ns: int
    changed_ns: int  # A copy can be given another file's size and time, but not this time.


class Journal:
    """Knows which outputs in a folder an earlier run of the same job has finished."""

    def __init__(self, folder: str, job: Job) -> None:
        self.path = os.path.join(folder, JOURNAL_NAME)
        self._folder = folder
        self._settings_digest = _digest_settings(job)
        self._input_states: dict[str, _InputState] = {}  # As each was before it was read.
        self._lines: set[str] = set()
        with suppress(FileNotFoundError), open(self.path, "rb") as file:
            self._lines = set(file.read().decode(errors="replace").splitlines())

    def is_finished(self, input_path: str, output_path: str) -> bool:
        """Return whether an output is up to date, and note the input's state for `add`."""
        try:
            self._input_states[input_path] = self._find_state(input_path)
        except OSError:
            return False  # The run reports this when it reads the file, and may go on.
        if not os.path.exists(output_path):
            return False
        return self._make_line(input_path, output_path) in self._lines

    def add(self, input_path: str, output_path: str) -> None:
        """Note that an output is finished, unless its input's state could not be found."""
        if input_path not in self._input_states:
            return
        with open(self.path, "a", encoding="utf-8", newline="\n") as file:
            # The line feed comes first, to end any line that a killed run has left cut off.
            file.write(f"\n{self._make_line(input_path, output_path)}")

    def _find_state(self, input_path: str) -> _InputState:
        status = os.stat(input_path)
        path = os.path.realpath(input_path)
        with suppress(ValueError):  # On Windows, no relative path leads to another drive.
            path = os.path.relpath(path, os.path.realpath(self._folder))
        return _InputState(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)

    def _make_line(self, input_path: str, output_path: str) -> str:
        output_status = os.stat(output_path)
        return json.dumps(
            {
                "version": JOURNAL_VERSION,
                "output": os.path.relpath(output_path, self._folder),
                "settings": self._settings_digest,
                "read": self._input_states[input_path],
                "written": (output_status.st_size, output_status.st_mtime_ns),
            }
        )


def _digest_settings(job: Job) -> str:
    """Return a hash of all that decides an output, other than its input."""
    settings = package_fingerprint(), job.reader.state(), job.format, job.selector, job.keep_going
    return hashlib.sha256(ascii(settings).encode()).hexdigest()[:_DIGEST_LENGTH]
