"""Tells a table's column of audio files from its column of text.

A voice that was trained with the two columns swapped would learn to read out file names. So each
row is checked, and an error gives the flags that would read the table the right way round.
"""

import re

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.tables.column_names import normalize_column_name
from sinhala_g2p.formats.base import TableRow

# The suffix at the end of an audio file's name, which may be in quotes.
AUDIO_SUFFIX = re.compile(
    r'(?i)\.(wave?|flac|mp[34]|og[ga]|opus|m4a|aac|aif[fc]?|sph|webm|wma|amr|3gp|caf|pcm)"?\s*$'
)

_MAX_QUOTED_LENGTH = 30  # The characters of a cell that an error shows.
_SPEAKER_HASH = re.compile("[0-9a-f]{100,}")  # As in the first column of Common Voice.
_NON_LATIN_LETTER = re.compile(r"[^\W\d\x00-\u036f]")
# What IDs and paths have and words do not, as in take_1, clips/a1, LJ001-0001 and a UUID.
_MARK_OF_AN_ID = re.compile(r"(?ai)_|[a-z][/\\]|[/\\][a-z]|[a-z]-?\d{3}")
# Two words in a row, or a word that ends a sentence.
_LATIN_PROSE = re.compile(r"(?i)[a-z][,;:]? [a-z]|[a-z][.?!]\Z")


def find_column(row: TableRow, column: str) -> int:
    """Return the index of the column that has this name, or this number from 1."""
    index = -1
    if column.isdecimal():
        index = int(column) - 1
    elif (name := normalize_column_name(column)) in row.header:
        index = row.header.index(name)
    if not 0 <= index < len(row.cells):
        raise G2PError(f"the row has no column {column!r}")
    return index


def guess_audio_name(row: TableRow) -> str:
    """Return the first cell, which may have no suffix. Refuse it if it is plainly no audio file."""
    first_cell = row.cells[0].strip()
    audio_indexes = _find_audio_files(row, other_than=row.text_column)
    if 0 in audio_indexes:
        return first_cell
    if not audio_indexes and first_cell.isalpha():  # Beside an ID, this is likely a speaker.
        audio_indexes = _find_ids(row)
    if audio_indexes:
        advice = f"--audio-column {_name_column(row, audio_indexes[0])}"
    elif row.text_column == 0 or not first_cell or _SPEAKER_HASH.fullmatch(first_cell):
        advice = "--audio-column"
    else:
        return first_cell
    quoted = repr(first_cell[:_MAX_QUOTED_LENGTH])
    raise G2PError(f"{quoted} is not the name of an audio file; give {advice}")


def find_audio_name(row: TableRow) -> str:
    """Return the first cell beside the text that has an audio file's suffix, or else the first.

    If the first has only letters, as a speaker's name does, a cell that looks like an ID wins.
    """
    indexes = _find_audio_files(row, other_than=row.text_column)
    if row.text_column != 0 and row.cells[0].strip().isalpha():
        indexes += _find_ids(row)
    indexes += [index for index in range(len(row.cells)) if index != row.text_column]
    name = row.cells[indexes[0]].strip(' "') if indexes else ""
    if not name:
        raise G2PError("the row has no name of an audio file")
    return name


def check_not_swapped(row: TableRow, audio_column: str | None) -> None:
    """Refuse a row whose text is the name of its audio, or whose audio column has the text.

    If the user has named the `audio_column`, only strong evidence counts.
    """
    audio_index = find_column(row, audio_column) if audio_column else 0
    name = row.cells[audio_index].strip().strip('"')
    text = row.cells[row.text_column].strip().strip('"')
    if _is_surely_swapped(name, text):
        raise G2PError(_describe_swap(row, text))
    if not audio_column and _may_be_swapped(name, text):
        override = f"--audio-column {_name_column(row, audio_index)}"
        raise G2PError(f"{_describe_swap(row, text)}, or only {override} if they are not")


def _describe_swap(row: TableRow, text: str) -> str:
    """Return the message for a swapped row, with the flags that would read it."""
    other_indexes = [index for index in range(len(row.cells)) if index != row.text_column]
    text_index = max(other_indexes, key=lambda index: _rank_as_transcript(row.cells[index]))
    audio_indexes = _find_audio_files(row, other_than=text_index)
    audio_index = audio_indexes[0] if audio_indexes else row.text_column
    return (
        f"the audio and text columns seem swapped, as the text is {text[:_MAX_QUOTED_LENGTH]!r}; "
        f"give --column {_name_column(row, text_index)} "
        f"--audio-column {_name_column(row, audio_index)}"
    )


def _is_surely_swapped(name: str, text: str) -> bool:
    """Return whether the text is plainly a file or an ID, which the name should have been."""
    if AUDIO_SUFFIX.search(text):
        # A sentence can end with the name of a file, but then the audio column has one too.
        return " " not in text or not _is_file_or_id(name)
    return " " in name and _is_prose(name) and _is_id(text)


def _may_be_swapped(name: str, text: str) -> bool:
    """Return whether the name is more like a transcript than the text is."""
    if _is_file_or_id(name):
        return False
    if _is_id(text):
        return not re.search("[0-9]", name) or _is_prose(name)
    if _NON_LATIN_LETTER.search(text):
        # Such a text can still be an ID, with a number after its one word.
        return " " in name and _is_prose(name) and " " not in text and text[-1].isdecimal()
    if not text:
        return False
    if _NON_LATIN_LETTER.search(name):
        return True
    return " " not in text and _is_prose(name) and not _is_prose(text)


def _is_id(cell: str) -> bool:
    return " " not in cell and bool(_MARK_OF_AN_ID.search(cell))


def _is_file_or_id(cell: str) -> bool:
    return bool(AUDIO_SUFFIX.search(cell)) or _is_id(cell)


def _is_prose(cell: str) -> bool:
    if _is_file_or_id(cell):
        return False
    return bool(_NON_LATIN_LETTER.search(cell) or _LATIN_PROSE.search(cell))


def _rank_as_transcript(cell: str) -> tuple[bool, int]:
    """Return a key by which the cell that is most like a transcript sorts last."""
    return _is_prose(cell.strip()), len(cell.split())


def _find_audio_files(row: TableRow, *, other_than: int) -> list[int]:
    """Return the indexes of the cells that end with an audio file's suffix, except one index."""
    return [
        index
        for index, cell in enumerate(row.cells)
        if index != other_than and AUDIO_SUFFIX.search(cell)
    ]


def _find_ids(row: TableRow) -> list[int]:
    """Return the indexes of the cells beside the text that look like the ID of a recording."""
    return [
        index
        for index, cell in enumerate(row.cells)
        if index != row.text_column and _is_id(cell) and re.search("[0-9]{3}", cell)
    ]


def _name_column(row: TableRow, index: int) -> str:
    """Return a column's name or else its number, as it is typed in a shell."""
    name = row.header[index] if index < len(row.header) else ""
    if not name:
        return str(index + 1)
    return f'"{name}"' if " " in name else name
