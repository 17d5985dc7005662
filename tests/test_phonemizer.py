"""The library's interface, and the promises that it keeps for any string."""

import pickle
import subprocess
import sys
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer, make_pipeline
from sinhala_g2p.phonemizer import reader_of

# Pieces that, in a random order, give both ordinary and malformed words and expressions.
PARTS = [
    *"කගතදනමයරලවසහඅඑංාැිුෙේෝෘ\u200d\u200bகசதபமாு்ெ0159 .,-/:%$()\t\n\rAIxz=\0\ud800😀\u2028\xa0",
    *("රු.", "පෙ.ව.", "ක්", " වන ", "අද ", " සිට ", "Rs", "www.a.lk", "ரூ.", "ஆம்", "ப் ப", " - "),
]
TEXTS = st.lists(st.sampled_from(PARTS), max_size=30).map("".join) | st.text(max_size=20)


@pytest.fixture(scope="module", params=["si", "ta"])
def either(request):
    """Return a phonemizer for each language in turn."""
    return Phonemizer(request.param)


def test_a_sentence_is_phonemized_normalized_and_analyzed(g2p):
    text = "මම පොත් 3ක් ගත්තා."
    assert g2p.phonemize(text) == "mamə pot tunak ɡattaː."
    assert g2p.normalize(text) == "මම පොත් තුනක් ගත්තා."
    number = g2p.analyze(text)[2]
    assert (number.start, number.end, number.kind, number.words) == (8, 11, "number", ("තුනක්",))


def test_pronounce_gives_phonemes_syllables_stress_and_source(g2p):
    pronunciation = g2p.pronounce("ලංකාව")
    assert pronunciation.phonemes == ("l", "a", "ŋ", "k", "aː", "w", "ə")
    assert pronunciation.syllables == ("laŋ", "kaː", "wə")
    assert pronunciation.stress == (1, 2, 0)
    assert pronunciation.source == "model"


def test_stream_is_lazy(g2p):
    lines = iter(["මම\n", "පොත්\r\n"])
    assert next(g2p.stream(lines)) == "mamə"
    assert list(lines) == ["පොත්\r\n"]


def test_a_homograph_has_ranked_readings(g2p):
    first, second = g2p.alternatives("කර")
    assert (str(first), str(second)) == ("kərə", "karə")
    assert first.confidence > second.confidence


@given(text=TEXTS)
def test_the_items_hold_every_character_but_white_space(either, text):
    held = "".join(item.text for item in either.analyze(text))
    assert "".join(held.split()) == "".join(text.split())


@given(text=TEXTS)
def test_an_item_has_the_text_at_its_offsets(either, text):
    items = either.analyze(text)
    assert [item.text for item in items] == [text[item.start : item.end] for item in items]


@given(text=TEXTS)
def test_phonemize_keeps_the_line_feeds(either, text):
    assert either.phonemize(text).count("\n") == text.count("\n")


@given(text=TEXTS)
def test_phonemize_writes_the_pronunciations_of_the_items_in_order(either, text):
    rest = either.phonemize(text)
    for item in either.analyze(text):
        for word in map(str, item.pronunciations):
            assert word in rest
            rest = rest[rest.index(word) + len(word) :]


@given(text=TEXTS.filter(lambda text: "\ud800" not in text))
def test_lines_of_utf8_are_read_as_a_string_is(either, text):
    reader = reader_of(either)
    result = reader.engine.read_lines(reader.phonemes, f"{text}\n".encode(), 1)
    assert result.output.decode() == f"{either.phonemize(text)}\n"


@given(text=TEXTS)
def test_pronounce_gives_the_phonemes_of_all_the_items(either, text):
    words = [word for item in either.analyze(text) for word in item.pronunciations]
    phonemes = tuple(phoneme for word in words for phoneme in word.phonemes)
    assert either.pronounce(text).phonemes == phonemes


@given(text=TEXTS)
def test_the_first_alternative_is_what_pronounce_gives(either, text):
    phonemes = either.pronounce(text).phonemes
    expected = [phonemes] if phonemes else []
    assert [reading.phonemes for reading in either.alternatives(text, 1)] == expected


@given(text=TEXTS)
def test_the_confidences_of_alternatives_are_probabilities_in_falling_order(either, text):
    confidences = [reading.confidence for reading in either.alternatives(text)]
    assert confidences == sorted(confidences, reverse=True)
    assert min(confidences, default=0) >= 0
    assert sum(confidences) <= 1 + 1e-6


@given(text=TEXTS)
def test_explain_has_steps_just_when_something_is_pronounced(either, text):
    assert bool(either.explain(text)) == bool(either.pronounce(text).phonemes)


