"""`Voice`, which speaks text a sentence at a time."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

from sinhala_g2p.errors import G2PError, needing_extra
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.formats import piper
from sinhala_g2p.phonemizer import Phonemizer, reader_of
from sinhala_g2p.results import Sentence
from sinhala_g2p.speech.settings import VoiceSettings, load_settings
from sinhala_g2p.speech.symbols import Symbol, SymbolTable
from sinhala_g2p.speech.utterance import SAMPLE_BYTES, Timing, Utterance
from sinhala_g2p.text.sentences import SentenceStream, check_max_syllables, read_latest
from sinhala_g2p.words.settings import Path

DEFAULT_MAX_SYLLABLES = 80
# The seconds of silence after a sentence and after a cut inside one, at the voice's own speed.
SENTENCE_PAUSE, PHRASE_PAUSE = 0.3, 0.1
MIN_SPEED, MAX_SPEED = 0.1, 10
MAX_VOLUME = 100


class Voice:
    """Speaks text with a Piper voice. Threads can share it. It needs the `speak` extra.

    Args:
        path: The voice's `.onnx` file. Its settings must be beside it, in a `.onnx.json` file.
        speaker: A speaker's number, or a name from the settings, if not their default speaker.
        speed: How many times faster than usual to speak.
        volume: What to multiply the samples by. Those that become too loud are clipped.
        max_syllables: A longer sentence is cut into phrases, unless this is None.
        options: Any options of `Phonemizer`. Here `english` and `stress` are on by default, and
            the voice's settings choose `phoneset`, and `lang` if they name one of our languages.

    Raises:
        G2PError: If an argument or a file cannot be used, or the extra is not installed.
    """

    def __init__(
        self,
        path: Path,
        *,
        speaker: int | str | None = None,
        speed: float = 1.0,
        volume: float = 1.0,
        max_syllables: int | None = DEFAULT_MAX_SYLLABLES,
        **options: Any,
    ) -> None:
        _check_range("speed", speed, MIN_SPEED, MAX_SPEED)
        _check_range("volume", volume, 0, MAX_VOLUME)
        check_max_syllables(max_syllables)
        with needing_extra("speak", "speaking"):
            from sinhala_g2p.speech.model import Model

        path = os.fsdecode(path)
        self._settings = load_settings(path)
        self._speaker = self._settings.find_speaker(speaker)
        self._speed = speed
        self._volume = volume
        self._max_syllables = max_syllables
        self._options = options
        self._phonemizer = Phonemizer(**_default_options(self._settings) | options)
        self._items_output = piper.items_output(reader_of(self._phonemizer))
        self._symbols = SymbolTable(self._settings)
        self._model = Model(path, self._settings, self._speaker, speed, volume)
        self._absolute_path = os.path.abspath(path)

    @property
    def sample_rate(self) -> int:
        """The samples in a second of audio."""
        return self._settings.sample_rate

    @property
    def has_timings(self) -> bool:
        """Whether the voice can give the time of each item."""
        return self._model.has_lengths

    def speak(self, text: str | Iterable[str]) -> Iterator[Utterance]:
        """Yield each sentence or phrase of a text with its sound, doing no work until it is asked.

        Args:
            text: A string, or its chunks, which may be cut anywhere.
        """
        stream = SentenceStream(reader_of(self._phonemizer), self._max_syllables)
        position = 0  # In samples.
        for sentence in stream.read_all([text] if isinstance(text, str) else text):
            utterance = self._say(sentence, self._phonemes_by_item(stream, sentence), position)
            position += len(utterance.audio) // SAMPLE_BYTES
            yield utterance

    def _phonemes_by_item(self, stream: SentenceStream, sentence: Sentence) -> list[str]:
        """Return each item's part of the training row of a stream's latest sentence."""
        written, own_items = read_latest(stream, self._items_output)
        parts = iter(piper.space_items(written.split(piper.ITEM_SEPARATOR)[own_items]))
        return ["" if item.kind == "markup" else next(parts) for item in sentence.items]

    def _say(self, sentence: Sentence, item_phonemes: Sequence[str], position: int) -> Utterance:
        """Return the utterance of a sentence that starts so many samples into the whole sound."""
        symbols = self._symbols.split(item_phonemes)
        known = [symbol for symbol in symbols if symbol in self._symbols]
        missing = {symbol.text for symbol in symbols if symbol not in self._symbols}
        if not any(piper.is_sound(symbol.text) for symbol in known):
            known = []  # Given marks alone, a model makes a noise.
        speech, lengths = self._synthesize(known, len(sentence.items))

        rate = self.sample_rate
        pause_samples = round(self._choose_pause(sentence, has_speech=bool(speech)) * rate)
        audio = speech + bytes(pause_samples * SAMPLE_BYTES)
        edges = [samples / rate for samples in accumulate(lengths, initial=position)]
        timings = tuple(
            Timing(item, *times)
            for item, times in zip(sentence.items, pairwise(edges), strict=True)
        )
        return Utterance(
            sentence=sentence,
            audio=audio,
            sample_rate=rate,
            start_time=position / rate,
            end_time=(position + len(audio) // SAMPLE_BYTES) / rate,
            pause=pause_samples / rate,
            phonemes="".join(item_phonemes),
            missing_sounds=frozenset(filter(piper.is_sound, missing)),
            _timings=timings if self.has_timings else None,
        )

    def _synthesize(self, symbols: Sequence[Symbol], item_count: int) -> tuple[bytes, list[int]]:
        """Return the audio of a sentence's symbols, and how many samples each item has in it."""
        parts = []
        lengths = [0] * item_count
        for run in self._symbols.encode(symbols):
            sound = self._model.synthesize(run.ids)
            parts.append(sound.audio)
            for item, length in zip(run.items, sound.lengths, strict=False):
                lengths[item] += length
        return b"".join(parts), lengths

    def _choose_pause(self, sentence: Sentence, *, has_speech: bool) -> float:
        """Return the seconds of silence that follow a sentence."""
        if sentence.pause is not None:
            return sentence.pause
        if not has_speech:
            return 0.0
        return (PHRASE_PAUSE if sentence.ending == "phrase" else SENTENCE_PAUSE) / self._speed

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle the arguments, and not the model, which is loaded again from its path."""
        arguments: dict[str, Any] = {
            "speaker": self._speaker,
            "speed": self._speed,
            "volume": self._volume,
            "max_syllables": self._max_syllables,
        }
        return partial(Voice, self._absolute_path, **arguments, **self._options), ()


def phonemizer_of(voice: Voice) -> Phonemizer:
    """Return the phonemizer that a voice uses. Only the package itself may call this."""
    return voice._phonemizer


def with_phonemizer(voice: Voice, phonemizer: Phonemizer) -> Voice:
    """Return a voice that shares another's model. Only the package itself may call this.

    The phonemizer needs the options of `phoneme_options_of`. A pickle would not keep it.
    """
    other = Voice.__new__(Voice)  # `copy` would load the model again, as unpickling does.
    vars(other).update(vars(voice))
    other._phonemizer = phonemizer
    other._items_output = piper.items_output(reader_of(phonemizer))
    return other


def phoneme_options_of(voice: Voice) -> dict[str, Any]:
    """Return the options that give a voice its phonemes. Only the package itself may call this."""
    options = _default_options(voice._settings)
    options.pop("lang", None)
    return options


def files_of(voice: Voice) -> list[str]:
    """Return the paths of all that a voice has read. Only the package itself may call this."""
    return [*voice._model.files, voice._settings.path, *reader_of(voice._phonemizer).files.contents]


def _default_options(settings: VoiceSettings) -> dict[str, Any]:
    """Return the options of `Phonemizer` that suit a voice, as `prepare_piper.py` has them."""
    options = {"phoneset": settings.phoneset, "english": True, "stress": True, "foreign": "drop"}
    if settings.espeak_voice in language_codes():
        options["lang"] = settings.espeak_voice
    return options


def _check_range(name: str, value: float, minimum: float, maximum: float) -> None:
    if not minimum <= value <= maximum:
        raise G2PError(f"{name} is {value}; it must be from {minimum} to {maximum}")
