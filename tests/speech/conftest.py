"""Builds small Piper voices, whose audio shows what the model was given.

Each ID takes 1 to 3 frames, and each of its samples is the ID + 1, plus 1000 for each speaker.
"""

import json
import unicodedata
from itertools import groupby

import numpy as np
import pytest

from sinhala_g2p import Phonemizer

HOP_LENGTH = 4
RATE = 400
NODES = """
    ids = Squeeze(input, zero)
    remainders = Mod(ids, three)
    whole_lengths = Add(remainders, one)
    lengths = Cast<to = 1>(whole_lengths)
    length_scale = Gather(scales, one)
    scaled = Mul(lengths, length_scale)
    {rounding}
    frames = Cast<to = 7>(rounded)
    sizes = Mul(frames, hop_length)
    ends = CumSum(sizes, first)
    total = ReduceSum<keepdims = 0>(sizes)
    positions = Range(first, total, step)
    column = Unsqueeze(positions, one)
    is_past = GreaterOrEqual(column, ends)
    past = Cast<to = 7>(is_past)
    indices = ReduceSum<keepdims = 0>(past, one)
    sample_ids = Gather(ids, indices)
    shift = Mul({speaker}, thousand)
    shifted = Add(sample_ids, shift)
    levels = Gather(weights, shifted)
    output = Unsqueeze(levels, leading)
"""
ROUNDINGS = {
    "ceil": "rounded = Ceil(scaled)",
    "no ceil": "rounded = Round(scaled)",
    "two ceils": "other = Ceil(scales)\n rounded = Ceil(scaled)",
    "wrong ceil": "other = Ceil(scales)\n rounded = Round(scaled)",
}


@pytest.fixture(scope="session")
def id_map():
    """Return IDs for every symbol of each language's IPA and eSpeak sets."""
    symbols = set("ˈˌ")
    for lang in ("si", "ta"):
        for phoneset in ("ipa", "espeak"):
            inventory = Phonemizer(lang, phoneset=phoneset, english=True, aspirates=True).inventory
            symbols.update(unicodedata.normalize("NFD", "".join(inventory)))
    return {symbol: [index] for index, symbol in enumerate([*"_^$ !'(),-.:;?", *sorted(symbols)])}


def make_model(onnx, rounding, has_speakers):
    inputs = "int64[1, N] input, int64[1] input_lengths, float[3] scales"
    if has_speakers:
        inputs += ", int64[1] sid"
    nodes = NODES.format(rounding=ROUNDINGS[rounding], speaker="sid" if has_speakers else "zero")
    model = onnx.parser.parse_model(
        f'<ir_version: 8, opset_import: ["": 15]> voice ({inputs}) => (float[1, 1, T] output)'
        f"{{{nodes}}}"
    )
    constants = {"zero": [0], "one": [1], "three": [3], "thousand": [1000], "leading": [0, 1]}
    constants |= {"first": 0, "step": 1, "hop_length": HOP_LENGTH}
    arrays = {name: np.array(value, np.int64) for name, value in constants.items()}
    arrays["weights"] = np.arange(1, 3001, dtype=np.float32) / 32767
    for name, array in arrays.items():
        model.graph.initializer.append(onnx.numpy_helper.from_array(array, name))
    return model


@pytest.fixture
def make_voice(tmp_path, id_map):
    """Return a function that writes a voice with some settings, and returns its path."""
    onnx = pytest.importorskip("onnx")
    pytest.importorskip("onnxruntime")

    def make(rounding="ceil", external=False, **settings):
        path = tmp_path / "voice" / "small.onnx"
        path.parent.mkdir(exist_ok=True)
        model = make_model(onnx, rounding, settings.get("num_speakers") == 3)
        onnx.save(model, str(path), save_as_external_data=external, location="weights.bin")
        defaults = {
            "audio": {"sample_rate": RATE},
            "espeak": {"voice": "en"},
            "hop_length": HOP_LENGTH,
            "num_speakers": 1,
            "num_symbols": 256,
            "phoneme_type": "text",
            "phoneme_id_map": id_map,
        }
        path.with_name("small.onnx.json").write_text(json.dumps(defaults | settings))
        return path

    return make


@pytest.fixture(scope="session")
def heard_ids():
    """Return a function that gives the IDs in a small voice's audio."""
    return lambda audio: [int(n) - 1 for n, _ in groupby(np.frombuffer(audio, np.int16)) if n]


@pytest.fixture(scope="session")
def heard(heard_ids, id_map):
    """Return a function that gives the symbols in a small voice's audio, or in a stretch of it."""
    symbols = {ids[0]: symbol for symbol, ids in id_map.items()}

    def hear(audio, start_time=0, end_time=None):
        end = None if end_time is None else 2 * round(end_time * RATE)
        ids = heard_ids(audio[2 * round(start_time * RATE) : end])
        return "".join(symbols[number] for number in ids).replace("_", "")

    return hear
