"""The reviewed words. The file is a plain lexicon, and is also all the progress there is."""

import os
import sys
from collections.abc import Callable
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
        self.undoable = sum(map(_is_answer, lines))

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
        self.undoable = sum(map(_is_answer, lines))
        if sys.platform != "win32":  # The new name must reach the disk too.
            folder = os.open(os.path.dirname(os.path.realpath(self.path)), os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def accept(self, word: str, phonemes: str) -> Entry:
        entry = self._parse(Row(word, word, phonemes))
        self._save([*self._lines(), f"{word}\t{' '.join(entry.phonemes)}{REVIEWED}"])
        self.entries.append(entry)
        return entry

    def skip(self, word: str) -> None:
        self._save([*self._lines(), SKIPPED + word])
        self.skipped.append(word)

    def undo(self) -> str:
        """Take back the last answer, and return its word."""
        lines = self._lines()
        answers = [index for index, line in enumerate(lines) if _is_answer(line)]
        if not answers:
            raise G2PError("there is nothing to undo")
        word = lines.pop(answers[-1]).removeprefix(SKIPPED).split("\t")[0]
        self._save(lines)
        self.entries = [entry for entry in self.entries if entry.spelling != word]
        self.skipped = [other for other in self.skipped if other != word]
        return word


def _is_answer(line: str) -> bool:
    return line.startswith(SKIPPED) or line.endswith(REVIEWED)
