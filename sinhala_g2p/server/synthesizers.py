"""Turns phonemes into sound, so that a speaker can judge them by ear."""

import io
import os
import shutil
import subprocess
import unicodedata
import wave
from collections.abc import Callable, Sequence

from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.language import Language, as_ipa, is_vowel
from sinhala_g2p.words.phoneset import look_up

WORDS_A_MINUTE = 130
WORD_BREAK = "|"  # It stands among the phonemes, between two words.
PAUSE = 0.15  # In seconds, between recorded words.

Voice = Callable[[Sequence[str]], bytes]  # Gives a WAV file.
_Shape = tuple[int, int, int]  # Channels, bytes a sample and samples a second.


def _as_wav(shape: _Shape, frames: bytes) -> bytes:
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((*shape, 0, "NONE", ""))
        sound.writeframes(frames)
    return file.getvalue()


def _read_wav(data: bytes) -> tuple[_Shape, bytes]:
    with wave.open(io.BytesIO(data)) as sound:
        frames = sound.readframes(len(data))
        return (sound.getnchannels(), sound.getsampwidth(), sound.getframerate()), frames


def recorded_voice(folder: str) -> Voice:
    """Joins the files that are named for each phoneme, as `aː.wav`."""
    sounds: dict[str, bytes] = {}
    shapes: dict[_Shape, str] = {}
    for name in sorted(os.listdir(folder)):
        phoneme, suffix = os.path.splitext(unicodedata.normalize("NFC", name))
        if suffix.lower() != ".wav" or name.startswith("."):
            continue
        with open(path := os.path.join(folder, name), "rb") as file:
            try:
                shape, sounds[as_ipa(phoneme)] = _read_wav(file.read())
            except (wave.Error, EOFError, RuntimeError):
                raise G2PError(f"{path}: this is not a WAV file of plain PCM") from None
        shapes.setdefault(shape, name)
        if len(shapes) > 1:
            first = next(iter(shapes.values()))
            raise G2PError(f"{path}: its rate, depth or channels differ from those of {first}")
    if not shapes:
        raise G2PError(f"{folder}: the folder has no .wav files")

    channels, width, rate = next(iter(shapes))
    sounds[WORD_BREAK] = (b"\x80" if width == 1 else bytes(width)) * channels * round(PAUSE * rate)

    def speak(phonemes: Sequence[str]) -> bytes:
        for phoneme in phonemes:
            if as_ipa(phoneme) not in sounds:
                raise G2PError(f"there is no recording {phoneme}.wav")
        return _as_wav(
            next(iter(shapes)), b"".join(sounds[as_ipa(phoneme)] for phoneme in phonemes)
        )

    return speak


def espeak_voice(language: Language) -> Voice | None:
    """eSpeak NG runs as a program of its own, and is given our phonemes, never the text."""
    program = shutil.which("espeak-ng")
    names = {row[0]: row[1] for row in language.rows("espeak-input.tsv")} if language.code else {}
    if not program or not names:
        return None

    def spell(phonemes: Sequence[str]) -> str:
        spelled = [look_up(phoneme, names) for phoneme in phonemes]
        if not all(spelled):
            raise G2PError(f"eSpeak NG has no sound for {phonemes[spelled.index('')]!r}")
        for first in [at for at, phoneme in enumerate(phonemes) if is_vowel(phoneme)][:1]:
            spelled[first] = "'" + spelled[first]
        return f"[[{'|'.join(spelled)}]]"

    def speak(phonemes: Sequence[str]) -> bytes:
        words = (word.split() for word in " ".join(phonemes).split(WORD_BREAK))
        text = " ".join(map(spell, filter(None, words))).encode()
        command = [program, "-v", language.code, "-s", str(WORDS_A_MINUTE), "--stdout"]
        try:
            done = subprocess.run(command, input=text, capture_output=True, timeout=30, check=True)
            return _as_wav(*_read_wav(done.stdout))  # Its own header cannot know the length.
        except (subprocess.SubprocessError, OSError, wave.Error, EOFError):
            raise G2PError(f"espeak-ng could not speak {language.name}") from None

    return speak
