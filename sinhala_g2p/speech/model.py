"""Runs the model of a Piper voice, and finds how long it takes over each ID.

A VITS model predicts the length of each ID in frames, and rounds that up in a `Ceil` node. The
result is not among the outputs of a published voice, so it is added to a copy of the model in
memory. A trial run then shows whether those lengths add up to the audio.
"""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import onnx
import onnxruntime
from numpy.typing import NDArray

from sinhala_g2p.errors import G2PError
from sinhala_g2p.speech.settings import END, PAD, START, VoiceSettings

_INPUTS = {"input", "input_lengths", "scales"}
_SPEAKER_INPUT = "sid"
_MAX_SAMPLE = 32767
_FATAL_ONLY = 4  # ONNX Runtime would otherwise print each error as well as raise it.
# Where ONNX Runtime looks for the external weights of a model that it is given as bytes.
_WEIGHTS_FOLDER = "session.model_external_initializers_file_folder_path"
_MAX_REASON_LENGTH = 300


class Sound(NamedTuple):
    """The result of one run of the model."""

    audio: bytes  # 16-bit samples.
    lengths: list[int]  # The samples that each ID takes. It is empty if the model cannot tell.


class Weights(NamedTuple):
    """The files of a model's external weights, and the folder that it names them from."""

    folder: str
    files: list[str]


class Model:
    """A voice's model, set to one speaker, speed and volume. Threads can share it.

    Attributes:
        files: The paths of the model and of any external weights.
    """

    def __init__(
        self, path: str, settings: VoiceSettings, speaker: int, speed: float, volume: float
    ) -> None:
        self._path = path
        self._settings = settings
        self._volume = volume
        model = _load(path)
        weights = _find_weights(model, path)
        self.files = [path, *weights.files]
        self._audio_output = model.graph.output[0].name
        candidates = _expose_ceil_outputs(model)
        self._session = _open_session(model, path, weights.folder)

        scales = [settings.noise_scale, settings.length_scale / speed, settings.noise_w]
        self._fixed_inputs: dict[str, NDArray[Any]] = {"scales": np.array(scales, np.float32)}
        inputs = {node.name for node in self._session.get_inputs()}
        if inputs - {_SPEAKER_INPUT} != _INPUTS:
            names = ", ".join(sorted(inputs)) or "none"
            raise G2PError(f"{path}: this is not a Piper voice: its inputs are {names}")
        if _SPEAKER_INPUT in inputs:
            self._fixed_inputs[_SPEAKER_INPUT] = np.array([speaker], np.int64)
        elif settings.speaker_count > 1:
            raise G2PError(f"{path}: it has one speaker, but its settings are those of several")
        self._frames_output = self._find_frames_output(candidates)

    @property
    def has_lengths(self) -> bool:
        return self._frames_output is not None

    def synthesize(self, ids: Sequence[int]) -> Sound:
        """Return the sound of some IDs. The gain is fixed, so that all sentences are as loud."""
        samples, *frames = self._run(ids, [self._frames_output] if self._frames_output else [])
        scaled = np.clip(np.nan_to_num(samples * self._volume), -1, 1) * _MAX_SAMPLE
        audio = scaled.round().astype(np.int16).tobytes()
        if not frames:
            return Sound(audio, [])
        # Scaling by the total, and not by the hop length, makes the lengths add up exactly.
        ends = np.cumsum(frames[0].astype(np.int64))
        ends = ends * samples.size // max(1, ends[-1])
        return Sound(audio, np.diff(ends, prepend=0).tolist())

    def _find_frames_output(self, candidates: Sequence[str]) -> str | None:
        """Return the output that has each ID's length in frames, if a trial run shows one to."""
        ids, hop_length = self._settings.ids, self._settings.hop_length
        trial = [number for symbol in (START, PAD, PAD, PAD, END) for number in ids[symbol]]
        samples, *results = self._run(trial, candidates)
        for name, frames in zip(candidates, results, strict=True):
            adds_up = abs(float(frames.sum()) * hop_length - samples.size) < hop_length
            if frames.size == len(trial) and adds_up:
                return name
        return None

    def _run(self, ids: Sequence[int], further_outputs: Sequence[str]) -> list[NDArray[Any]]:
        """Return the samples and then some further outputs, each as a flat array."""
        inputs = {
            "input": np.array([ids], np.int64),
            "input_lengths": np.array([len(ids)], np.int64),
        }
        outputs = [self._audio_output, *further_outputs]
        try:
            results = self._session.run(outputs, self._fixed_inputs | inputs)
        except Exception as error:  # The errors of ONNX Runtime have no common class.
            hint = f"check that {self._settings.path} belongs to it"
            raise G2PError(f"{self._path}: the model failed; {hint}: {_reason(error)}") from None
        return [np.ravel(result) for result in results]


