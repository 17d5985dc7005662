"""Sentences from text that arrives in chunks."""

import lzma
import pickle
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer, Sentence
from sinhala_g2p.text.sentences import MAX_LOOKAHEAD, MAX_SENTENCE_LENGTH

TEXT = "මිල රු. 10.50 යි. ඔබ ආවාද? “ඔව්!” ඔහු පෙ.ව. 8ට\nශ්‍රී ලංකාවට ආවා"
PARTS = [*TEXT.split(), *'   \n\r\t.,!?"(-', "රු", "5", "www.a.lk", "எம். ஏ.", "மிகப் பழைய", "\u2028"]
TEXTS = st.lists(st.sampled_from(PARTS), max_size=60).map("".join)


def cut_at_random(text, generator, max_size=12):
    start = 0
    while start < len(text):
        size = generator.randint(0, max_size)
        yield text[start : start + size]
        start += size


def texts_of(sentences):
    return [sentence.text for sentence in sentences]


def news_sample(data, lang, step):
    text = lzma.decompress((data / lang / "news.txt.xz").read_bytes()).decode()
    return text.split("\n")[::step]


def test_sentences_end_at_stops_and_line_breaks(g2p):
    assert [(sentence.text, sentence.ending) for sentence in g2p.sentences(TEXT)] == [
        ("මිල රු. 10.50 යි.", "statement"),
        ("ඔබ ආවාද?", "question"),
        ("“ඔව්!”", "exclamation"),
        ("ඔහු පෙ.ව. 8ට", "statement"),
        ("ශ්‍රී ලංකාවට ආවා", "statement"),
    ]


def test_a_sentence_has_its_offsets_and_its_readings(g2p):
    text = "මම ආවා.  පොත් 3ක් ගත්තා."
    items = tuple(g2p.analyze(text)[3:])
    expected = Sentence(
        9, 24, text[9:], "පොත් තුනක් ගත්තා.", "pot tunak ɡattaː.", items, "statement", None
    )
    _, second = g2p.sentences(text)
    assert second == expected == pickle.loads(pickle.dumps(second))


@pytest.mark.parametrize(
    "options",
    [{}, {"phoneset": "espeak"}, {"punctuation": "drop", "foreign": "drop"}, {"english": True}],
)
def test_the_options_apply_to_each_sentence(options):
    g2p = Phonemizer(**options)
    for sentence in g2p.sentences(f"{TEXT} bus එකෙන්, <i>5</i>."):
        assert sentence.phonemes == g2p.phonemize(sentence.text)
        assert sentence.spoken == g2p.normalize(sentence.text)


@pytest.mark.parametrize("lang", ["si", "ta"])
@given(TEXTS, st.none() | st.integers(1, 30), st.randoms())
def test_any_text_in_any_chunks_gives_the_same_and_loses_nothing(
    g2p, tamil, lang, text, limit, generator
):
    own = g2p if lang == "si" else tamil
    whole = list(own.sentences(text, max_syllables=limit))
    assert list(own.sentences(cut_at_random(text, generator), max_syllables=limit)) == whole
    assert "".join("".join(texts_of(whole)).split()) == "".join(text.split())
    assert all(text[sentence.start : sentence.end] == sentence.text for sentence in whole)


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize("limit", [None, 40])
def test_news_in_chunks_reads_as_it_does_whole(data, lang, limit):
    g2p, text = Phonemizer(lang), "\n".join(news_sample(data, lang, 200))
    sentences = list(g2p.sentences(cut_at_random(text, Random(1)), max_syllables=limit))
    assert sentences == list(g2p.sentences(text, max_syllables=limit))
    items = [(item.start, item.words) for sentence in sentences for item in sentence.items]
    assert items == [(item.start, item.words) for item in g2p.analyze(text)]
    phonemes = "".join(sentence.phonemes for sentence in sentences)
    assert "".join(phonemes.split()) == "".join(g2p.phonemize(text).split())
    ends = {item.end for item in g2p.analyze(text) if item.boundary == "sentence"}
    found = {sentence.end for sentence in sentences if sentence.ending != "phrase"}
    assert found == ends | {sentences[-1].end}


def test_a_sentence_comes_out_two_words_after_its_end(g2p):
    stream = g2p.sentence_stream()
    assert stream.feed("මිල රු.") == stream.feed(" 10.") == stream.feed("50 යි. ඔහු ආවා") == []
    assert texts_of(stream.feed(" ")) == ["මිල රු. 10.50 යි."]
    assert texts_of(stream.feed("\n")) == ["ඔහු ආවා"]
    assert stream.feed("මම") == []
    assert texts_of(stream.close()) == ["මම"]
    assert stream.close() == []


def test_chunks_are_taken_only_as_they_are_needed(g2p):
    chunks = iter(["මම ආවා.\n", "ඔහු"])
    assert next(g2p.sentences(chunks)).text == "මම ආවා."
    assert list(chunks) == ["ඔහු"]


@pytest.mark.parametrize("limit", [None, 50])
@pytest.mark.parametrize("part", ["මම ", "ක", "1", ".", "රු. ", "-", "hello ", "ක" + " " * 3000])
def test_held_back_text_is_bounded(g2p, part, limit):
    text = (part * 10_000)[:10_000]
    stream, given_out = g2p.sentence_stream(max_syllables=limit), 0
    sentences = []
    for start in range(0, len(text), 100):
        sentences += stream.feed(text[start : start + 100])
        given_out = sentences[-1].end if sentences else 0
        assert len(text[given_out:start].strip()) <= MAX_SENTENCE_LENGTH + 2 * MAX_LOOKAHEAD
    sentences += stream.close()
    assert sentences == list(g2p.sentences(text, max_syllables=limit))
    assert all(first.end <= second.start for first, second in pairwise(sentences))
    assert "".join(texts_of(sentences)).replace(" ", "") == text.replace(" ", "")


def test_foreign_text_is_an_error_after_the_sentences_before_it():
    stream = Phonemizer(foreign="error").sentence_stream()
    assert texts_of(stream.feed("මම ආවා.\nමම hello\n")) == ["මම ආවා."]
    with pytest.raises(G2PError, match="cannot say 'hello' at character 12"):
        stream.close()


def test_misuse_is_named(g2p):
    with pytest.raises(G2PError, match="max_syllables is 0"):
        g2p.sentences("මම", max_syllables=0)
    stream = g2p.sentence_stream()
    with pytest.raises(TypeError, match="must be a str, not bytes"):
        stream.feed("මම".encode())
    stream.close()
    with pytest.raises(G2PError, match="closed"):
        stream.feed("මම")
