"""The rule chains that Default & Refine learns."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p.learning.default_refine import DefaultRefineLearner
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.chains import ChainModel, ContextRule, rank_readings

ENTRIES = st.dictionaries(
    st.text("abc", min_size=1, max_size=6),
    st.lists(st.sampled_from("xyz"), min_size=1, max_size=6).map(tuple),
    min_size=1,
    max_size=12,
).map(lambda rows: [LexiconEntry(*row) for row in rows.items()])


def test_a_chain_has_the_commonest_output_and_then_its_exceptions():
    lexicon = {
        "ca": "k a",
        "co": "k o",
        "cu": "k u",
        "ci": "θ i",
        "cia": "θ i a",
        "ce": "θ e",
        "oc": "o k",
    }
    learner = DefaultRefineLearner(
        LexiconEntry(word, tuple(said.split())) for word, said in lexicon.items()
    )
    assert learner.chains["c"] == [
        ContextRule("", "", ("k",), 4),
        ContextRule("", "i", ("θ",), 2),
        ContextRule("", "e", ("θ",), 1),
    ]


@given(ENTRIES, st.booleans())
def test_chains_give_back_every_word_as_they_grow(entries, is_large):
    with pytest.MonkeyPatch.context() as patch:
        if is_large:
            patch.setattr(f"{DefaultRefineLearner.__module__}.MAX_REALIGNED_WORDS", 1)
            patch.setattr(f"{DefaultRefineLearner.__module__}.MAX_RELEARNED_INSTANCES", 1)
        learner = DefaultRefineLearner()
        for entry in entries:
            learner.add(entry)
    alphabet = Alphabet("abcxyz")
    stage = ChainModel("", learner.chains).bind(alphabet).stage
    for word, phonemes in entries:
        (best_reading, _), *_ = rank_readings(learner.chains, word, 3)
        assert best_reading == phonemes
        assert alphabet.decode(stage.run(alphabet.encode(word), len(alphabet))) == phonemes
