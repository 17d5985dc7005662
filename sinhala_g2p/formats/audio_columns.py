"""Tells the column that names audio files from the column of their text."""

import re

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.delimited import as_heading
from sinhala_g2p.formats.lines import TableRow

_AUDIO_SUFFIX = re.compile(
    r'(?i)\.(wave?|flac|mp[34]|og[ga]|opus|m4a|aac|aif[fc]?|sph|webm|wma|amr|3gp|caf|pcm)"?\s*$'
)
_NO_NAME = re.compile("[0-9a-f]{100,}|")  # A speaker's id in Common Voice, or an empty cell.
_NON_LATIN_LETTER = re.compile(r"[^\W\d\x00-\u036f]")
# What ids and paths have and words do not, as in take_1, clips/a1, LJ001-0001 and a UUID.
_MARK_OF_AN_ID = re.compile(r"(?ai)_|[a-z][/\\]|[/\\][a-z]|[a-z]-?\d{3}")
# Two words in a row, or a word that ends a sentence.
_LATIN_PROSE = re.compile(r"(?i)[a-z][,;:]? [a-z]|[a-z][.?!]\Z")


def find_column(row: TableRow, column: str) -> int:
    """Return the index of the column that has this heading, or this number from 1."""
    place = -1
    if column.isdecimal():
        place = int(column) - 1
    elif (heading := as_heading(column)) in row.headings:
        place = row.headings.index(heading)
    if not 0 <= place < len(row.texts):
        raise G2PError(f"the row has no column {column!r}")
    return place


def guess_audio(row: TableRow) -> str:
    """Return the first cell, which may have no suffix, unless it is plainly no audio file."""
    first = row.texts[0].strip()
    files = [place for place in _places_of_files(row) if place != row.place]
    if 0 in files or not (files or row.place == 0 or _NO_NAME.fullmatch(first)):
        return first
    better = f" {_name_column(row, files[0])}" if files else ""
    raise G2PError(f"{first[:30]!r} is not the name of an audio file; give --audio-column{better}")


def check_order(row: TableRow, audio_column: str | None) -> None:
    """Refuse a row whose text is the name of its audio, or whose audio column has the text.

    If the user has named the `audio_column`, only strong evidence counts.
    """
    audio_place = find_column(row, audio_column) if audio_column else 0
    name, text = (row.texts[place].strip().strip('"') for place in (audio_place, row.place))
    is_likely = not audio_column and _may_be_swapped(name, text)
    if not (is_likely or _is_surely_swapped(name, text)):
        return
    others = [place for place in range(len(row.texts)) if place != row.place]
    text_place = max(others, key=lambda place: _rank_as_text(row.texts[place]))
    files = [place for place in _places_of_files(row) if place != text_place]
    flags = (
        f"--column {_name_column(row, text_place)} "
        f"--audio-column {_name_column(row, files[0] if files else row.place)}"
    )
    message = f"the audio and text columns seem swapped, as the text is {text[:30]!r}; give {flags}"
    if not _is_surely_swapped(name, text):
        message += f", or only --audio-column {_name_column(row, audio_place)} if they are not"
    raise G2PError(message)


def _is_surely_swapped(name: str, text: str) -> bool:
    if _AUDIO_SUFFIX.search(text):
        # A sentence can end with the name of a file, but then the audio column has one too.
        return " " not in text or not (_AUDIO_SUFFIX.search(name) or _is_id(name))
    return " " in name and _is_prose(name) and _is_id(text)


def _may_be_swapped(name: str, text: str) -> bool:
    if _AUDIO_SUFFIX.search(name) or _is_id(name):
        return False
    if _is_id(text):
        return not re.search("[0-9]", name) or _is_prose(name)
    if _NON_LATIN_LETTER.search(text):
        # Such a text can still be an id, with a number after its one word.
        return " " in name and _is_prose(name) and " " not in text and text[-1].isdecimal()
    if _NON_LATIN_LETTER.search(name):
        return bool(text)
    return bool(text) and " " not in text and _is_prose(name) and not _is_prose(text)


def _is_id(cell: str) -> bool:
    return " " not in cell and bool(_MARK_OF_AN_ID.search(cell))


def _is_prose(cell: str) -> bool:
    if _AUDIO_SUFFIX.search(cell) or _is_id(cell):
        return False
    return bool(_NON_LATIN_LETTER.search(cell) or _LATIN_PROSE.search(cell))


def _rank_as_text(cell: str) -> tuple[bool, int]:
    """Return a key by which the cell that is most like a transcript sorts last."""
    return _is_prose(cell.strip()), len(cell.split())


def _places_of_files(row: TableRow) -> list[int]:
    return [place for place, cell in enumerate(row.texts) if _AUDIO_SUFFIX.search(cell)]


def _name_column(row: TableRow, place: int) -> str:
    """Return a column's heading or else its number, as it is typed in a shell."""
    heading = row.headings[place] if place < len(row.headings) else ""
    if not heading:
        return str(place + 1)
    return f'"{heading}"' if " " in heading else heading
