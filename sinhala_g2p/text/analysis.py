"""Makes the items of a text, and finds where its sentences and phrases end."""

from collections.abc import Iterator, Sequence

from sinhala_g2p.errors import G2PError
from sinhala_g2p.results import Item
from sinhala_g2p.text.reader import Piece, Reader
from sinhala_g2p.words.script import PAUSES, STOPS

_CLOSERS = frozenset("\"'”’»)]}")


def analyze(reader: Reader, text: str) -> list[Item]:
    pieces = reader.pieces(text)
    return [
        Item(
            piece.start,
            piece.end,
            text[piece.start : piece.end],
            "word" if piece.kind == "listed" else piece.kind,
            tuple(reader.words(piece)),
            tuple(reader.pronunciations(piece)),
            boundary,
        )
        for piece, boundary in zip(pieces, find_boundaries(text, pieces), strict=True)
    ]


def sentences(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    start = 0
    for end, item in enumerate(items, 1):
        if item.boundary == "sentence" or end == len(items):
            yield items[start:end]
            start = end


def find_boundaries(text: str, pieces: Sequence[Piece]) -> list[str | None]:
    """What ends with each piece. A cluster such as `?!"` ends its sentence at its last mark."""
    boundaries: list[str | None] = [None] * len(pieces)
    for index, piece in enumerate(pieces):
        previous = pieces[index - 1] if index else None
        mark = piece.spoken if piece.kind == "punctuation" else ""
        continues = previous and previous.end == piece.start and (mark in _CLOSERS | STOPS)
        if continues and boundaries[index - 1] == "sentence":
            boundaries[index - 1], boundaries[index] = None, "sentence"
        elif mark and previous:
            boundaries[index] = _boundary_at(text, piece, previous)
        if previous and not {"\n", "\r"}.isdisjoint(text[previous.end : piece.start]):
            boundaries[index - 1], boundaries[index] = "sentence", None
    return boundaries


def _boundary_at(text: str, mark: Piece, previous: Piece) -> str | None:
    following = text[mark.end : mark.end + 1]
    is_tight = previous.end == mark.start and following.isalnum()
    if mark.spoken in STOPS:
        is_inside_foreign = is_tight and previous.kind == "foreign" and following.isascii()
        return None if is_inside_foreign else "sentence"
    if mark.spoken in PAUSES or (mark.spoken == "-" and not is_tight and following.isspace()):
        return "phrase"
    return None


def refuse_foreign(reader: Reader, text: str) -> None:
    for piece in reader.pieces(text):
        if piece.kind == "foreign":
            raise G2PError(f"cannot say {piece.spoken[:40]!r} at character {piece.start + 1}")
