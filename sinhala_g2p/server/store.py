"""The reviewed words. The file is a plain lexicon, and is also all the progress there is."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import IO

from sinhala_g2p.corpus.outputs import check_folder_of, write_output
from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.syntax import Entry
from sinhala_g2p.words.files import Files, split_lines
from sinhala_g2p.words.tablefiles import VERSION, read_table
from sinhala_g2p.words.tables import Row

SKIPPED = "# skipped\t"
REVIEWED = "\treviewed"  # Marks the rows that undo may take back.


class Store:
    """Every change reads the file afresh, so it keeps what the user has edited in meanwhile."""

    def __init__(self, path: str, parse: Callable[[Row], Entry]) -> None:
        check_folder_of(path)
        self.path, self._parse = path, parse
        self._lock: IO[bytes] | None = None
        lines = self._lines()
        rows = [line for line in lines if line.strip() and not line.startswith("#")]
        self.entries = read_table(path, Files(), parse) if rows else []
        if 2 * sum("\t" in row for row in rows) < len(rows):
            raise G2PError(f"{path}: answers need a file with tabs; give this one as --lexicon")
        self.skipped = [line.removeprefix(SKIPPED) for line in lines if line.startswith(SKIPPED)]
        self.last = _last_answer(lines)  # The row that undo would take back, if any.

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

    def _lines(self) -> list[str]:
        text = Files().text(self.path).rstrip() if os.path.exists(self.path) else ""
        return split_lines(text or f"# version {VERSION}")

    def _save(self, lines: list[str]) -> None:
        write_output(self.path, "\n".join([*lines, ""]))
        self.last = _last_answer(lines)
        if sys.platform != "win32":  # The new name must reach the disk too.
            folder = os.open(os.path.dirname(os.path.realpath(self.path)), os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def accept(self, word: str, readings: Sequence[str]) -> Entry:
        """Each has a row, as a word's alternatives do in any lexicon. Returns the first."""
        entries = list(dict.fromkeys(self._parse(Row(word, word, said)) for said in readings))
        rows = [f"{word}\t{' '.join(entry.phonemes)}{REVIEWED}" for entry in entries]
        self._save([*self._lines(), *rows])
        self.entries += entries
        return entries[0]

    def skip(self, word: str) -> None:
        self._save([*self._lines(), SKIPPED + word])
        self.skipped.append(word)

    def undo(self) -> str:
        """Take back the last answer, and return its word."""
        lines = self._lines()
        if not (word := _word_answered(_last_answer(lines))):
            raise G2PError("there is nothing to undo")
        self._save([line for line in lines if _word_answered(line) != word])
        self.entries = [entry for entry in self.entries if entry.spelling != word]
        self.skipped = [other for other in self.skipped if other != word]
        return word


def _word_answered(line: str) -> str:
    is_answer = line.startswith(SKIPPED) or line.endswith(REVIEWED)
    return line.removeprefix(SKIPPED).split("\t")[0] if is_answer else ""


def _last_answer(lines: Sequence[str]) -> str:
    return next(filter(_word_answered, reversed(lines)), "")
