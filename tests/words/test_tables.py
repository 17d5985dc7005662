"""The headers and delimiters of lists of words."""

import pytest

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.learning.examples import read_entries
from sinhala_g2p.learning.wordlists import read_counts
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.text.reader import restore
from sinhala_g2p.words.files import Files

ROWS = "ගම\tɡ aː m a\nකර\tk a r ə\n"
HEADERS = ["grapheme\tphoneme", "Word\tIPA", "orth\tpron\tnote", "වචනය\tඋච්චාරණය", "Sinhala\tPhones"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize("delimiter", "\t,;|")
def test_every_reader_finds_the_same_header(write, header, delimiter):
    path = str(write("own.txt", f"{header}\n{ROWS}".replace("\t", delimiter)))
    assert Phonemizer(lexicon=path).phonemize("ගම කර") == "ɡaːma karə"
    assert [entry.spelling for entry in read_entries([path], Files())] == ["ගම", "කර"]
    assert list(read_counts(path, Files())) == ["ගම", "කර"]


def test_a_header_in_any_language_is_not_learned(write):
    with pytest.warns(UserWarning, match="left out the first row, 'parola'"):
        entries = read_entries([str(write("it.tsv", "parola\tdizione\nre\tr e\n"))], Files())
    assert [entry.spelling for entry in entries] == ["re"]


def test_a_heading_can_be_a_word(write):
    path = str(write("en.tsv", "word\tW ER1 D\nphone\tF OW1 N\nword\tphonemes\na\tAH0\n"))
    assert [entry.spelling for entry in read_entries([path], Files())] == ["word", "phone", "a"]
    assert Phonemizer(abbreviations=write("own.tsv", "ව.\tවචනය\n")).normalize("ව.") == "වචනය"


@pytest.mark.parametrize(
    "row",
    [
        "මම m a m ə",
        "මම",
        "මම mamə",
        "වචනය\tw a q ə",
        "වචනය\twacanaya",
        "word\tw q d",
        "zoom s uː m",
    ],
)
def test_a_fault_in_the_first_row_is_no_heading(write, row):
    with pytest.raises(G2PError, match=r"own\.tsv:1: "):
        Phonemizer(lexicon=write("own.tsv", f"{row}\n{ROWS}"))


def test_a_saved_lexicon_whose_first_row_was_dropped_still_opens(write):
    path = str(write("own.tsv", ROWS))
    state = reader_of(Phonemizer(lexicon=path)).state()
    state["files"] = {path: f"මම m a m ə\n{ROWS}".encode()}
    reader = restore(state)
    assert reader.read(reader.phonemes, "ගම") == "ɡaːma"


def test_a_doubtful_title_is_named(write):
    with pytest.warns(UserWarning, match="took 'Facebook' for a title"):
        Phonemizer(lexicon=write("own.tsv", f"Facebook\n{ROWS}"))


@pytest.mark.parametrize(
    "text",
    [
        'ගම\tɡ aː m a\t"a note\nof two lines"\nකර\tk a r ə\t\n',
        'ගම,ɡ aː m a,"a stray quote\nකර,k a r ə,"a note"\n',
    ],
)
def test_quotes_in_a_column_of_notes(write, text):
    assert Phonemizer(lexicon=write("own.txt", text)).phonemize("ගම කර") == "ɡaːma karə"


@pytest.mark.parametrize(
    "text",
    [
        "කර,10,verb\nගම,3,noun\n",
        "කර; verb; 10\nගම; noun; 3\n",
        "rank,word,freq\n1,කර,10\n2,ගම,3\n",
        "1\tකර\t10\n2\tගම\t3\n",
        '"word"\t"n"\n"1"\t"කර"\t10\n"2"\t"ගම"\t3\n',
        "Counted in 2020, by us\nවදන,වාර\nකර,10\nගම,3\n",
        "word\tcount\nකර\t10\nගම\t3\nTotal\t13\n",
        "Details\tValues\nword\tcount\nකර\t10\nගම\t3\n",
        "     10 කර\n      3 ගම\n",
        "කර\t10.0\nගම\t3.0\n",
        "වදන;වාර\nකර;10,00\nගම;3,00\nඑකතුව;13,00\n",
        "කර,1.000000e+01\nගම,3E0\n",
        "word count\nකර 10\nගම 3\n",
        "කර,ගම,ගම\n" + "කර, කර ගම.\n" + "කර " * 7,
    ],
)
def test_a_list_of_words_with_counts(write, text):
    assert read_counts(str(write("words.txt", text)), Files()) == {"කර": 10, "ගම": 3}


@pytest.mark.parametrize("count", ["123,456", "1,23,456", "123 456", "123\xa0456", "1.23456E+05"])
def test_a_large_count_as_a_spreadsheet_writes_it(write, count):
    path = str(write("words.csv", f'කර,"{count}"\nගම,3\n'))
    assert read_counts(path, Files()) == {"කර": 123456, "ගම": 3}


@pytest.mark.parametrize("count", ["n/a", "0.25", "1.234", "#REF!"])
def test_a_count_that_cannot_be_read_draws_a_warning(write, count):
    path = str(write("words.tsv", f"කර\t10\nගම\t{count}\nමල\t3\n"))
    with pytest.warns(UserWarning, match=f"words.tsv: .*not a whole number, such as '{count}'"):
        assert read_counts(path, Files()) == {"කර": 10, "ගම": 1, "මල": 3}


def test_total_can_be_a_word(write):
    path = str(write("words.txt", "the\t10\nof\t3\ntotal\t2\n"))
    assert read_counts(path, Files())["total"] == 2


def test_a_total_with_no_count_is_a_word(write):
    path = str(write("words.txt", "word\tcount\nthe\t1\nof\t0\ntotal\t\n"))
    assert read_counts(path, Files())["total"] == 1


def test_text_that_starts_like_a_header_is_read_whole(write):
    path = str(write("text.txt", "මේ වචන, කර\nඔහු ආවා\nඅපි ගියා\n"))
    assert sum(read_counts(path, Files()).values()) == 7


def test_a_header_says_where_the_words_are(write):
    text = "id,IPA,word\n1,ɡ aː m a,ගම\n2,k a r ə,කර\n"
    assert Phonemizer(lexicon=write("own.csv", text)).phonemize("ගම කර") == "ɡaːma karə"
