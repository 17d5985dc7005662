"""The tokenizer and the sentencizer against `analyze`, and the pass that the parts share."""

import pickle
from bisect import bisect_left
from functools import cache

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from sinhala_g2p import G2PError, Phonemizer, make_pipeline

PIECES = [*" .?\n\t\xa0😀\x1e(", "  ", "මම", "ආවා", "රු.", "50", "ක්", "ප.ව.", "book", "**", "# "]
TEXTS = st.lists(st.sampled_from(PIECES)).map("".join)
MARKUPS = st.sampled_from([None, "markdown"])
TEXT = "මම රු. 50ක් දුන්නා. ඔහු ආවා."


@cache
def parts_for(markup):
    """Return a whole pipeline, one whose parts share nothing, and the library."""
    apart = spacy.blank("si")
    apart.add_pipe("sinhala_g2p_sentencizer", config={"markup": markup})
    apart.add_pipe("sinhala_g2p", config={"markup": markup})
    return make_pipeline(markup=markup), apart, Phonemizer(markup=markup)


def copy_of_tokens(doc, vocab):
    return Doc(vocab, [token.text for token in doc], [bool(token.whitespace_) for token in doc])


def annotations(doc):
    return [token.is_sent_start for token in doc], doc.user_data


def sentence_offsets(items):
    """Yield where each later sentence starts. Markup that touches an end stays with it."""
    for index, last in enumerate(items):
        rest = items[index + 1 :]
        if last.boundary == "sentence" and any(item.kind != "markup" for item in rest):
            yield next(it.start for it in rest if it.kind != "markup" or it.start > last.end)


@given(TEXTS, MARKUPS)
def test_each_item_is_a_token_of_its_kind(text, markup):
    nlp, _, g2p = parts_for(markup)
    doc = nlp(text)
    items = [(item.start, item.text, item.kind) for item in g2p.analyze(text) if item.text]
    assert doc.text == text
    assert [(token.idx, token.text, token._.kind) for token in doc if token._.kind] == items


@given(TEXTS, MARKUPS)
def test_sentences_start_where_the_library_says_with_any_tokens(text, markup):
    nlp, apart, g2p = parts_for(markup)
    for doc in nlp(text), apart(text):
        token_offsets = [token.idx for token in doc]
        offsets = [0, *sentence_offsets(g2p.analyze(text))]
        expected = {bisect_left(token_offsets, offset) for offset in offsets} - {len(doc)}
        assert {token.i for token in doc if token.is_sent_start} == expected


@given(TEXTS, MARKUPS)
def test_the_shared_pass_finds_what_each_part_finds_alone(text, markup):
    nlp, apart, _ = parts_for(markup)
    doc = nlp(text)
    assert annotations(doc) == annotations(apart(copy_of_tokens(doc, apart.vocab)))


def test_a_doc_is_read_again_after_a_merge_and_a_split_that_keep_its_length():
    nlp, apart, _ = parts_for(None)
    doc = nlp.make_doc(TEXT)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[-2:])
        retokenizer.split(doc[0], ["ම", "ම"], [(doc[0], 0), (doc[0], 0)])
    expected = apart(copy_of_tokens(doc, apart.vocab))
    assert nlp(doc).user_data == expected.user_data


def test_an_earlier_doc_does_not_get_the_readings_of_a_later_one():
    nlp, _, _ = parts_for(None)
    docs = [nlp.make_doc(text) for text in ("මම ආවා", "ඔහු ගියා")]
    assert [nlp(doc)._.phonemes for doc in docs] == ["mamə aːwaː", "ohu ɡijaː"]


def test_the_parts_work_in_either_order_and_the_tokenizer_sets_nothing_else():
    nlp, _, _ = parts_for(None)
    doc = nlp.make_doc(TEXT)
    assert not doc.user_data
    assert not doc.has_annotation("SENT_START")
    for _, part in reversed(nlp.pipeline):
        doc = part(doc)
    assert annotations(doc) == annotations(nlp(TEXT))


def test_a_component_with_other_settings_reads_for_itself():
    assert make_pipeline(phoneset="ascii")("මම")._.phonemes == "m-a-m-ax"


def test_words_come_back_after_a_memory_zone():
    nlp = make_pipeline()
    for _ in range(2):
        with nlp.memory_zone():
            assert [token.text for token in nlp("මම ආවා")] == ["මම", "ආවා"]
    assert "ආවා" not in nlp.vocab.strings


def test_a_whole_pipeline_is_saved_and_pickled(tmp_path):
    nlp = make_pipeline("ta", markup="markdown", lexicon={"பல": "p u"})
    nlp.to_disk(tmp_path)
    for other in spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp)):
        assert [part._.phonemes for part in other("**ஆம்**. பல").sents] == ["aːm.", "pu"]


@pytest.mark.parametrize(
    ("options", "message"),
    [({"lang": "xx"}, "si"), ({"lexicon": "absent.tsv"}, "absent"), ({"max_syllables": 0}, "0")],
)
def test_a_wrong_option_of_a_whole_pipeline_is_refused_at_once(options, message):
    with pytest.raises(G2PError, match=message):
        make_pipeline(**options)
