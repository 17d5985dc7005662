"""The file of a review's answers. It is an ordinary lexicon, and is all the progress there is.

Each answer adds a row, with tabs between its cells:

    # version 1
    කර           k a r ə     reviewed
    # skipped    වන
    # replaced   මල          m a l a      reviewed
    මල           m a l ə     reviewed

The third cell marks a row that undo may take back. Any other rows are the user's own. An answer
puts `# replaced` before each earlier line for its word, even one that has that already, and undo
takes one such mark off again.
"""

import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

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
_REPLACED_PREFIX = "# replaced\t"
_REVIEWED_SUFFIX = "\treviewed"


class ReviewFile:
    """Reads and saves the answers of a review.

    Every change reads the file afresh, and so keeps any edits that the user has made meanwhile.
    `key` gives a string that is the same for all the spellings of a word.
    """

    def __init__(
        self,
        path: str,
        parse: Callable[[KeyValueRow], LexiconEntry],
        key: Callable[[str], str] = str,
    ) -> None:
        check_output_path(path)
        self.path = path
        self._parse = parse
        self._key = key
        self._is_locked = False
        # New rows have to be guarded against formulas in the way that the file's own rows are.
        self._has_bom = False
        self._is_fully_guarded = False
        self.entries: list[LexiconEntry] = []
        self.skipped: list[str] = []
        self.last = ""  # The line that undo would take back, if there is one.
        self._load()

    @contextmanager
    def lock(self) -> Iterator[None]:
        """Keep other servers from using the file, since they would overwrite our answers.

        Each change takes the lock for itself, unless it is held already.
        """
        if self._is_locked:
            yield
            return
        with claim_hidden_file(self.path, ".lock", "another server is saving answers there"):
            self._is_locked = True
            try:
                yield
            finally:
                self._is_locked = False

    def accept(self, word: str, readings: Sequence[str]) -> LexiconEntry:
        """Save a row for each distinct reading of a word, and return the entry of the first."""
        parsed = [self._parse(KeyValueRow(word, word, reading)) for reading in readings]
        entries = list(dict.fromkeys(parsed))
        rows = [
            f"{self._guarded(word)}\t{self._guarded(' '.join(entry.phonemes))}{_REVIEWED_SUFFIX}"
            for entry in entries
        ]
        key = self._key(word)
        with self.lock():
            earlier_lines = [
                _REPLACED_PREFIX + line if self._is_about(line, key) else line
                for line in stream_lines(self._read())
            ]
            self._save(earlier_lines + rows)
        self.entries = [entry for entry in self.entries if self._key(entry.spelling) != key]
        self.entries += entries
        self.skipped = [other for other in self.skipped if self._key(other) != key]
        return entries[0]

    def skip(self, word: str) -> None:
        """Save that a word has been skipped."""
        with self.lock():
            self._save([*stream_lines(self._read()), _SKIPPED_PREFIX + self._guarded(word)])
        self.skipped.append(word)

    def unskip(self, word: str) -> None:
        """Forget that a word has been skipped."""
        with self.lock():
            lines = stream_lines(self._read())
            self._save(line for line in lines if _skipped_word(line) != word)
        self.skipped = [other for other in self.skipped if other != word]

    def undo(self) -> str:
        """Take back the last answer, bring back any lines that it replaced, and return its word."""
        with self.lock():
            word = _answered_word(self.last)
            self._load()  # If the user has spoilt the file, this fails before anything is changed.
            if word != _answered_word(self.last):
                raise G2PError(f"nothing was undone, because {self.path} has changed since")
            if not word:
                raise G2PError("there is nothing to undo")
            lines = list(stream_lines(self._read()))
            if _skipped_word(self.last):
                self._save(line for line in lines if _skipped_word(line) != word)
            else:
                key = self._key(word)
                self._save(
                    line.removeprefix(_REPLACED_PREFIX) if self._is_about(line, key) else line
                    for line in lines
                    if _answered_word(line) != word
                )
            self._load()
        return word

    def _is_about(self, line: str, key: str) -> bool:
        """Return whether a line, replaced or not, is a row or a skip of the word with this key."""
        while line.startswith(_REPLACED_PREFIX):
            line = line.removeprefix(_REPLACED_PREFIX)
        word = _skipped_word(line) if _is_comment(line) else _first_cell(line)
        return bool(word) and self._key(word) == key

    def _load(self) -> None:
        text = self._read()
        self.entries = self._read_entries(text)
        self.skipped = list(filter(None, map(_skipped_word, stream_lines(text))))
        self.last = _last_answer(text)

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


def _first_cell(line: str) -> str:
    cell, _, _ = line.strip().partition("\t")
    return remove_guard(cell.strip())


def _skipped_word(line: str) -> str:
    """Return the word that a line skips, or an empty string if it skips none."""
    if not line.startswith(_SKIPPED_PREFIX):
        return ""
    return _first_cell(line.removeprefix(_SKIPPED_PREFIX))


def _answered_word(line: str) -> str:
    """Return the word that a line answers or skips, or an empty string if it does neither."""
    is_reviewed = line.rstrip().endswith(_REVIEWED_SUFFIX) and not _is_comment(line)
    return _first_cell(line) if is_reviewed else _skipped_word(line)


def _last_answer(text: str) -> str:
    """Return the last line that answers or skips a word, or an empty string if there is none."""
    last = ""
    for line in stream_lines(text):
        if _answered_word(line):
            last = line
    return last
