"""Two-column tables as people keep them: lexicons, abbreviation lists and phone sets."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.files import Files, split_lines

VERSION = 1

_HEADINGS = (
    r"(?i)\b(words?|headwords?|spellings?|graphemes?|phon[a-z]+|pronunciations?|transcriptions?"
    r"|ipa|symbols?|short|long|abbreviations?|expansions?|spoken|written)\b"
    "|වචන|උච්චාරණ|சொல்|உச்சரிப்பு"
)

T = TypeVar("T")


class Row(NamedTuple):
    place: str
    key: str
    value: str


def load_table(
    table: str | dict[str, str] | None, name: str, files: Files, parse: Callable[[Row], T]
) -> list[T]:
    """Parse the rows of a file, or of the mapping that the argument `name` was."""
    if isinstance(table, str):
        return read_table(files.text(table), table, parse, files.problems)
    rows = (table or {}).items()
    return [parse(Row(f"{name}[{key!r}]", key.strip(), value)) for key, value in rows]


def read_table(
    text: str, name: str, parse: Callable[[Row], T], problems: list[G2PError] | None = None
) -> list[T]:
    """Parse each row but a title or header. A bad row is an error, or is added to `problems`."""
    parsed: list[T] = []
    titles: list[G2PError] = []
    for row in _rows(text, name):
        try:
            parsed.append(parse(row))
        except G2PError as error:
            is_title = not row.value and (" " in row.key or row.key.isascii())
            if not parsed and (is_title or re.search(_HEADINGS, f"{row.key} {row.value}")):
                titles.append(error)
            elif problems is None:
                raise
            else:
                problems.append(error)
    if len(titles) > (3 if parsed else 1):
        raise titles[0]
    return parsed


def _rows(text: str, name: str) -> Iterator[Row]:
    lines = {}
    for number, line in enumerate(split_lines(text), 1):
        bare = line.strip().lstrip('\ufeff"')
        version = re.fullmatch(r"# *version +(\d{1,9})\W*", bare)
        if version and int(version[1]) > VERSION:
            raise G2PError(f"{name}:{number}: version {version[1]} needs a newer sinhala-g2p")
        is_comment = bare.startswith("#") and not bare.startswith("#\t")
        if bare.strip('",; \t') and not is_comment and not re.fullmatch("sep=.", bare):
            lines[number] = line.lstrip("\ufeff")
    delimiter = _delimiter(lines.values())
    for number, line in lines.items():
        place = f"{name}:{number}"
        if delimiter is None:
            cells = line.split(maxsplit=1)
        elif '"' in line:
            import csv  # The command does not need it to start.

            try:
                cells = next(csv.reader([line.strip()], delimiter=delimiter, skipinitialspace=True))
            except csv.Error as error:
                raise G2PError(f"{place}: {error}") from None
        else:
            cells = line.strip(" ").split(delimiter)
        key, value, *_ = *cells, "", ""
        yield Row(place, key.strip(), " ".join(value.split()))


def _delimiter(lines: Iterable[str]) -> str | None:
    """Whichever of tab, semicolon and comma most lines have, or else white space."""
    lines = [line.strip() for line in lines]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;,"}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] and 3 * counts[best] >= len(lines) else None
