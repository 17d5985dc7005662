"""Writes the times of what was said, as JSON Lines, SubRip or WebVTT."""

import html
import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.jsonl import dump_json
from sinhala_g2p.speech.utterance import Utterance

_JSON_DECIMALS = 6  # These tell any two samples apart.
_SPACES_AND_CONTROLS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
# SubRip has no escapes. So a word joiner, which is invisible, goes inside whatever a player would
# take for a tag, a style code or the arrow of a line of times.
_SUBRIP_SYNTAX = re.compile(r"[<{\\]|--(?=>)")
_WORD_JOINER = "\u2060"


class Cue(NamedTuple):
    """A subtitle, with its times in seconds."""

    start_time: float
    end_time: float
    text: str


class TimingFormat:
    """The base class of the formats. An instance writes one file.

    Args:
        has_word_cues: Whether subtitles have a cue for each item that is said, not each sentence.
        is_marked_up: Whether the source has markup. Cues then have the text as it is said.
    """

    opening = ""

    def __init__(self, *, has_word_cues: bool, is_marked_up: bool) -> None:
        self._has_word_cues = has_word_cues
        self._is_marked_up = is_marked_up
        self._count = 0  # Of the sentences or the cues that have been written.

    def format(self, utterance: Utterance, path: str, offset: float) -> str:
        """Return the text for an utterance of a file whose sound starts after so many seconds."""
        raise NotImplementedError


class JsonLines(TimingFormat):
    """Has a line for each item."""

    def format(self, utterance: Utterance, path: str, offset: float) -> str:
        self._count += 1
        records = (
            {
                "file": path,
                "sentence": self._count,
                "start": timing.item.start,
                "end": timing.item.end,
                "text": timing.item.text,
                "kind": timing.item.kind,
                "words": timing.item.words,
                "start_time": round(offset + timing.start_time, _JSON_DECIMALS),
                "end_time": round(offset + timing.end_time, _JSON_DECIMALS),
            }
            for timing in utterance.timings
        )
        return "".join(f"{dump_json(record)}\n" for record in records)


class Subtitles(TimingFormat):
    """The base class of the formats that have numbered cues."""

    decimal_mark = "."

    def escape(self, text: str) -> str:
        raise NotImplementedError

    def format(self, utterance: Utterance, path: str, offset: float) -> str:
        blocks = []
        for cue in self._make_cues(utterance):
            start = self._format_time(offset + cue.start_time)
            end = self._format_time(offset + cue.end_time)
            text = self.escape(_SPACES_AND_CONTROLS.sub(" ", cue.text).strip())
            if start != end:  # What is not heard has no cue.
                self._count += 1
                blocks.append(f"{self._count}\n{start} --> {end}\n{text}\n\n")
        return "".join(blocks)

    def _make_cues(self, utterance: Utterance) -> Iterator[Cue]:
        timings, sentence = utterance.timings, utterance.sentence
        if self._has_word_cues:
            for timing in timings:
                if timing.item.words:
                    text = " ".join(timing.item.words) if self._is_marked_up else timing.item.text
                    yield Cue(timing.start_time, timing.end_time, text)
        elif timings:
            text = sentence.spoken if self._is_marked_up else sentence.text
            yield Cue(timings[0].start_time, timings[-1].end_time, text)

    def _format_time(self, time: float) -> str:
        """Return a time in whole milliseconds, rounded down so that it stays within the audio."""
        seconds, milliseconds = divmod(int(round(time * 1000, 3)), 1000)
        minutes, seconds = divmod(seconds, 60)
        hours, minutes = divmod(minutes, 60)
        return f"{hours:02}:{minutes:02}:{seconds:02}{self.decimal_mark}{milliseconds:03}"


class SubRip(Subtitles):
    decimal_mark = ","

    def escape(self, text: str) -> str:
        return _SUBRIP_SYNTAX.sub(rf"\g<0>{_WORD_JOINER}", text)


class WebVtt(Subtitles):
    opening = "WEBVTT\n\n"

    def escape(self, text: str) -> str:
        return html.escape(text, quote=False)


_FORMATS: dict[str, type[TimingFormat]] = {".jsonl": JsonLines, ".srt": SubRip, ".vtt": WebVtt}


def find_timing_format(path: str) -> type[TimingFormat]:
    """Return the format that a file's extension names."""
    extension = os.path.splitext(path)[1].lower()
    if extension not in _FORMATS:
        raise G2PError(f"{path}: a file of timings must end in one of {', '.join(_FORMATS)}")
    return _FORMATS[extension]
