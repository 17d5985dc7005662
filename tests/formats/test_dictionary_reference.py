"""Compares the extension's dictionaries with a slow reference, which is written in Python here."""

import html
import re
from collections import Counter
from functools import partial
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer
from sinhala_g2p._native.formats import Headwords, WordCounter
from sinhala_g2p._native.text import SPELLING_SEPARATOR, WordsOnly
from sinhala_g2p._native.words import AlternativesFinder
from sinhala_g2p.files.spreadsheet import guard_formula
from sinhala_g2p.formats.dictionaries import (
    DICTIONARY_FORMATS,
    DictionaryFormat,
    format_kaldi_files,
    make_lexicon_table_format,
)
from sinhala_g2p.formats.headwords import find_headwords, find_readings, make_finder
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.results import as_marked, as_stressed
from sinhala_g2p.words.transcriber import SYLLABLE_MARK

FOLDER = Path(__file__).parent
STORED = FOLDER.parent / "stored/version1"
SAMPLES = {
    lang: (FOLDER / f"{name}.txt").read_text("utf-8")
    for lang, name in {"si": "sinhala", "ta": "tamil"}.items()
}
# Words that are listed, inflected, misspelt, spelt alike, in Latin letters or very long.
SAMPLES["si"] += " කර කර ඊව් ගම ගමට සදහා සඳහා සඳහා කරණ කරන Window iPhone BBC " + "කර" * 200
LEXICON = "ගම\tɡ aː m ə\nගම\tɡ a m a\nගම\tɡ a m ə\nඊව්\tiːu\niphone\tai f oː n\n"
# Symbols that each format has to quote, escape or guard. Two pairs of phonemes are written alike.
PHONESET = 'a\tx\nə\tx\nk\t=A(\nm\t1\nɡ\t""""\nr\t<&\'>\ns\t@\np\tnil\nt\t\\\nd\t-\nn\t٣.٣\n'

SETTINGS = [
    {},
    {"lexicon": "own.tsv", "english": True, "aspirates": True},
    {"spelling": "pathnirvana", "phoneset": "espeak", "respell": False},
    {"spelling": "standard", "phoneset": "own-phones.tsv"},
    {"model": "wasala2006", "phoneset": "ascii-mixed", "lexicon": "own.tsv"},
    {"model": STORED / "chains.txt"},
    {"lang": "ta"},
    {"lang": "ta", "spelling": "iso15919", "phoneset": "espeak"},
]


