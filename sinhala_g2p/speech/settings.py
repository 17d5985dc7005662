"""Reads the settings of a Piper voice, from the `.onnx.json` file beside its model."""

import json
import os
from collections.abc import Callable
from typing import Any, NamedTuple

from sinhala_g2p.errors import G2PError

# The symbols that Piper puts at the start of an utterance, after each symbol, and at the end.
START, PAD, END = "^", "_", "$"

# The phone set that suits each `phoneme_type`. A voice of the type `text` is taken to have been
# trained on the rows of `--format piper`.
_PHONESETS = {"espeak": "espeak", "text": "ipa"}
_MAX_NUMBER = 2**30  # Twice a sample rate must fit in a WAV header, and no other number is as big.
_MAX_NAMES_SHOWN = 10
_MAX_QUOTED_LENGTH = 40


class VoiceSettings(NamedTuple):
    """What a voice's settings say, with Piper's defaults for what they leave out."""

    path: str
    sample_rate: int
    hop_length: int  # The samples in a frame, which is the unit of the model's durations.
    phoneset: str
    espeak_voice: str  # The language that eSpeak read the training text in, if it is given.
    ids: dict[str, list[int]]  # By symbol.
    vowel_clusters: frozenset[str]  # Runs of code points that are each one symbol.
    speaker_count: int
    speakers: dict[str, int]  # Each speaker's number, by name.
    default_speaker: int
    noise_scale: float
    length_scale: float
    noise_w: float

    def find_speaker(self, speaker: int | str | None) -> int:
        """Return the number of a speaker who is given by number or name, or of the default one."""
        if speaker is None:
            speaker = self.default_speaker
        number = self.speakers.get(speaker) if isinstance(speaker, str) else speaker
        if isinstance(number, int) and 0 <= number < self.speaker_count:
            return number
        choices = ["0" if self.speaker_count == 1 else f"0 to {self.speaker_count - 1}"]
        choices += list(self.speakers)[:_MAX_NAMES_SHOWN]
        if len(self.speakers) > _MAX_NAMES_SHOWN:
            choices.append("and the rest of speaker_id_map")
        raise G2PError(
            f"{self.path}: there is no speaker {speaker!r}; --speaker takes {', '.join(choices)}"
        )


def load_settings(model_path: str) -> VoiceSettings:
    """Return the settings of the voice whose model is at a path."""
    if model_path.endswith(".json"):
        raise G2PError(f"{model_path}: name the voice's .onnx file, not its settings")
    if os.path.isdir(model_path):
        raise G2PError(f"{model_path}: name the voice's .onnx file, not its folder")
    path = f"{model_path}.json"
    try:
        with open(path, "rb") as file:
            content = json.load(file)
    except OSError as error:
        hint = "a Piper voice is a .onnx file with its .onnx.json beside it"
        raise G2PError(f"{path}: {error.strerror}; {hint}") from None
    except (ValueError, RecursionError) as error:
        raise G2PError(f"{path}: these are not the settings of a Piper voice: {error}") from None
    try:
        return _parse(path, content)
    except G2PError as error:
        raise G2PError(f"{path}: {error}") from None


def _parse(path: str, content: object) -> VoiceSettings:
    if not isinstance(content, dict) or "phoneme_id_map" not in content:
        raise G2PError("these are not the settings of a Piper voice: they lack phoneme_id_map")

    def read(name: str, is_valid: Callable[[Any], bool], default: object = None) -> Any:
        """Return a setting whose name has dots between its levels. A null counts as missing."""
        value: Any = content
        for key in name.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        if value is None and default is None:
            raise G2PError(f"{name} is missing")
        if value is not None and not is_valid(value):
            raise G2PError(f"{name} cannot be {json.dumps(value)[:_MAX_QUOTED_LENGTH]}")
        return default if value is None else value

    ids = read("phoneme_id_map", _is_id_map)
    for symbol in (START, PAD, END):
        if symbol not in ids:
            raise G2PError(f"phoneme_id_map lacks {symbol!r}, which every Piper voice has")

    # Some versions of Piper's trainer wrote the name of a constant, as in "PhonemeType.ESPEAK".
    phoneme_type = read("phoneme_type", _is_text, "espeak").removeprefix("PhonemeType.").lower()
    if phoneme_type not in _PHONESETS:
        raise G2PError(f"phoneme_type is {phoneme_type!r}; it must be {' or '.join(_PHONESETS)}")
    # Piper merges clusters only in what eSpeak writes, both in training and in speaking.
    clusters = read("vowel_clusters", _is_cluster_list, []) if phoneme_type == "espeak" else []

    speaker_count = max(1, read("num_speakers", _is_index, 1))
    return VoiceSettings(
        path=path,
        sample_rate=read("audio.sample_rate", _is_count),
        hop_length=read("hop_length", _is_count, 256),
        phoneset=_PHONESETS[phoneme_type],
        espeak_voice=read("espeak.voice", _is_text, ""),
        ids=ids,
        vowel_clusters=frozenset(map("".join, clusters)),
        speaker_count=speaker_count,
        speakers=read("speaker_id_map", _is_speaker_map, {}),
        default_speaker=read("default_speaker_id", _is_index, 0) if speaker_count > 1 else 0,
        noise_scale=read("inference.noise_scale", _is_scale, 0.667),
        length_scale=read("inference.length_scale", _is_scale, 1.0),
        noise_w=read("inference.noise_w", _is_scale, 0.8),
    )


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_index(value: object) -> bool:
    return isinstance(value, int) and 0 <= value < _MAX_NUMBER


def _is_count(value: object) -> bool:
    return _is_index(value) and value != 0


def _is_scale(value: object) -> bool:
    return isinstance(value, int | float) and 0 <= value < _MAX_NUMBER


def _is_id_map(value: object) -> bool:
    return isinstance(value, dict) and all(
        isinstance(ids, list) and all(map(_is_index, ids)) for ids in value.values()
    )


def _is_speaker_map(value: object) -> bool:
    return isinstance(value, dict) and all(map(_is_index, value.values()))


def _is_cluster_list(value: object) -> bool:
    """Return whether a value is a list of clusters, such as [["a", "ɪ"]], or is empty."""
    if not isinstance(value, list):
        return not value
    return all(isinstance(cluster, list | str) and all(map(_is_text, cluster)) for cluster in value)
