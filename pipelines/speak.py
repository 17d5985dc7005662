"""Speaks text through a Piper voice, a sentence at a time, into a WAV file.

    python pipelines/speak.py VOICE.onnx OUT.wav [--lang ta] < TEXT

It needs the `speak` extra, and the voice's settings beside it as VOICE.onnx.json. A voice that was
trained on eSpeak gets eSpeak's symbols. Any other gets those that `piper.sh` writes.
"""

import json
import sys
import unicodedata
import wave
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import onnxruntime

from sinhala_g2p import G2PError, Phonemizer

PAUSE_SECONDS = 0.3  # The silence after each sentence.
MAX_SENTENCE_LENGTH = 400  # In characters. A longer sentence is cut at its next pause or space.
START = "^"
PAD = "_"
END = "$"
MAX_SAMPLE = 32767
MIN_PEAK = 0.01  # Sound that is quieter than this is not raised to full volume.


class Voice:
    """One speaker of a Piper voice, run by ONNX Runtime."""

    def __init__(self, path: Path, speaker: int) -> None:
        settings_path = Path(f"{path}.json")
        try:
            settings = json.loads(settings_path.read_bytes())
            self._ids = settings["phoneme_id_map"]
            self.rate = settings["audio"]["sample_rate"]
        except (ValueError, LookupError, TypeError):
            raise G2PError(
                f"{settings_path}: these are not the settings of a Piper voice"
            ) from None
        self.knows_espeak = settings.get("phoneme_type", "espeak") == "espeak"
        self.missing_symbols: set[str] = set()
        scales = {"noise_scale": 0.667, "length_scale": 1.0, "noise_w": 0.8}
        scales = {name: settings.get("inference", {}).get(name, scales[name]) for name in scales}
        self._inputs = {"scales": np.array(list(scales.values()), np.float32)}
        if not 0 <= speaker < (count := settings.get("num_speakers", 1)):
            raise G2PError(f"--speaker is {speaker}, but the voice has only 0 to {count - 1}")
        if count > 1:
            self._inputs["sid"] = np.array([speaker], np.int64)
        model = path.read_bytes()
        try:
            self._session = onnxruntime.InferenceSession(model, providers=["CPUExecutionProvider"])
        except Exception:  # The errors of ONNX Runtime have no common class.
            raise G2PError(f"{path}: this is not an ONNX model") from None

    def ids(self, phonemes: str) -> list[int]:
        """Return the voice's IDs for phonemes, and note the letters that it has none for.

        Each code point of NFD is a symbol, and padding follows each but the last.
        """
        symbols = unicodedata.normalize("NFD", phonemes)
        known = [
            symbol for symbol in symbols if symbol in self._ids and symbol not in (START, PAD, END)
        ]
        self.missing_symbols.update(
            symbol for symbol in symbols if symbol.isalpha() and symbol not in self._ids
        )
        padded = [each for symbol in (START, *known) for each in (symbol, PAD)]
        return [number for symbol in (*padded, END) for number in self._ids[symbol]]

    def speak(self, phonemes: str) -> bytes:
        """Return 16-bit samples of phonemes and a pause, as loud as they can be."""
        ids = np.array([self.ids(phonemes)], np.int64)
        inputs = {"input": ids, "input_lengths": np.array(ids.shape[1:], np.int64)}
        samples, *_ = self._session.run(None, self._inputs | inputs)
        sound = np.concatenate([samples.ravel(), np.zeros(round(PAUSE_SECONDS * self.rate))])
        return (sound * MAX_SAMPLE / max(np.abs(sound).max(), MIN_PEAK)).astype("<i2").tobytes()


def sentences(g2p: Phonemizer, lines: Iterable[str]) -> Iterator[str]:
    """Yield the sentences that have something to say, and warn of what cannot be said."""
    for number, line in enumerate(lines, 1):
        items = g2p.analyze(line)
        start = 0
        has_words = False
        for item in items:
            if item.kind == "foreign":
                warn(f"line {number}: cannot say {item.text[:40]!r}")
            if item.words:
                has_words = True
            limit = MAX_SENTENCE_LENGTH if item.boundary else 2 * MAX_SENTENCE_LENGTH
            is_long = item.end - start > limit
            if item.boundary == "sentence" or is_long or item is items[-1]:
                if has_words:
                    yield line[start : item.end]
                start = item.end
                has_words = False


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def run(options: Namespace) -> None:
    """Speak standard input into the WAV file."""
    voice = Voice(options.voice, options.speaker)
    phoneset = options.phoneset or ("espeak" if voice.knows_espeak else "ipa")
    g2p = Phonemizer(
        options.lang,
        options.model,
        options.lexicon,
        phoneset,
        english=True,
        foreign="drop",
        stress=True,
    )
    sys.stdin.reconfigure(encoding="utf-8-sig", errors="replace")
    texts = sentences(g2p, sys.stdin)
    if (first := next(texts, None)) is None:
        raise G2PError("the text has nothing to say; check --lang")
    with open(options.output, "wb") as file, wave.open(file, "wb") as sound:
        sound.setnchannels(1)
        sound.setsampwidth(2)
        sound.setframerate(voice.rate)
        for text in chain([first], texts):
            sound.writeframes(voice.speak(" ".join(g2p.phonemize(text).split())))
    if voice.missing_symbols:
        missing = " ".join(sorted(voice.missing_symbols))
        warn(f"the voice has no sound for {missing}; check --phoneset")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("voice", type=Path, help="the .onnx file of a Piper voice")
    parser.add_argument("output", type=Path, help="the WAV file to write")
    parser.add_argument("--lang", default="si", help="si (the default) or ta")
    parser.add_argument("--model", default="default", help="as for sinhala-g2p phonemize")
    parser.add_argument("--lexicon", help="as for sinhala-g2p phonemize")
    parser.add_argument("--phoneset", help="if the voice was trained on one other than IPA")
    parser.add_argument("--speaker", type=int, default=0, help="in a voice that has several")
    try:
        run(parser.parse_args())
    except G2PError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: {error.filename}: {error.strerror}")
    except KeyboardInterrupt:
        sys.exit(130)