def _load(path: str) -> onnx.ModelProto:
    """Return a model without its external weights, which ONNX Runtime reads for itself."""
    try:
        model = onnx.load(path, format="protobuf", load_external_data=False)
    except OSError as error:
        raise G2PError(f"{path}: {error.strerror}") from None
    except Exception:  # It is an error of protobuf, which is not a library that we name.
        model = onnx.ModelProto()
    if not model.graph.output:
        raise G2PError(f"{path}: this is not an ONNX model, or not the whole of one")
    return model


def _weight_locations(model: onnx.ModelProto) -> list[onnx.StringStringEntryProto]:
    """Return the entries of a model that name a file of external weights."""
    constants = [attribute.t for node in model.graph.node for attribute in node.attribute]
    tensors = [*model.graph.initializer, *constants]
    return [entry for each in tensors for entry in each.external_data if entry.key == "location"]


def _find_weights(model: onnx.ModelProto, path: str) -> Weights:
    """Return where a model's external weights are, and raise an error if any is missing.

    ONNX Runtime refuses weights outside the folder. In Hugging Face's cache the model and its
    weights are links into one other folder, so such a model is made to name its weights there.
    """
    folder, real_folder = os.path.dirname(path), os.path.dirname(os.path.realpath(path))
    entries = _weight_locations(model)
    files = {entry.value: os.path.join(folder, entry.value) for entry in entries}
    for file in files.values():
        if not os.path.isfile(file):
            raise G2PError(f"{path}: its weights are in {file}, which is missing")
    real_files = {name: os.path.realpath(file) for name, file in files.items()}
    if all(os.path.dirname(file) == real_folder for file in real_files.values()):
        folder = real_folder
        for entry in entries:
            entry.value = os.path.basename(real_files[entry.value])
    return Weights(os.path.abspath(folder), list(files.values()))


def _expose_ceil_outputs(model: onnx.ModelProto) -> list[str]:
    """Make the result of each `Ceil` node an output of the model, and return their names."""
    names = [name for node in model.graph.node if node.op_type == "Ceil" for name in node.output]
    exposed = {output.name for output in model.graph.output}
    model.graph.output.extend(
        onnx.ValueInfoProto(name=name) for name in names if name not in exposed
    )
    return names


def _open_session(
    model: onnx.ModelProto, path: str, weights_folder: str
) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.log_severity_level = _FATAL_ONLY
    options.add_session_config_entry(_WEIGHTS_FOLDER, weights_folder)
    try:
        return onnxruntime.InferenceSession(
            model.SerializeToString(), options, providers=["CPUExecutionProvider"]
        )
    except Exception as error:  # The errors of ONNX Runtime have no common class.
        raise G2PError(f"{path}: ONNX Runtime cannot load it: {_reason(error)}") from None


def _reason(error: Exception) -> str:
    """Return the message of another library's error, as one line."""
    return " ".join(str(error).split())[:_MAX_REASON_LENGTH]
