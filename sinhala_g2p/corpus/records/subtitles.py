"""Finds the spoken text of SubRip, WebVTT and SBV subtitles, and leaves the rest as it is."""

import html
import re
from collections.abc import Callable, Iterator, Sequence
from html.entities import html5

from sinhala_g2p.corpus.blocks import Block, Record
from sinhala_g2p.files.filetypes import CUE_TIME, CUE_TIMES, SBV, SBV_TIMES, WEBVTT

# Stands for a line that has become empty, since a blank one would end its cue.
SILENCE = "-"

_REFERENCE = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,31}|#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8});")
_TAGS = "[biuscv]|font|br|lang|ruby|rt|span"
_TAG = rf"(?i:</?(?:{_TAGS})(?:[ .][^<>]*)?/?>)|<{CUE_TIME}>|\{{\\[^{{}}]*\}}"
# The look-behind tries a run of spaces only from its start, which keeps the time linear.
_MARKUP = re.compile(rf"((?:(?<!\s)\s+)?(?:{_TAG})\s*)", re.ASCII)
# A cue certainly starts after an empty line, at a number above times, and at times below spaces.
_UP_TO_LAST_CUE = re.compile(
    rf"(?s).*\n(?:\n|(?=\d+\n{CUE_TIMES})|[ \t]+\n(?={CUE_TIMES}|{SBV_TIMES}))".encode()
)
_WEBVTT_BLOCK = re.compile(r"NOTE(?:\s|$)|(?:STYLE|REGION)\s*$")


def end_of_whole_cues(data: bytes) -> int:
    """Return the offset up to which the lines can be read without those that follow."""
    match = _UP_TO_LAST_CUE.match(data)
    return match.end() if match else 0


def _mark_text(lines: Sequence[str], kind: str) -> Iterator[bool]:
    """Yield whether each line of some whole cues is spoken."""
    match_times = re.compile(SBV_TIMES if kind == SBV else CUE_TIMES).match
    is_in_cue = has_text = follows_spaces = False
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        is_above_times = bool(match_times(following))
        if match_times(line):
            is_in_cue, has_text = True, False
        elif not line:
            is_in_cue = False
        elif follows_spaces and has_text and (is_above_times or _WEBVTT_BLOCK.match(line)):
            # Only an empty line ends a WebVTT cue, and automatic captions have a line with one
            # space inside theirs. But an editor can also leave spaces on the line between cues.
            is_in_cue = False
        follows_spaces = line.isspace()

        # A file that people have edited can have blank lines too many or too few.
        is_number = kind != SBV and is_above_times and line.strip().lstrip("\ufeff").isdecimal()
        is_text = bool(line.strip()) and not is_number and not match_times(line)
        has_text = has_text or is_text
        yield is_text and (is_in_cue or kind != WEBVTT)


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
    """Decode character references. Only whole ones count: a legacy font has & and ; for letters."""
    return _REFERENCE.sub(_decode_reference, text)


def _decode_reference(match: re.Match[str]) -> str:
    reference = match[0]
    if not reference.startswith("&#") and reference[1:] not in html5:
        return reference  # `html.unescape` would decode the &not in &notes;.
    # A line break would end the line of the cue.
    return re.sub("[\r\n]", " ", html.unescape(reference))
