"""The reviewed words. The file is a plain lexicon, and is also all the progress there is."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import IO

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader, detect_encoding, stream_lines
from sinhala_g2p.files.outputs import check_folder_of, write_output
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, guard_formula, remove_guard
from sinhala_g2p.files.tablefiles import VERSION, has_every_guard, read_table
from sinhala_g2p.files.tables import KeyValueRow
from sinhala_g2p.rules.syntax import LexiconEntry

SKIPPED = "# skipped\t"
REVIEWED = "\treviewed"  # Marks the rows that undo may take back.


class Store:
    """Every change reads the file afresh, so it keeps what the user has edited in meanwhile."""

    def __init__(self, path: str, parse: Callable[[KeyValueRow], LexiconEntry]) -> None:
        check_folder_of(path)
        self.path, self._parse = path, parse
        self._lock: IO[bytes] | None = None
        self._has_every_guard = False  # Whether `--spreadsheet` could have written it.
        self._has_mark = False  # Whether the file starts with a byte order mark.
        text = self._read()
        self.skipped = []
        rows = rows_with_tabs = 0
        for line in stream_lines(text):
            if line.startswith(SKIPPED):
                self.skipped.append(_word_answered(line))
            elif line.strip() and not line.lstrip().startswith("#"):
                rows += 1
                if "\t" in line:
                    rows_with_tabs += 1
        self.entries = list(read_table(path, FileLoader(), parse)) if rows else []
        if 2 * rows_with_tabs < rows:
            raise G2PError(f"{path}: answers need a file with tabs; give this one as --lexicon")
        self.last = _last_answer(text)  # The row that undo would take back, if any.

    def claim(self) -> None:
        """Two servers on one file would write over each other's answers."""
        if sys.platform != "win32":
            import fcntl

            folder, name = os.path.split(os.path.realpath(self.path))
            self._lock = open(os.path.join(folder, f".{name}.lock"), "wb")  # noqa: SIM115
            try:
                fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise G2PError(f"{self.path}: another server is saving answers there") from None

    def _read(self) -> str:
        files, text = FileLoader(), ""
        if os.path.exists(self.path):
            text = files.text(self.path).rstrip()
            _, mark_size = detect_encoding(files.read(self.path))
            self._has_mark = mark_size > 0
            self._has_every_guard = has_every_guard(files.read(self.path))
        return text or f"# version {VERSION}"

    def _save(self, lines: Iterable[str]) -> None:
        """Write the lines. A byte order mark stays, because it says which cells are guarded."""
        buffer = io.StringIO()
        buffer.writelines(f"{line}\n" for line in lines)
        text = buffer.getvalue()
        write_output(self.path, BYTE_ORDER_MARK + text if self._has_mark else text)
        self.last = _last_answer(text)
        if sys.platform != "win32":  # The new name must reach the disk too.
            folder = os.open(os.path.dirname(os.path.realpath(self.path)), os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def accept(self, word: str, readings: Sequence[str]) -> LexiconEntry:
        """Each has a row, as a word's alternatives do in any lexicon. Returns the first."""
        entries = list(
            dict.fromkeys(self._parse(KeyValueRow(word, word, said)) for said in readings)
        )
        cells = [self._guarded(" ".join(entry.phonemes)) for entry in entries]
        rows = [f"{self._guarded(word)}\t{cell}{REVIEWED}" for cell in cells]
        self._save(chain(stream_lines(self._read()), rows))
        self.entries += entries
        return entries[0]

    def _guarded(self, cell: str) -> str:
        return guard_formula(cell, always=self._has_every_guard)

    def skip(self, word: str) -> None:
        self._save(chain(stream_lines(self._read()), [SKIPPED + self._guarded(word)]))
        self.skipped.append(word)

    def undo(self) -> str:
        """Take back the last answer, and return its word."""
        text = self._read()
        if not (word := _word_answered(_last_answer(text))):
            raise G2PError("there is nothing to undo")
        self._save(line for line in stream_lines(text) if _word_answered(line) != word)
        self.entries = [entry for entry in self.entries if entry.spelling != word]
        self.skipped = [other for other in self.skipped if other != word]
        return word


def _word_answered(line: str) -> str:
    """Return the word that a line answers or skips, or an empty string if it does neither."""
    if not (line.startswith(SKIPPED) or line.rstrip().endswith(REVIEWED)):
        return ""
    return remove_guard(line.removeprefix(SKIPPED).partition("\t")[0].strip())


def _last_answer(text: str) -> str:
    last = ""
    for line in stream_lines(text):
        if _word_answered(line):
            last = line
    return last
