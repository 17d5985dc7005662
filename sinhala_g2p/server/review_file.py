"""The file of a review's answers. It is an ordinary lexicon, and is all the progress there is.

Each answer adds a row, with tabs between its cells:

    # version 1
    කර           k a r ə     reviewed
    # skipped    වන

The third cell marks a row that undo may take back. Any other rows are the user's own.
"""

import io
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from itertools import chain

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.atomic import sync_folder_of
from sinhala_g2p.files.decoding import decode, detect_encoding, stream_lines
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.locking import claim_hidden_file
from sinhala_g2p.files.outputs import check_output_path, write_output
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, guard_formula, remove_guard
from sinhala_g2p.files.tables.key_value_files import VERSION, is_fully_guarded, read_table
from sinhala_g2p.files.tables.key_values import KeyValueRow
from sinhala_g2p.rules.lexicon_entry import LexiconEntry

_SKIPPED_PREFIX = "# skipped\t"
_REVIEWED_SUFFIX = "\treviewed"


class ReviewFile:
    """Reads and saves the answers of a review.

    Every change reads the file afresh, and so keeps any edits that the user has made meanwhile.
    """

    def __init__(self, path: str, parse: Callable[[KeyValueRow], LexiconEntry]) -> None:
        check_output_path(path)
        self.path = path
        self._parse = parse
        # New rows have to be guarded against formulas in the way that the file's own rows are.
        self._has_bom = False
        self._is_fully_guarded = False

        text = self._read()
        self.entries = self._read_entries(text)
        self.skipped = [
            _answered_word(line) for line in stream_lines(text) if line.startswith(_SKIPPED_PREFIX)
        ]
        self.last = _last_answer(text)  # The line that undo would take back, or "".

    def lock(self) -> AbstractContextManager[object]:
        """Keep other servers from using the file, since they would overwrite our answers."""
        return claim_hidden_file(self.path, ".lock", "another server is saving answers there")

    def accept(self, word: str, readings: Sequence[str]) -> LexiconEntry:
        """Save a row for each distinct reading of a word, and return the entry of the first."""
        parsed = [self._parse(KeyValueRow(word, word, reading)) for reading in readings]
        entries = list(dict.fromkeys(parsed))
        rows = [
            f"{self._guarded(word)}\t{self._guarded(' '.join(entry.phonemes))}{_REVIEWED_SUFFIX}"
            for entry in entries
        ]
        self._append(rows)
        self.entries += entries
        return entries[0]

    def skip(self, word: str) -> None:
        """Save that a word has been skipped."""
        self._append([_SKIPPED_PREFIX + self._guarded(word)])
        self.skipped.append(word)

    def undo(self) -> str:
        """Take back the last answer, and return its word."""
        text = self._read()
        word = _answered_word(_last_answer(text))
        if not word:
            raise G2PError("there is nothing to undo")
        self._save(line for line in stream_lines(text) if _answered_word(line) != word)
        self.entries = [entry for entry in self.entries if entry.spelling != word]
        self.skipped = [other for other in self.skipped if other != word]
        return word

    def _read(self) -> str:
        """Return the file's text, or that of a new file, and note how its cells are guarded."""
        text = ""
        if os.path.exists(self.path):
            data = FileLoader().read(self.path)
            text = decode(data, self.path).rstrip()
            self._has_bom = detect_encoding(data).bom_size > 0
            self._is_fully_guarded = is_fully_guarded(data)
        return text or f"# version {VERSION}"

    def _read_entries(self, text: str) -> list[LexiconEntry]:
        """Return the file's entries, or raise an error if our rows would not fit it."""
        row_count = 0
        rows_with_tabs = 0
        for line in stream_lines(text):
            if line.strip() and not _is_comment(line):
                row_count += 1
                if "\t" in line:
                    rows_with_tabs += 1
        if row_count == 0:
            return []
        entries = list(read_table(self.path, FileLoader(), self._parse))
        if 2 * rows_with_tabs < row_count:
            raise G2PError(
                f"{self.path}: answers need a file with tabs; give this one as --lexicon"
            )
        if not self._reads_first_two_columns(text):
            raise G2PError(
                f"{self.path}: answers need a file with the words first, then their phonemes; "
                "give this one as --lexicon"
            )
        return entries

    def _reads_first_two_columns(self, text: str) -> bool:
        """Return whether a row of ours would be read back. A header can name other columns."""
        key, value = "trial", "t r a i l"
        files = FileLoader({self.path: f"{text}\n{key}\t{value}{_REVIEWED_SUFFIX}\n".encode()})
        rows = read_table(self.path, files, lambda row: row)
        return any((row.key, row.value) == (key, value) for row in rows)

    def _append(self, lines: Iterable[str]) -> None:
        self._save(chain(stream_lines(self._read()), lines))

    def _save(self, lines: Iterable[str]) -> None:
        """Replace the file with these lines, and return only when they are on the disk."""
        buffer = io.StringIO()  # Unlike `str.join`, this needs no list of all the lines.
        buffer.writelines(f"{line}\n" for line in lines)
        text = buffer.getvalue()
        # A byte order mark has to stay, because it says which cells are guarded.
        write_output(self.path, BYTE_ORDER_MARK + text if self._has_bom else text)
        self.last = _last_answer(text)
        sync_folder_of(self.path)

    def _guarded(self, cell: str) -> str:
        return guard_formula(cell, always=self._is_fully_guarded)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith("#")


def _answered_word(line: str) -> str:
    """Return the word that a line answers or skips, or an empty string if it does neither."""
    is_reviewed = line.rstrip().endswith(_REVIEWED_SUFFIX) and not _is_comment(line)
    if not (is_reviewed or line.startswith(_SKIPPED_PREFIX)):
        return ""
    word, _, _ = line.removeprefix(_SKIPPED_PREFIX).partition("\t")
    return remove_guard(word.strip())


def _last_answer(text: str) -> str:
    """Return the last line that answers or skips a word, or an empty string if there is none."""
    last = ""
    for line in stream_lines(text):
        if _answered_word(line):
            last = line
    return last
