"""The header and the titles of a table are skipped, and no entry is taken for one."""

import pytest

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.headers import find_header
from sinhala_g2p.learning.training_lexicon import read_entries
from sinhala_g2p.learning.wordlists import count_words, read_counts
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.text.reader import restore

ROWS = "ගම\tɡ aː m a\nකර\tk a r ə\n"


HEADERS = ["grapheme\tphoneme", "Word\tIPA", "orth\tpron\tnote", "වචනය\tඋච්චාරණය", "Sinhala\tPhones"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize("delimiter", "\t,;|")
def test_every_reader_finds_the_same_header(write, header, delimiter):
    path = str(write("own.txt", f"{header}\n{ROWS}".replace("\t", delimiter)))
    assert Phonemizer(lexicon=path).phonemize("ගම කර") == "ɡaːma karə"
    assert [entry.spelling for entry in read_entries([path], FileLoader())] == ["ගම", "කර"]
    assert list(read_counts(path, FileLoader())) == ["ගම", "කර"]


def test_a_header_in_any_language_is_not_learned(write):
    with pytest.warns(UserWarning, match="left out the first row, 'parola'"):
        entries = list(
            read_entries([str(write("it.tsv", "parola\tdizione\nre\tr e\n"))], FileLoader())
        )
    assert [entry.spelling for entry in entries] == ["re"]


def test_a_header_word_can_have_an_entry(write):
    path = str(write("en.tsv", "word\tW ER1 D\nphone\tF OW1 N\nword\tphonemes\na\tAH0\n"))
    assert [entry.spelling for entry in read_entries([path], FileLoader())] == [
        "word",
        "phone",
        "a",
    ]
    assert Phonemizer(abbreviations=write("own.tsv", "ව.\tවචනය\n")).normalize("ව.") == "වචනය"


@pytest.mark.parametrize(
    "row",
    [
        "මම m a m ə",
        "මම",
        "මම mamə",
        "වචනය\tw a q ə",
        "වචනය\twaqanaya",
        "word\tw q d",
        "zoom s uː m",
    ],
)
def test_a_bad_first_entry_is_an_error_and_not_a_header(write, row):
    with pytest.raises(G2PError, match=r"own\.tsv:1: "):
        Phonemizer(lexicon=write("own.tsv", f"{row}\n{ROWS}"))


def test_a_saved_lexicon_whose_first_row_was_dropped_still_opens(write):
    path = str(write("own.tsv", ROWS))
    state = reader_of(Phonemizer(lexicon=path)).state()
    state["files"] = {path: f"මම m a m ə\n{ROWS}".encode()}
    reader = restore(state)
    assert reader.read(reader.phonemes, "ගම") == "ɡaːma"


def test_an_ambiguous_title_draws_a_warning(write):
    with pytest.warns(UserWarning, match="took 'Facebook' for a title"):
        Phonemizer(lexicon=write("own.tsv", f"Facebook\n{ROWS}"))


def test_an_abbreviation_of_a_header_word_is_an_entry(write):
    g2p = Phonemizer(abbreviations=write("own.tsv", "ශබ්ද.\tශබ්දකෝෂය\n"))
    assert g2p.normalize("ශබ්ද. ගම") == "ශබ්දකෝෂය ගම"


def test_a_header_says_where_the_words_are(write):
    text = "id,IPA,word\n1,ɡ aː m a,ගම\n2,k a r ə,කර\n"
    assert Phonemizer(lexicon=write("own.csv", text)).phonemize("ගම කර") == "ɡaːma karə"


def test_text_that_starts_like_a_header_is_read_whole(write):
    path = str(write("text.txt", "මේ වචන, කර\nඔහු ආවා\nඅපි ගියා\n"))
    assert sum(read_counts(path, FileLoader()).values()) == 7


@pytest.mark.parametrize("top", ["parola\tvolte", "parola\t9\nword\tcount", "parola\nword\tcount"])
def test_an_ambiguous_header_of_a_word_list_draws_a_warning(top):
    with pytest.warns(UserWarning, match="took the row of 'parola' for a title or header"):
        assert count_words(f"{top}\ndi\t3\nche\t2\n", "words") == {"di": 3, "che": 2}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("header", ["word\t#", "වදන\tවාර", "சொல்\tஎண்ணிக்கை", "Sinhala\tFrequency"])
def test_a_known_header_draws_no_warning(header):
    assert count_words(f"{header}\nගම\t3\nමල\t2\n", "words") == {"ගම": 3, "මල": 2}


@pytest.mark.parametrize(("title_count", "header"), [(0, 0), (5, 5), (6, None)])
def test_a_named_column_is_sought_in_the_first_six_rows(title_count, header):
    rows = [["A title"]] * title_count + [["id", ' "Text" '], ["1", "text"]]
    assert find_header(rows, column_name="text").header == header


def test_a_header_below_a_bad_row_is_still_skipped(write):
    path = str(write("own.tsv", f"මම\nවචනය\tඋච්චාරණය\n{ROWS}"))
    files = FileLoader(lenient=True)
    assert [entry.spelling for entry in read_entries([path], files)] == ["ගම", "කර"]
    assert [str(error).partition(": ")[0] for error in files.problems] == [f"{path}:1"]
