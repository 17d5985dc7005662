"""The builder of the models for Latin typing, on a few words."""

import shutil
from collections import Counter
from types import SimpleNamespace

import pytest

from sinhala_g2p._native.transliteration import Replacements, Transliterator
from sinhala_g2p.conversion.typing_model import Costs, read_typing_model, typing_folder

pytest.importorskip("wordfreq")

from tools.typing_models import __main__ as builder
from tools.typing_models import units as units_module
from tools.typing_models.channel import ChannelModel

TYPED = {"මල": "mala", "මාල": "mala", "මල්": "mal", "ක්‍රම": "krama", "අල": "ala", "කාරා": "kara"}
WORDS = Counter({**dict.fromkeys(TYPED, 20), "මල": 60})
PAIRS = Counter({("අල", "මාල"): 20, ("", "මල"): 600, ("", "අල"): 20})


@pytest.fixture
def units(monkeypatch):
    monkeypatch.setattr(units_module, "_MIN_WORDS", 1)
    return units_module.Units(WORDS)


def build(folder, units):
    folder.mkdir()
    shutil.copy(f"{typing_folder('si')}/suffixes.tsv", folder)
    examples = builder.make_examples([(typed, word, 5) for word, typed in TYPED.items()], units)
    channel = ChannelModel(examples, builder.read_seeds(units, "si"), [])
    builder.write_channel(folder, units, channel)
    builder.write_ngrams(folder, units, WORDS, examples)
    builder.write_pairs(folder, units, channel, SimpleNamespace(words=WORDS, pairs=PAIRS))
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_word_is_cut_into_consonants_and_vowels(units):
    spellings = [units.spellings[ord(unit)] for unit in units.encode("ක්‍රම")]
    assert spellings == ["ක", "\u200dර", "", "ම", ""]
    assert units.encode("ාම") is None


def test_a_model_is_the_same_each_time_and_reads_its_words(units, tmp_path):
    assert build(tmp_path / "first", units) == build(tmp_path / "second", units)
    model = read_typing_model(str(tmp_path / "first"), Costs())
    converted = Transliterator(model, Replacements({})).convert(b"mala, ala mala, krama mal")
    assert converted.output.decode() == "මල, අල මාල, ක්‍රම මල්"
