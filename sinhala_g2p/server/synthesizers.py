"""Turns phonemes into sound, so that a speaker of the language can judge them by ear."""

import io
import os
import shutil
import subprocess
import textwrap
import unicodedata
import wave
from collections.abc import Sequence
from typing import NamedTuple, Protocol
from xml.sax.saxutils import quoteattr

from sinhala_g2p.errors import G2PError
from sinhala_g2p.speech.utterance import SAMPLE_BYTES, Utterance
from sinhala_g2p.speech.voice import Voice
from sinhala_g2p.words.ipa import as_ipa, is_vowel
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.phoneset import look_up

WORD_BREAK = "|"  # This stands among the phonemes, between two words.

_PAUSE_SECONDS = 0.15  # The silence between two recorded words.
_ESPEAK_WORDS_PER_MINUTE = 130
_ESPEAK_TIMEOUT_SECONDS = 30
# eSpeak cuts a clause at about 725 characters, even inside [[ ]], and then spells out the rest or
# crashes. Each line is a clause of its own, so we give it short lines, of words that fit in them.
_ESPEAK_MAX_LINE_LENGTH = 500
_ESPEAK_MAX_WORD_PHONEMES = 50


class Synthesizer(Protocol):
    """Speaks phonemes."""

    def speak(self, phonemes: Sequence[str]) -> bytes:
        """Return a WAV file of IPA phonemes, among which `WORD_BREAK` separates the words."""


class _PcmFormat(NamedTuple):
    channels: int
    sample_width: int  # In bytes.
    sample_rate: int  # In samples a second.


class _Sound(NamedTuple):
    format: _PcmFormat
    frames: bytes


class RecordedSynthesizer:
    """Joins recordings of single phonemes, from a folder with files such as `aː.wav`."""

    def __init__(self, folder: str) -> None:
        sounds = {name: _read_recording(folder, name) for name in _list_recordings(folder)}
        first_name = next(iter(sounds))
        self._format = sounds[first_name].format
        self._frames: dict[str, bytes] = {}  # By `_recording_key`.
        for name, sound in sounds.items():
            if sound.format != self._format:
                raise G2PError(
                    f"{os.path.join(folder, name)}: "
                    f"its rate, depth or channels differ from those of {first_name}"
                )
            phoneme, _ = os.path.splitext(name)
            self._frames[_recording_key(phoneme)] = sound.frames
        self._frames[WORD_BREAK] = _silence(self._format, _PAUSE_SECONDS)

    def speak(self, phonemes: Sequence[str]) -> bytes:
        for phoneme in phonemes:
            if _recording_key(phoneme) not in self._frames:
                raise G2PError(f"there is no recording {phoneme}.wav")
        frames = b"".join(self._frames[_recording_key(phoneme)] for phoneme in phonemes)
        return _encode_wav(_Sound(self._format, frames))


def _recording_key(phoneme: str) -> str:
    """Return a string that is the same however a phoneme is typed, or a file system spells it."""
    return as_ipa(unicodedata.normalize("NFC", phoneme))


def _list_recordings(folder: str) -> list[str]:
    """Return the names of a folder's WAV files, or raise an error if it has none."""
    names = sorted(
        name
        for name in os.listdir(folder)
        if name.lower().endswith(".wav") and not name.startswith(".")
    )
    if not names:
        raise G2PError(f"{folder}: the folder has no .wav files")
    return names


def _read_recording(folder: str, name: str) -> _Sound:
    path = os.path.join(folder, name)
    with open(path, "rb") as file:
        data = file.read()
    try:
        return _decode_wav(data)
    except (wave.Error, EOFError, RuntimeError):
        raise G2PError(f"{path}: this is not a WAV file of plain PCM") from None


