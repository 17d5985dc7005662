"""Writes audio as it comes: as a WAV file, or as raw samples to a pipe."""

import os
import wave
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import compression
from sinhala_g2p.files.outputs import STANDARD_OUTPUT_NAMES, check_output_path, open_output
from sinhala_g2p.files.terminals import is_terminal
from sinhala_g2p.speech.utterance import SAMPLE_BYTES

_RAW_SUFFIXES = (".raw", ".pcm")
_OTHER_AUDIO_SUFFIXES = (".aac", ".flac", ".m4a", ".mp3", ".ogg", ".opus", ".webm")
_MAX_WAV_BYTES = 2**32 - 64  # The header has 32 bits for the size of itself and the samples.


def check_audio_path(path: str | None) -> None:
    """Raise an error if audio cannot be written to a path, or its name asks for another format."""
    check_output_path(path)
    if path and (path.lower().endswith(_OTHER_AUDIO_SUFFIXES) or compression.find_by_suffix(path)):
        raise G2PError(f"{path}: audio is written only as .wav or .raw")


@contextmanager
def open_audio(path: str | None, sample_rate: int) -> Iterator[Callable[[bytes], None]]:
    """Open a file, or standard output for None, and yield a function that writes samples to it."""
    is_raw = _takes_raw_samples(path)
    with open_output(path) as file:
        if is_terminal(file):
            raise G2PError(
                "audio cannot go to a terminal; give -o FILE.wav, or pipe it to a player"
            )
        if is_raw:
            yield lambda samples: _write_raw(file, samples)
            return
        with wave.open(file, "wb") as wav:
            wav.setnchannels(1)
            wav.setsampwidth(SAMPLE_BYTES)
            wav.setframerate(sample_rate)
            yield lambda samples: _write_wav(wav, samples, path)


def _takes_raw_samples(path: str | None) -> bool:
    """Return whether an output is named as raw, or is a stream, whose header could have no size."""
    if not path or path in STANDARD_OUTPUT_NAMES or path.lower().endswith(_RAW_SUFFIXES):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def _write_raw(file: IO[bytes], samples: bytes) -> None:
    file.write(samples)
    file.flush()


def _write_wav(wav: wave.Wave_write, samples: bytes, path: str | None) -> None:
    if wav.tell() * SAMPLE_BYTES + len(samples) > _MAX_WAV_BYTES:
        raise G2PError(f"{path}: a WAV file holds at most 4 GiB; split the text, or write .raw")
    wav.writeframesraw(samples)
