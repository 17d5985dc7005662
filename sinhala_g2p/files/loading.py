"""Reads a user's files whole, and keeps a copy of each for pickles and saved pipelines."""

import io
import os
from collections.abc import Iterator, Mapping

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import (
    SPLIT_SIZE,
    decode,
    decode_head,
    detect_encoding,
    separators_as_spaces,
)
from sinhala_g2p.files.filetypes import LOST_LETTERS, describe_unreadable_type, has_lost_letters

MEBIBYTE = 1 << 20
MAX_FILE_SIZE = 256 * MEBIBYTE


class FileLoader:
    """Reads the files of one phonemizer, and remembers their contents.

    The contents are stored in a pickle or a saved pipeline. They come back as `saved`, which is
    read in preference to the disk, so the phonemizer is the same wherever it is opened. A loader
    that has saved copies and `is_sealed` reads nothing from the disk at all.

    A `lenient` loader leaves out the bad rows of tables, and collects their errors in `problems`.
    """

    def __init__(
        self,
        saved: Mapping[str, bytes] | None = None,
        *,
        lenient: bool = False,
        is_sealed: bool = True,
    ) -> None:
        self.problems: list[G2PError] | None = [] if lenient else None
        self.contents: dict[str, bytes] = {}  # The bytes of each file that has been read, by path.
        self._saved = saved or {}
        self._is_sealed = is_sealed and saved is not None

    def exists(self, path: str) -> bool:
        """Return whether this loader can find a file, among its copies or on the disk."""
        if path in self.contents or path in self._saved:
            return True
        return not self._is_sealed and os.path.exists(path)

    def is_saved(self, path: str) -> bool:
        """Return whether a file comes from a saved copy, and so has been accepted once already."""
        return path in self._saved

    def read(self, path: str, limit: int = MAX_FILE_SIZE) -> bytes:
        """Return a file's bytes, or raise an error if there are more than `limit`."""
        if path in self._saved:
            self.contents[path] = self._saved[path]
        if path not in self.contents:
            if self._is_sealed:
                raise G2PError(f"{path}: the saved phonemizer has no copy of this file")
            data = _read_from_disk(path)
            _check_type(data, path)
            self.contents[path] = data
        if len(self.contents[path]) > limit:
            raise G2PError(f"{path}: the file is over the limit of {limit // MEBIBYTE} MiB")
        return self.contents[path]

    def text(self, path: str, limit: int = MAX_FILE_SIZE) -> str:
        """Return a file's text, in whichever Unicode encoding it was saved."""
        return decode(self.read(path, limit), path)

    def lines(self, path: str) -> Iterator[str]:
        """Yield a file's lines without their ends, decoding a part of it at a time.

        Characters such as U+2028 become spaces.
        """
        data = self.read(path)
        encoding = detect_encoding(data)
        buffer = io.BytesIO(data)
        buffer.seek(encoding.bom_size)
        try:
            with io.TextIOWrapper(buffer, encoding.name) as file:
                while whole_lines := file.read(SPLIT_SIZE) + file.readline():
                    yield from separators_as_spaces(whole_lines).removesuffix("\n").split("\n")
        except UnicodeDecodeError:
            decode(data, path)  # This raises an error that names the line.
            raise


def _read_from_disk(path: str) -> bytes:
    """Return a file's bytes, or a few more than the limit if it is larger."""
    buffer = io.BytesIO()
    try:
        with open(path, "rb") as file:
            # One read of the limit would ask for that much memory, however small the file.
            while buffer.tell() <= MAX_FILE_SIZE and (chunk := file.read(MEBIBYTE)):
                buffer.write(chunk)
    except OSError as error:
        raise G2PError(f"{path}: {error.strerror}") from None
    return buffer.getvalue()


def _check_type(data: bytes, path: str) -> None:
    """Raise an error if a file is of a type that we cannot read, or has lost its letters."""
    text = decode_head(data)
    if description := describe_unreadable_type(data, text):
        raise G2PError(f"{path}: {description}")
    if has_lost_letters(text):
        raise G2PError(f"{path}: {LOST_LETTERS}")
