"""Finds the spoken text of SubRip and WebVTT subtitles, and leaves the rest as it is."""

import html
import re
from collections.abc import Callable, Iterator, Sequence

from sinhala_g2p.corpus.blocks import Block, Record
from sinhala_g2p.words.filetypes import CUE_TIME, CUE_TIMES, SUBRIP, WEBVTT

# Stands for a line that has become empty, since a blank one would end its cue.
SILENCE = "-"

_TIMES = re.compile(CUE_TIMES)
_REFERENCE = re.compile(r"&(?:amp|lt|gt|nbsp|lrm|rlm|quot|apos|#\d{2,6}|#x[0-9a-fA-F]{2,5});")
_TAGS = "[biuscv]|font|br|lang|ruby|rt|span"
_MARKUP = re.compile(
    rf"(\s*(?:(?i:</?(?:{_TAGS})(?:[ .][^<>]*)?/?>)|<{CUE_TIME}>|\{{\\[^{{}}]*\}})\s*)", re.ASCII
)


def end_of_whole_cues(data: bytes) -> int:
    match = re.match(rb"(?s).*\n[ \t]*\n", data)
    return match.end() if match else 0


def _mark_text(lines: Sequence[str], kind: str) -> Iterator[bool]:
    """Whether each line of some whole cues is spoken."""
    is_in_cue = False
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        is_times, is_blank = bool(_TIMES.match(line)), not line.strip()
        # A SubRip file that people have edited can have blank lines too many or too few.
        is_number = line.strip().lstrip("\ufeff").isdecimal() and bool(_TIMES.match(following))
        is_in_cue = is_times or (is_in_cue and not is_blank)
        yield (is_in_cue or kind == SUBRIP) and not (is_times or is_blank or is_number)


def cue_parser(block: Block) -> Callable[[str], Record | None]:
    """It takes each line of the block in turn."""
    marks = _mark_text(block.data.decode(errors="replace").split("\n"), block.subtitles)
    return lambda line: CueLine(line, block.subtitles) if next(marks) else None


class CueLine(Record):
    def __init__(self, line: str, kind: str) -> None:
        self._parts, self._kind = _MARKUP.split(line), kind
        plain = self._parts.copy()
        plain[1::2] = (" " * (tag != tag.strip() or "<br" in tag.lower()) for tag in plain[1::2])
        super().__init__(_unescape("".join(plain)).strip())

    def rewritten(self, convert: Callable[[str], str]) -> str:
        """The tags stay, so what is between them is converted a part at a time."""
        parts = self._parts.copy()
        parts[::2] = (part and convert(_unescape(part)) for part in parts[::2])
        if self._kind == WEBVTT:
            parts[::2] = (html.escape(part, quote=False) for part in parts[::2])
        return "".join(parts) if "".join(parts).strip() else SILENCE


def _unescape(text: str) -> str:
    """Only whole references count, since a legacy font has & and ; for letters."""
    return _REFERENCE.sub(lambda match: html.unescape(match[0]).replace("\n", " "), text)