@given(text=TEXTS)
def test_a_step_is_printed_with_its_rule_its_change_and_its_reasons(either, text):
    for step in either.explain(text):
        rule, change, *reasons = str(step).split("\n    ")
        assert rule == step.rule
        assert "  →  " in change
        assert len(reasons) == len(step.reasons)


@given(word=st.text("කගතදනමයරලවසහාිුේ", min_size=1, max_size=12))
def test_the_last_step_of_explain_ends_in_the_phonemes_of_the_word(g2p, word):
    word = f"ප{word}"  # So that repair leaves something to pronounce.
    last_step = g2p.explain(word)[-1]
    phonemes = tuple(symbol for symbol in last_step.after if symbol not in (".", "ˈ", "ˌ"))
    assert phonemes == g2p.pronounce(word).phonemes


@pytest.mark.parametrize(("lang", "letter"), [("si", "ක"), ("si", "ා"), ("ta", "க")])
def test_a_word_of_a_million_letters_is_explained_in_one_step(lang, letter):
    g2p = Phonemizer(lang)
    word = letter * 10**6
    [item] = g2p.analyze(word)
    [step] = g2p.explain(word)
    assert (item.kind, item.end, step.rule) == ("word", 10**6, "Too long to trace")
    assert step.after == item.pronunciations[0].phonemes


@pytest.mark.parametrize(
    ("lang", "character", "kind"),
    [
        ("si", "க", "foreign"),
        ("ta", "ක", "foreign"),
        ("ta", "ා", "foreign"),
        ("si", "\u200d", "punctuation"),
        ("ta", "\u200d", "punctuation"),
    ],
)
def test_a_million_other_characters_are_one_item_with_nothing_to_explain(lang, character, kind):
    g2p = Phonemizer(lang)
    text = character * 10**6
    assert [(item.kind, item.end) for item in g2p.analyze(text)] == [(kind, 10**6)]
    assert g2p.explain(text) == []


@given(st.lists(TEXTS.map(lambda text: text.replace("\n", " ")), max_size=30))
def test_a_line_reads_the_same_among_others(g2p, lines):
    assert g2p.phonemize("\n".join(lines)) == "\n".join(map(g2p.phonemize, lines))


def test_a_long_text_reads_as_its_lines_do_whether_its_words_are_new_or_known(either):
    random = Random(1)
    lines = ["".join(random.choices(PARTS, k=12)).replace("\n", "") for _ in range(3000)]
    expected = list(map(either.phonemize, lines))
    fresh = Phonemizer(reader_of(either).settings.lang)
    for cache in "cold", "warm":
        assert fresh.phonemize("\n".join(lines)).split("\n") == expected, cache


def test_a_pickle_holds_its_files(write):
    path = write("own.tsv", "මම\tm a m a\n")
    saved = pickle.dumps(Phonemizer(lexicon=path))
    path.unlink()
    assert pickle.loads(saved).phonemize("මම") == "mama"


@pytest.mark.parametrize(("policy", "expected"), [("keep", "mamə hello 😀"), ("drop", "mamə  ")])
def test_foreign_text_is_kept_or_dropped(policy, expected):
    assert Phonemizer(foreign=policy).phonemize("මම hello 😀") == expected


def test_foreign_text_can_be_an_error():
    with pytest.raises(G2PError, match="'hello' at character 4"):
        Phonemizer(foreign="error").phonemize("මම hello")


@pytest.mark.parametrize("name", ["lang", "model", "phoneset", "foreign", "lexicon"])
def test_a_wrong_argument_is_named(name):
    with pytest.raises(G2PError, match="nonsense"):
        Phonemizer(**{name: "nonsense"})


def test_the_command_does_not_import_spacy():
    code = "import sys, sinhala_g2p.cli.phonemize; print({'spacy', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_only_the_marks_that_end_a_phrase_or_a_sentence_are_boundaries(g2p):
    items = g2p.analyze("පෙ.ව. 10.30ට ආවා, ඩී.එස්. ගියා.ඔහු 2.5ක් කෑවා!")
    ends = [(item.text, item.boundary) for item in items if item.boundary]
    assert ends == [(",", "phrase"), (".", "sentence"), ("!", "sentence")]


def test_an_item_that_is_not_text_is_named_with_its_position(g2p):
    with pytest.raises(TypeError, match="item 1 of the lines is None, not a str"):
        list(g2p.stream(["මම", None]))
    with pytest.raises(TypeError, match=r"item 2 of the chunks: .* not bytes"):
        list(g2p.sentences(["මම", " ", b"a"]))


def test_a_misspelt_option_is_named():
    with pytest.raises(TypeError, match=r"unknown option 'englsh'; choose from .*english"):
        make_pipeline(englsh=True)
