import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.phonemizer import reader_of

PARTS = [
    *"කගතදනමයරලවසහඅඑංාැිුෙේෝෘ\u200d\u200bகசதபமாு்ெ0159 .,-/:%$()\t\n\rAIxz=\0\ud800😀\u2028\xa0",
    *("රු.", "පෙ.ව.", "ක්", " වන ", "අද ", " සිට ", "Rs", "www.a.lk", "ரூ.", "ஆம்", "ப் ப", " - "),
]
TEXTS = st.lists(st.sampled_from(PARTS), max_size=30).map("".join) | st.text(max_size=20)


def test_the_three_views_of_a_sentence(g2p):
    text = "මම පොත් 3ක් ගත්තා."
    assert g2p.phonemize(text) == "mamə pot tunak ɡattaː."
    assert g2p.normalize(text) == "මම පොත් තුනක් ගත්තා."
    number = g2p.analyze(text)[2]
    assert (number.start, number.end, number.kind, number.words) == (8, 11, "number", ("තුනක්",))


def test_pronounce(g2p):
    said = g2p.pronounce("ලංකාව")
    assert said.phonemes == ("l", "a", "ŋ", "k", "aː", "w", "ə")
    assert (said.syllables, said.stress, said.source) == (("laŋ", "kaː", "wə"), (1, 2, 0), "model")


def test_stream_is_lazy(g2p):
    lines = iter(["මම\n", "පොත්\r\n"])
    assert next(g2p.stream(lines)) == "mamə"
    assert list(lines) == ["පොත්\r\n"]


def test_a_homograph_has_ranked_readings(g2p):
    first, second = g2p.alternatives("කර")
    assert (str(first), str(second)) == ("kərə", "karə")
    assert first.confidence > second.confidence


@pytest.mark.parametrize("lang", ["si", "ta"])
@given(TEXTS)
def test_nothing_vanishes_and_every_path_agrees(g2p, tamil, lang, text):
    own = g2p if lang == "si" else tamil
    items = own.analyze(text)
    assert "".join("".join(item.text for item in items).split()) == "".join(text.split())
    assert all(text[item.start : item.end] == item.text for item in items)
    said, reader = own.phonemize(text), reader_of(own)
    assert said.count("\n") == text.count("\n")
    at = 0
    for word in (str(word) for item in items for word in item.pronunciations):
        at = said.index(word, at) + len(word)
    if "\ud800" not in text:
        lines = reader.engine.read_lines(reader.phonemes, f"{text}\n".encode(), 1)[0]
        assert lines.decode() == f"{said}\n"


@pytest.mark.parametrize("lang", ["si", "ta"])
@given(TEXTS)
def test_any_string_can_be_asked_about(g2p, tamil, lang, text):
    own = g2p if lang == "si" else tamil
    said, readings = own.pronounce(text), own.alternatives(text)
    assert bool(readings) == bool(said.phonemes)
    assert all(0 <= reading.confidence <= 1 for reading in readings)
    assert all(map(str, own.explain(text)))


@given(st.lists(TEXTS.map(lambda text: text.replace("\n", " ")), max_size=30))
def test_a_line_reads_the_same_among_others(g2p, lines):
    assert g2p.phonemize("\n".join(lines)) == "\n".join(map(g2p.phonemize, lines))


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_a_long_text_reads_as_its_lines_do_whether_its_words_are_new_or_known(lang):
    random = Random(1)
    lines = ["".join(random.choices(PARTS, k=12)).replace("\n", "") for _ in range(3000)]
    whole, apart = Phonemizer(lang), Phonemizer(lang)
    expected = list(map(apart.phonemize, lines))
    for _ in "new", "known":
        assert whole.phonemize("\n".join(lines)).split("\n") == expected


@pytest.mark.parametrize("after", [0, 1, 30, 31, 32, 33, 1000])
@pytest.mark.parametrize("ending", ["\n", " \r\n", "\n\n"])
def test_a_stretch_reads_the_same_however_much_follows_it(g2p, ending, after):
    line, tail = "ගම " * 20_000 + "රු. 5" + ending, "කරන " * after
    assert g2p.phonemize(line + tail) == g2p.phonemize(line) + g2p.phonemize(tail)


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize("letter", ["ක", "ා", "க", "\u200d"])
def test_a_word_of_a_million_letters(lang, letter):
    g2p = Phonemizer(lang)
    assert g2p.analyze(letter * 10**6)[-1].end == 10**6
    assert len(g2p.explain(letter * 10**6)) <= 1


def test_threads_share_one_phonemizer_as_its_cache_fills():
    letters = "කගතදනමයරලවසහපබජ"
    words = [a + b + c + d for a in letters for b in letters for c in letters for d in letters]
    texts = [
        " ".join(f"{word}{end} {n}ක්" for n, word in enumerate(words[:9000])) for end in letters
    ]
    with ThreadPoolExecutor(4) as pool:
        said = list(pool.map(Phonemizer().phonemize, texts))
    assert said == list(map(Phonemizer().phonemize, texts))


def test_a_pickle_holds_its_files(write):
    path = write("own.tsv", "මම\tm a m a\n")
    saved = pickle.dumps(Phonemizer(lexicon=path))
    path.unlink()
    assert pickle.loads(saved).phonemize("මම") == "mama"


@pytest.mark.parametrize(("policy", "said"), [("keep", "mamə hello 😀"), ("drop", "mamə  ")])
def test_foreign_text(policy, said):
    assert Phonemizer(foreign=policy).phonemize("මම hello 😀") == said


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


def test_boundaries(g2p):
    items = g2p.analyze("පෙ.ව. 10.30ට ආවා, ඩී.එස්. ගියා.ඔහු 2.5ක් කෑවා!")
    ends = [(item.text, item.boundary) for item in items if item.boundary]
    assert ends == [(",", "phrase"), (".", "sentence"), ("!", "sentence")]
