"""Finds the spoken text of SubRip, WebVTT and SBV subtitles, and leaves the rest as it is.

A cue is an optional number or name, a line of times, and some lines of text, which may have tags:

    12
    00:00:01,000 --> 00:00:02,500
    <i>මම පොත් 3ක්</i> ගත්තා.

Each line of text is a record.
"""

import html
import re
from collections.abc import Callable, Iterator, Sequence
from html.entities import html5

from sinhala_g2p.corpus.records.base import InputRecord, RecordParser
from sinhala_g2p.files.filetypes import CUE_TIME, CUE_TIMES, SBV, SBV_TIMES, WEBVTT
from sinhala_g2p.files.html_tags import SUBTITLE, tag_name_pattern

# Stands for a line that has become empty, since a blank one would end its cue.
_EMPTY_LINE_MARK = "-"

_REFERENCE = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,31}|#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8});")
_TAG_NAME = tag_name_pattern(SUBTITLE)
_TAG = rf"(?i:</?{_TAG_NAME}(?:[ .][^<>]*)?/?>)|<{CUE_TIME}>|\{{\\[^{{}}]*\}}"
# A tag with the spaces around it. The look-behind tries a run of spaces only from its start, which
# keeps the time linear.
_MARKUP = re.compile(rf"((?:(?<!\s)\s+)?(?:{_TAG})\s*)", re.ASCII)
# A cue certainly starts after an empty line, at a number above times, and at times below spaces.
_UP_TO_LAST_CUE = re.compile(
    rf"(?s).*\n(?:\n|(?=\d+\n{CUE_TIMES})|[ \t]+\n(?={CUE_TIMES}|{SBV_TIMES}))".encode()
)
_WEBVTT_NON_CUE = re.compile(r"NOTE(?:\s|$)|(?:STYLE|REGION)\s*$")


def find_start_of_last_cue(data: bytes) -> int:
    """Return the offset up to which some lines can be read without those that follow, or 0."""
    if match := _UP_TO_LAST_CUE.match(data):
        return match.end()

    # With no blank lines and no plain numbers, the last line of times is the only sign of a cue.
    arrow = data.rfind(b"-->")
    if arrow < 0:
        return 0
    times_start = data.rfind(b"\n", 0, arrow) + 1
    times = data[times_start : data.find(b"\n", times_start)].decode(errors="replace")
    if times_start == 0 or not re.match(CUE_TIMES, times):
        return 0
    above_start = data.rfind(b"\n", 0, times_start - 1) + 1
    line_above = data[above_start:times_start].decode(errors="replace")
    return above_start if _is_number(line_above) else times_start


def make_cue_parser(data: bytes, kind: str) -> RecordParser:
    """Return a parser that must be given each line of these whole cues, in order."""
    spoken_flags = _flag_spoken_lines(data.decode(errors="replace").split("\n"), kind)

    def parse(line: str) -> InputRecord | None:
        return CueLine(line, kind) if next(spoken_flags) else None

    return parse


def _flag_spoken_lines(lines: Sequence[str], kind: str) -> Iterator[bool]:
    """Yield whether each line of some whole cues is spoken.

    A file that people have edited can have too many blank lines or too few. So outside WebVTT,
    which has comments and styles, any line but a cue's times or its number is text.
    """
    match_times = re.compile(SBV_TIMES if kind == SBV else CUE_TIMES).match
    is_in_cue = False
    cue_has_text = False
    follows_spaces = False
    for line, next_line in zip(lines, [*lines[1:], ""], strict=True):
        is_times = bool(match_times(line))
        is_above_times = bool(match_times(next_line))
        if is_times:
            is_in_cue = True
            cue_has_text = False
        elif not line:
            is_in_cue = False
        elif follows_spaces and cue_has_text and (is_above_times or _WEBVTT_NON_CUE.match(line)):
            # Only an empty line ends a WebVTT cue, and automatic captions have a line with one
            # space inside theirs. But an editor can also leave spaces on the line between cues.
            is_in_cue = False
        follows_spaces = line.isspace()

        is_cue_number = kind != SBV and is_above_times and _is_number(line)
        is_text = bool(line.strip()) and not is_cue_number and not is_times
        cue_has_text = cue_has_text or is_text
        yield is_text and (is_in_cue or kind != WEBVTT)


def _is_number(line: str) -> bool:
    return line.strip().lstrip("\ufeff").isdecimal()


class CueLine(InputRecord):
    """A spoken line of a cue. Its `text` has no tags, and its character references are decoded."""

    def __init__(self, line: str, kind: str) -> None:
        self._kind = kind
        pieces = _MARKUP.split(line)
        self._texts = pieces[::2]
        self._tags = [*pieces[1::2], ""]  # The one after each text, with the spaces around it.
        plain = "".join(
            text + _space_for(tag) for text, tag in zip(self._texts, self._tags, strict=True)
        )
        super().__init__(_decode_references(plain).strip())

    def rewrite_text(self, process: Callable[[str], str]) -> str:
        """Return the line with its tags as they are, and each text between them processed."""
        pieces = []
        for text, tag in zip(self._texts, self._tags, strict=True):
            result = process(_decode_references(text)) if text else ""
            if self._kind == WEBVTT:
                result = html.escape(result, quote=False)
            pieces += [result, tag]
        line = "".join(pieces)
        return line if line.strip() else _EMPTY_LINE_MARK


def _space_for(tag: str) -> str:
    """Return a space if a tag separates words, and otherwise nothing."""
    has_space_around = tag != tag.strip()
    return " " if has_space_around or "<br" in tag.lower() else ""


def _decode_references(text: str) -> str:
    """Decode character references. Only whole ones count: a legacy font has & and ; for letters."""
    return _REFERENCE.sub(_decode_reference, text)


def _decode_reference(match: re.Match[str]) -> str:
    reference = match.group()
    if not reference.startswith("&#") and reference.removeprefix("&") not in html5:
        return reference  # `html.unescape` would decode the &not in &notes;.
    # A line break would end the line of the cue.
    return re.sub("[\r\n]", " ", html.unescape(reference))