class _EspeakSynthesizer:
    """Runs eSpeak NG as a separate program, and gives it our phonemes, never the text."""

    def __init__(self, program: str, language: Language, mnemonics: dict[str, str]) -> None:
        self._program = program
        self._language = language
        self._mnemonics = mnemonics  # eSpeak's name for each IPA phoneme.

    def speak(self, phonemes: Sequence[str]) -> bytes:
        words = [
            self._transcribe(word[start : start + _ESPEAK_MAX_WORD_PHONEMES])
            for word in _split_words(phonemes)
            for start in range(0, len(word), _ESPEAK_MAX_WORD_PHONEMES)
        ]
        text = textwrap.fill(" ".join(words), _ESPEAK_MAX_LINE_LENGTH, break_on_hyphens=False)
        speed = str(_ESPEAK_WORDS_PER_MINUTE)
        try:
            process = subprocess.run(
                [self._program, "-v", self._language.code, "-s", speed, "--stdout"],
                input=text.encode(),
                capture_output=True,
                timeout=_ESPEAK_TIMEOUT_SECONDS,
                check=True,
            )
            # On a pipe, eSpeak writes its header before it knows the length, so we write another.
            return _encode_wav(_decode_wav(process.stdout))
        except (subprocess.SubprocessError, OSError, wave.Error, EOFError):
            raise G2PError(f"espeak-ng could not speak {self._language.name}") from None

    def _transcribe(self, word: Sequence[str]) -> str:
        """Return a word in eSpeak's notation, stressed on its first vowel: `[[m|'a|m|@]]`."""
        mnemonics = []
        has_stress = False
        for phoneme in word:
            mnemonic = look_up(phoneme, self._mnemonics)
            if not mnemonic:
                raise G2PError(f"eSpeak NG has no sound for {phoneme!r}")
            if not has_stress and is_vowel(phoneme):
                mnemonic = f"'{mnemonic}"
                has_stress = True
            mnemonics.append(mnemonic)
        return "[[" + "|".join(mnemonics) + "]]"


def find_espeak(language: Language) -> Synthesizer | None:
    """Return eSpeak NG, or None if it is not installed or the language has no table for it."""
    program = shutil.which("espeak-ng")
    if not program or not language.code:
        return None
    mnemonics = {phoneme: mnemonic for phoneme, mnemonic, *_ in language.rows("espeak-input.tsv")}
    return _EspeakSynthesizer(program, language, mnemonics) if mnemonics else None


class VoiceSynthesizer:
    """Has a Piper voice say phonemes. The voice must read SSML, which is how it is given them."""

    def __init__(self, voice: Voice) -> None:
        self._voice = voice

    def speak(self, phonemes: Sequence[str]) -> bytes:
        elements = [
            f"<phoneme ph={quoteattr(' '.join(word))}>word</phoneme>"
            for word in _split_words(phonemes)
        ]
        utterances = list(self._voice.speak(f"<speak>{' '.join(elements)}</speak>"))
        if missing := {sound for utterance in utterances for sound in utterance.missing_sounds}:
            raise G2PError(f"the voice has no sound for {' '.join(sorted(missing))}")
        if not utterances:
            raise G2PError("expected phonemes, separated by spaces")
        return utterances_as_wav(utterances)


def utterances_as_wav(utterances: Sequence[Utterance]) -> bytes:
    """Return a WAV file of one or more utterances of a voice."""
    pcm_format = _PcmFormat(1, SAMPLE_BYTES, utterances[0].sample_rate)
    return _encode_wav(_Sound(pcm_format, b"".join(utterance.audio for utterance in utterances)))


def _split_words(phonemes: Sequence[str]) -> list[list[str]]:
    """Return the phonemes of each word that has any."""
    words = (word.split() for word in " ".join(phonemes).split(WORD_BREAK))
    return [word for word in words if word]


def _silence(pcm_format: _PcmFormat, seconds: float) -> bytes:
    # In WAV, samples of one byte are unsigned, so their zero is in the middle of the range.
    sample = b"\x80" if pcm_format.sample_width == 1 else bytes(pcm_format.sample_width)
    return sample * pcm_format.channels * round(seconds * pcm_format.sample_rate)


def _decode_wav(data: bytes) -> _Sound:
    with wave.open(io.BytesIO(data)) as file:
        pcm_format = _PcmFormat(file.getnchannels(), file.getsampwidth(), file.getframerate())
        # The header's count of frames may be wrong, but there are no more frames than bytes.
        return _Sound(pcm_format, file.readframes(len(data)))


def _encode_wav(sound: _Sound) -> bytes:
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setnchannels(sound.format.channels)
        file.setsampwidth(sound.format.sample_width)
        file.setframerate(sound.format.sample_rate)
        file.writeframes(sound.frames)
    return buffer.getvalue()
