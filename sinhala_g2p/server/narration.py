"""Speaks a whole text for the page, a sentence at a time, and tells when each item is said."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.jsonl import dump_json
from sinhala_g2p.phonemizer import Phonemizer
from sinhala_g2p.server.synthesizers import WORD_BREAK, Synthesizer, utterances_as_wav
from sinhala_g2p.speech.utterance import Utterance
from sinhala_g2p.speech.voice import DEFAULT_MAX_SYLLABLES, Voice


class Cue(NamedTuple):
    """A stretch of the text, and when it starts to be said. It lasts until the next cue."""

    start: int  # Its offset in the text, as is `end`.
    end: int
    time: float  # In seconds from the start of its clip.


class Clip(NamedTuple):
    """The sound of one sentence, or of a phrase of a long one."""

    wav: bytes
    cues: list[Cue]


def narrate_with_voice(text: str, voice: Voice) -> Iterator[Clip]:
    """Yield a text's clips, with a cue for each spoken item if the voice can give their times."""
    for utterance in voice.speak(text):
        if utterance.audio:
            yield Clip(utterances_as_wav([utterance]), _cues(utterance, voice))


def _cues(utterance: Utterance, voice: Voice) -> list[Cue]:
    if not voice.has_timings:
        return [Cue(utterance.sentence.start, utterance.sentence.end, 0)]
    return [
        Cue(timing.item.start, timing.item.end, timing.start_time - utterance.start_time)
        for timing in utterance.timings
        if timing.item.pronunciations
    ]


def narrate_phonemes(text: str, g2p: Phonemizer, synthesizer: Synthesizer) -> Iterator[Clip]:
    """Yield a text's clips from a synthesizer, which gives no times. Each has just one cue."""
    for sentence in g2p.sentences(text, max_syllables=DEFAULT_MAX_SYLLABLES):
        phonemes: list[str] = []
        for item in sentence.items:
            for pronunciation in item.pronunciations:
                phonemes += [*pronunciation.phonemes, WORD_BREAK]
        if phonemes:
            yield Clip(synthesizer.speak(phonemes), [Cue(sentence.start, sentence.end, 0)])


def as_json_lines(clips: Iterable[Clip]) -> Iterator[str]:
    """Yield a line of JSON for each clip. An error is a last line, since the status has gone."""
    try:
        for clip in clips:
            cues = [cue._asdict() for cue in clip.cues]
            yield dump_json({"wav": b64encode(clip.wav).decode(), "cues": cues}) + "\n"
    except G2PError as error:
        yield dump_json({"error": str(error)}) + "\n"
