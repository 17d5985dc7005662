"""Learned models as they are loaded and run: their automata, and damaged files."""

import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.learning.training_lexicon import prepare_lexicon
from sinhala_g2p.learning.weighted_learner import learn_weighted
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.chains import ChainModel, ContextRule, matching_rules


@given(st.text("කගතනමයරලවසාිේෘ", min_size=1, max_size=12))
def test_the_automaton_finds_the_votes_that_a_slow_search_does(g2p, word):
    pronouncer = reader_of(g2p).pronouncer
    converter, choices = pronouncer.converter, pronouncer.model.choices
    units = converter._before.run(pronouncer.fold(word))
    names = pronouncer.alphabet.decode(units)
    slow = [[0] * len(choices.options.get(name, [0])) for name in names]
    for view in pronouncer.model.views:
        for position, label, weight, _ in view.matches(names):
            slow[position][label - choices.first_label[names[position]]] += weight
    assert converter.classifier.scores(units) == slow


CONTEXTS = st.text("abz#", max_size=3)


@given(
    st.lists(
        st.tuples(CONTEXTS, st.sampled_from("ab"), CONTEXTS, st.sampled_from("xy")), max_size=30
    ),
    st.text("ab", min_size=1, max_size=10),
)
def test_edited_chains_may_have_contexts_that_no_word_has(rules, word):
    chains = {letter: [ContextRule("", "", (letter,), 1)] for letter in "ab"}
    for left, letter, right, phoneme in rules:
        chains[letter].append(ContextRule(left, right, (phoneme,), 1))
    alphabet = Alphabet("abxy")
    said = ChainModel("", chains).bind(alphabet).stage.run(alphabet.encode(word), len(alphabet))
    deciding = (
        matching_rules(chains[letter], word, position)[0] for position, letter in enumerate(word)
    )
    assert alphabet.decode(said) == tuple(rule.output[0] for rule in deciding)


@pytest.fixture(scope="module")
def weighted(examples):
    """The bytes of a small weighted model."""
    rows = map(str.split, (examples / "italian.tsv").read_text("utf-8").splitlines())
    entries = [LexiconEntry(word, tuple(phonemes)) for word, *phonemes in rows]
    return learn_weighted(prepare_lexicon(entries), {}).to_bytes()


def test_a_damaged_or_newer_model_is_refused(write, weighted):
    chains = "# sinhala-g2p default-refine model 1\n\ta\t\ta\t1\nend\n"
    assert Phonemizer(model=write("m", chains)).phonemize("aa") == "aa"
    for content, message in [
        (weighted[:-20], "damaged"),
        (weighted[:200] + b"?" + weighted[201:], "damaged"),
        (weighted.replace(b"model 1", b"model 2"), "newer"),
        (chains.replace("model 1", "model 2"), "newer"),
        (chains.removesuffix("end\n"), "cut short"),
        (chains.replace("\ta\t\t", "ab\t"), "m:2: expected"),
    ]:
        with pytest.raises(G2PError, match=message):
            Phonemizer(model=write("m", content))


@given(st.lists(st.tuples(st.integers(0, 10**6), st.integers(0, 255)), min_size=1, max_size=3))
def test_wrong_tables_behind_a_right_checksum_cannot_crash_it(write, weighted, changes):
    first, _, packed = weighted.partition(b"\n")
    body = bytearray(zlib.decompress(packed))
    for position, value in changes:
        body[position % len(body)] = value
    try:
        g2p = Phonemizer(model=write("m", first + b"\n" + zlib.compress(body)))
    except G2PError as error:
        assert "m: " in str(error)
    else:
        assert g2p.phonemize("casa cena dolce muro").count(" ") >= 3