@pytest.fixture(scope="module", params=SETTINGS, ids=lambda options: "-".join(options))
def reader(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dictionary")
    (folder / "own.tsv").write_text(LEXICON, "utf-8")
    (folder / "own-phones.tsv").write_text(PHONESET, "utf-8")
    options = {
        name: folder / value if str(value).startswith("own") else value
        for name, value in request.param.items()
    }
    return reader_of(Phonemizer(**options))


pytestmark = pytest.mark.filterwarnings("ignore:.*has no symbol for these")


def count(*texts):
    counter = WordCounter()
    for text in texts:
        counter.add(text.encode())
    return counter.counts()


def as_dict(counts):
    pairs = [line.split(" ") for line in counts.decode().split("\n")[:-1]]
    assert len(pairs) == len({word for _, word in pairs})
    return {word: int(number) for number, word in pairs}


def reference_headwords(reader, words, max_readings, below):
    """Return the count and the pronunciations of each headword, in sorted order."""
    merged = {}
    for counted, number in sorted(Counter(words).items(), key=lambda item: (-item[1], item[0])):
        written, _, spelt = counted.partition(chr(SPELLING_SEPARATOR))
        key = written if reader.language.script.is_word(written) else reader.rows(written)[0].key
        best, *others = reader.pronouncer.alternatives(key, max_readings)
        if not best.symbols or (below is not None and best.confidence >= below):
            continue
        total, known = merged.get(spelt or written, (0, []))
        for reading in [best, *(other for other in others if other.confidence >= 0.05)]:
            said = reader.pronunciation(reading, key)
            if all(said.phonemes != earlier.phonemes for earlier in known):
                known.append(said)
        merged[spelt or written] = total + number, known[:max_readings]
    return [(word, *merged[word]) for word in sorted(merged)]


def reference_table(headwords, for_spreadsheet):
    def cell(text):
        text = guard_formula(text, always=for_spreadsheet)
        return '"' + text.replace('"', '""') + '"' if '"' in text else text

    for word, number, readings in sorted(headwords, key=lambda headword: -headword[1]):
        for said in readings:
            yield f"{cell(word)}\t{cell(' '.join(said.phonemes))}\t{number}\t{said.confidence:.3f}"


def reference_mfa(word, said):
    phones = " ".join(said.phonemes)
    probabilities = "1.0\t0.5\t1.0\t1.0\t" if re.match(r"(\d+\.\d+|1)\b", phones) else ""
    return f"{word}\t{probabilities}{phones}"


def reference_festival(word, said):
    def string(text):
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    def symbol(phone):
        return string(phone) if re.search(r"""[()'"`,;#\\|]|^[-.\d]|^nil$""", phone) else phone

    groups = [re.findall("[^\0- ]+", text) for text in as_marked(said).split(SYLLABLE_MARK)]
    pairs = zip(filter(None, groups), said.stress, strict=True)
    syllables = [f"(({' '.join(map(symbol, phones))}) {stress})" for phones, stress in pairs]
    return f"({string(word)} nil ({' '.join(syllables)}))"


def reference_pls(reader, word, readings):
    spell = as_stressed if reader.settings.phoneset == "ipa" else str
    phonemes = "".join(f"<phoneme>{html.escape(spell(said))}</phoneme>" for said in readings)
    return f"  <lexeme><grapheme>{html.escape(word)}</grapheme>{phonemes}</lexeme>"


@pytest.mark.parametrize("max_readings, below", [(1, None), (3, None), (1, 0.95), (10**30, 1.0)])
def test_each_format_is_as_the_reference_writes_it(reader, max_readings, below):
    text = reader.read(WordsOnly(pairs_spellings=True), SAMPLES[reader.settings.lang])
    expected = reference_headwords(reader, text.split(), max_readings, below)
    entries = [(word, said) for word, _, readings in expected for said in readings]
    assert entries or below
    find = partial(find_headwords, reader, count(text), max_readings, below)

    def lines(dictionary_format, headwords):
        return b"".join(dictionary_format.chunks(reader, headwords)).decode().splitlines()

    for for_spreadsheet in False, True:
        table = make_lexicon_table_format(for_spreadsheet=for_spreadsheet)
        rows = lines(table, find(has_confidences=True))[2:]
        assert rows == list(reference_table(expected, for_spreadsheet))
    headwords = find(has_confidences=False)
    written = {name: lines(make(reader), headwords) for name, make in DICTIONARY_FORMATS.items()}
    assert written["mfa"] == [reference_mfa(*entry) for entry in entries]
    assert written["festival"] == [reference_festival(*entry) for entry in entries]
    assert written["pls"][2:-1] == [reference_pls(reader, word, said) for word, _, said in expected]
    kaldi = b"".join(format_kaldi_files(reader, headwords)["lexicon.txt"]).decode().splitlines()
    assert kaldi[1:] == [f"{word} {' '.join(said.phonemes)}" for word, said in entries]


@settings(max_examples=40)
@given(data=st.data(), limit=st.sampled_from([1, 2, 5]))
def test_the_finder_gives_the_readings_that_python_does(reader, data, limit):
    letters = st.sampled_from([*sorted(reader.language.script.letters), "\u200d"])
    known = st.sampled_from(reader.language.script.word.findall(SAMPLES[reader.settings.lang]))
    word = data.draw(known | st.just("")) + data.draw(st.text(letters, max_size=6))
    if not reader.language.script.is_in(word):
        return
    symbols, confidences = zip(*find_readings(reader, limit, word), strict=True)
    found = make_finder(reader, limit, needs_ranking=True).readings(word)
    assert found == [
        (s, pytest.approx(c, 1e-12)) for s, c in zip(symbols, confidences, strict=True)
    ]
    [(best, _)] = make_finder(reader, 1, needs_ranking=False).readings(word)
    assert best == symbols[0]


def write_with_confidence(g2p, words, confidence, dictionary_format):
    """Return the lines of a dictionary in which any word has one reading, of this confidence."""
    reader = reader_of(g2p)
    symbols = reader.pronouncer.native.say("මම")
    finder = AlternativesFinder(
        reader.pronouncer.native, 1, 0, lambda word: [(symbols, confidence)]
    )
    limits = {"max_readings": 1, "confidence_limit": 2, "min_variant_confidence": 0}
    headwords = Headwords(count(" ".join(words)), finder, reader.transcriber.spaced, **limits)
    return b"".join(dictionary_format.chunks(reader, headwords)).decode().split()


@given(
    st.lists(
        st.builds(
            str.__add__, st.sampled_from(["", "a" * 7, "ම" * 8]), st.text("abéම😀", min_size=1)
        ),
        max_size=200,
    )
)
def test_headwords_are_sorted_as_python_sorts_them(g2p, words):
    counts = Counter(words)
    by_word = DictionaryFormat("$word\n")
    assert write_with_confidence(g2p, words, 1.0, by_word) == sorted(counts)
    by_count = by_word._replace(sorts_by_count=True)
    expected = sorted(counts, key=lambda word: (-counts[word], word))
    assert write_with_confidence(g2p, words, 1.0, by_count) == expected


@given(st.floats(0, 1) | st.integers(0, 2000).map(lambda halves: halves / 2000))
def test_a_confidence_is_rounded_as_python_rounds_it(g2p, confidence):
    written = write_with_confidence(g2p, ["a"], confidence, DictionaryFormat("$confidence"))
    assert written == [f"{confidence:.3f}"]


@given(st.lists(st.text("aම \n")), st.lists(st.text("aම \n")))
def test_counts_can_be_added_to_others(own_texts, other_texts):
    counter = WordCounter()
    counter.add_counts(count(*other_texts))
    for text in own_texts:
        counter.add(text.encode())
    assert as_dict(counter.counts()) == Counter(" ".join(own_texts + other_texts).split())


def test_counts_outlast_a_full_cache():
    text = " ".join(map(str, range(400_000))) + " " + "long" * 2000
    assert as_dict(count(text, "7 7", text)) == Counter(f"{text} 7 7 {text}".split())
