"""A user's own lexicon and abbreviations."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer

TWO_ROWS = "ගම\tɡ aː m a\nකර\tk a r ə\n"


@pytest.mark.parametrize(
    "content",
    [
        TWO_ROWS,
        TWO_ROWS.encode("utf-8-sig"),
        TWO_ROWS.replace("\n", "\r\n").encode("utf-16"),
        TWO_ROWS.replace("\n", "\r").strip(),
        TWO_ROWS.replace("\t", ","),
        TWO_ROWS.replace("\t", "; "),
        "My words\nword\tphonemes\n\n# a comment\n" + TWO_ROWS,
        TWO_ROWS.replace("ɡ", "g").replace("ː", ":").replace("\t", " \t "),
        '"ගම","ɡ aː m a"\n,\n"කර","k a r ə"\n',
    ],
)
def test_a_lexicon_as_people_save_it(write, content):
    assert Phonemizer(lexicon=write("own.txt", content)).phonemize("ගම කර") == "ɡaːma karə"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (b"\xff\tk", "byte FF"),
        ("මම\tm q".encode(), "unknown phoneme 'q'; use .* or Sinhala letters"),
        ("මම".encode(), "expected"),
    ],
)
def test_a_bad_row_is_named(write, row, message):
    with pytest.raises(G2PError, match=f"own.tsv:3: .*{message}"):
        Phonemizer(lexicon=write("own.tsv", TWO_ROWS.encode() + row))


def test_a_lexicon_wins_over_everything():
    g2p = Phonemizer(lexicon={"ක්‍රම": ["k", "a"], "CID": "s i d", "zoom": "s uː m", "තුන": "t u"})
    assert g2p.phonemize("ක්රම CID Zoom 3") == "ka sid suːm tu"
    assert g2p.pronounce("ක්‍රම").source == "lexicon"


def test_an_own_abbreviation_is_expanded(write):
    g2p = Phonemizer(abbreviations=write("own.csv", "short,long\nවි.වි.,විශ්ව විද්‍යාලය\n"))
    assert g2p.normalize("වි. වි ගියා") == "විශ්ව විද්‍යාලය ගියා"


WORDS = st.lists(st.text("කම", min_size=1, max_size=12), min_size=1, max_size=30)


@given(listed=WORDS, others=WORDS)
def test_only_the_listed_words_are_found_however_alike_they_start(listed, others):
    say = Phonemizer(lexicon=dict.fromkeys(listed, "f uː")).phonemize
    words = listed + others + [word + word[-1] for word in listed]
    assert [said == "fuː" for said in say(" ".join(words)).split()] == [w in listed for w in words]


def test_a_large_lexicon_hides_no_name_misspelling_or_exception(g2p):
    words = ["ෆ" + "".join(letters) for letters in product("කගතදනමයරලවසහපබ", repeat=4)]
    say = Phonemizer(lexicon=dict.fromkeys(words, "f uː")).phonemize
    assert set(say(" ".join(words)).split()) == {"fuː"}
    text = "රු. 5ක් සදහා කිරිම ගත් කල"
    assert say(text) == g2p.phonemize(text)


def test_the_rows_of_a_word_are_ranked_once_each_wherever_they_are(write):
    readings = [" ".join(said) for said in product("ktpmn", "ai", "ktpmn", "ai")]
    rows = [f"{word}\t{said}\n" for said in readings * 2 for word in ("කර", "Zoom", "කරල")]
    g2p = Phonemizer(lexicon=write("own.tsv", "".join(rows)))
    for word in "කර", "Zoom":
        found = g2p.alternatives(word, 1000)
        assert [" ".join(said.phonemes) for said in found] == readings
        assert g2p.alternatives(word, 2) == found[:2]
        assert [said.confidence for said in found[:2]] == [0.5, 0.25]


def test_a_lexicon_that_fills_a_dense_trie_is_found_whole():
    starts = ["".join(letters) for letters in product("කගතදනමයරලව", repeat=3)]
    words = [start + "ස" * 600 for start in starts]
    say = Phonemizer(lexicon=dict.fromkeys(words, "f uː")).phonemize
    assert set(say(" ".join(words)).split()) == {"fuː"}
    assert "fuː" not in say(" ".join(word[:-1] for word in words)).split()


@pytest.mark.parametrize("row", ["කර\t" + "k " * 5000, "ක " * 5000 + "\tk", "කර\t" + "q" * 5000])
def test_a_long_row_gets_a_short_error(write, row):
    path = write("own.tsv", TWO_ROWS + row)
    with pytest.raises(G2PError, match=r"own\.tsv:3: .{,150}$"):
        Phonemizer(lexicon=path)
