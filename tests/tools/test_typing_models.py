"""The builder of the models for Latin typing, on a few words."""

import shutil
from collections import Counter
from types import SimpleNamespace

import pytest

from sinhala_g2p._native.transliteration import Replacements, Transliterator
from sinhala_g2p.conversion.typing_model import Costs, read_typing_model, typing_folder

pytest.importorskip("scipy")
pytest.importorskip("wordfreq")

from tools.typing_models import __main__ as builder
from tools.typing_models import units as units_module
from tools.typing_models.channel import ChannelModel
from tools.typing_models.reranker import TypedSentence, find_choices, train_reranker

TYPED = {"මල": "mala", "මාල": "mala", "මල්": "mal", "ක්‍රම": "krama", "අල": "ala", "කාරා": "kara"}
WORDS = Counter({**dict.fromkeys(TYPED, 20), "මල": 60})
PAIRS = Counter({("අල", "මාල"): 20, ("", "මල"): 600, ("", "අල"): 20})
SENTENCES = [TypedSentence("mala, ala mala", ["මල"]), TypedSentence("mala", ["මාල"])]


@pytest.fixture
def units(monkeypatch):
    monkeypatch.setattr(units_module, "_MIN_WORDS", 1)
    return units_module.Units(WORDS)


def build(folder, units, sentences=SENTENCES):
    folder.mkdir()
    shutil.copy(f"{typing_folder('si')}/suffixes.tsv", folder)
    examples = builder.make_examples([(typed, word, 5) for word, typed in TYPED.items()], units)
    channel = ChannelModel(examples, builder.read_seeds(units, "si"), [])
    builder.write_channel(folder, units, channel)
    builder.write_ngrams(folder, units, WORDS, examples)
    builder.write_pairs(folder, units, channel, SimpleNamespace(words=WORDS, pairs=PAIRS), [])
    choices = find_choices(builder.read_first_pass(folder), sentences, say=str)
    (folder / "reranker.weights").write_bytes(train_reranker(list(choices)))
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def convert(folder, typed):
    model = read_typing_model(str(folder), Costs())
    return Transliterator(model, Replacements({})).convert(typed.encode()).decode()


def test_a_word_is_cut_into_consonants_and_vowels(units):
    spellings = [units.spellings[ord(unit)] for unit in units.encode("ක්‍රම")]
    assert spellings == ["ක", "\u200dර", "", "ම", ""]
    assert units.encode("ාම") is None


def test_a_model_is_the_same_each_time_and_reads_its_words(units, tmp_path):
    assert build(tmp_path / "first", units) == build(tmp_path / "second", units)
    assert convert(tmp_path / "first", "mala, ala mala, krama mal") == "මල, අල මාල, ක්‍රම මල්"


def test_the_reranker_learns_from_what_follows_a_word(units, tmp_path):
    sentences = [TypedSentence("mala kara", ["මාල", "කාරා"]), TypedSentence("mala.", ["මල"])]
    build(tmp_path / "plain", units)
    build(tmp_path / "taught", units, sentences * 100)
    assert convert(tmp_path / "plain", "mala kara, mala.") == "මල කාරා, මල."
    assert convert(tmp_path / "taught", "mala kara, mala.") == "මාල කාරා, මල."
