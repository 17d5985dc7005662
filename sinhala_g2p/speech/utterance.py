"""The values that a `Voice` yields."""

from dataclasses import dataclass, field

from sinhala_g2p.errors import G2PError
from sinhala_g2p.results import Item, Sentence

SAMPLE_BYTES = 2
NO_TIMINGS = "the voice cannot give times: its model has no Ceil node with each phoneme's length"


@dataclass(frozen=True, slots=True)
class Timing:
    """When an item is said. The item's own `start` and `end` are its offsets in the source."""

    item: Item
    start_time: float
    """In seconds from the start of the whole sound, as is `end_time`."""
    end_time: float


@dataclass(frozen=True, slots=True)
class Utterance:
    """A sentence or a phrase, with its sound."""

    sentence: Sentence
    audio: bytes = field(repr=False)
    """One channel of signed 16-bit samples. The pause is at the end of them."""
    sample_rate: int
    start_time: float
    """In seconds from the start of the whole sound, as is `end_time`."""
    end_time: float
    pause: float
    """The seconds of silence that were added after the speech."""
    phonemes: str
    """What the voice was asked to say, as a training row has it."""
    missing_sounds: frozenset[str]
    """The symbols of `phonemes` that were left out, since the voice lacks them."""
    _timings: tuple[Timing, ...] | None = field(repr=False)

    @property
    def timings(self) -> tuple[Timing, ...]:
        """The time of each of the sentence's items. They fill the audio, up to the pause.

        Raises:
            G2PError: If the voice cannot give times. `Voice.has_timings` tells that beforehand.
        """
        if self._timings is None:
            raise G2PError(NO_TIMINGS)
        return self._timings


def has_speech_in(utterance: Utterance) -> bool:
    """Return whether an utterance has any audio other than its pause."""
    return len(utterance.audio) > round(utterance.pause * utterance.sample_rate) * SAMPLE_BYTES
