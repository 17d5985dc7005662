"""The headers and delimiters of lists of words."""

import pytest

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.files.loading import BLOCK, FileLoader, split_lines, stream_lines
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, guard_formula
from sinhala_g2p.files.tablefiles import read_table
from sinhala_g2p.learning.examples import read_entries
from sinhala_g2p.learning.wordlists import count_words, read_counts
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.server.store import Store
from sinhala_g2p.text.reader import restore
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.script import LINE_SEPARATORS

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


def test_a_heading_can_be_a_word(write):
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
    assert read_counts(str(write("words.txt", text)), FileLoader()) == {"කර": 10, "ගම": 3}


@pytest.mark.parametrize("count", ["123,456", "1,23,456", "123 456", "123\xa0456", "1.23456E+05"])
def test_a_large_count_as_a_spreadsheet_writes_it(write, count):
    path = str(write("words.csv", f'කර,"{count}"\nගම,3\n'))
    assert read_counts(path, FileLoader()) == {"කර": 123456, "ගම": 3}


@pytest.mark.parametrize("count", ["n/a", "0.25", "1.234", "#REF!"])
def test_a_count_that_cannot_be_read_draws_a_warning(write, count):
    path = str(write("words.tsv", f"කර\t10\nගම\t{count}\nමල\t3\n"))
    with pytest.warns(UserWarning, match=f"words.tsv: .*not a whole number, such as '{count}'"):
        assert read_counts(path, FileLoader()) == {"කර": 10, "ගම": 1, "මල": 3}


def test_total_can_be_a_word(write):
    path = str(write("words.txt", "the\t10\nof\t3\ntotal\t2\n"))
    assert read_counts(path, FileLoader())["total"] == 2


def test_a_total_with_no_count_is_a_word(write):
    path = str(write("words.txt", "word\tcount\nthe\t1\nof\t0\ntotal\t\n"))
    assert read_counts(path, FileLoader())["total"] == 1


def test_text_that_starts_like_a_header_is_read_whole(write):
    path = str(write("text.txt", "මේ වචන, කර\nඔහු ආවා\nඅපි ගියා\n"))
    assert sum(read_counts(path, FileLoader()).values()) == 7


def test_a_header_says_where_the_words_are(write):
    text = "id,IPA,word\n1,ɡ aː m a,ගම\n2,k a r ə,කර\n"
    assert Phonemizer(lexicon=write("own.csv", text)).phonemize("ගම කර") == "ɡaːma karə"


UNREADABLE = ["n/a", "-", "?", "NA", "", "12.5", "1k", "<5", "#N/A", "null", "නැත", "இல்லை", "½"]


@pytest.mark.filterwarnings("ignore:.*not a whole number")
@pytest.mark.parametrize("delimiter", ["\t", ",", ";", "|", " ", " \t "])
@pytest.mark.parametrize("first", ["කර", "casa", "வீடு", "text", "ශබ්දය"])
@pytest.mark.parametrize("below", [{"ගම": 3, "මල": 2}, {"the": 9, "of": 7, "to": 5}])
def test_a_first_word_with_no_count_is_kept(delimiter, first, below):
    for count in UNREADABLE:
        text = "".join(f"{w}{delimiter}{n}\n" for w, n in ({first: count} | below).items())
        assert count_words(text, "words") == {first: 1} | below, count


@pytest.mark.filterwarnings("ignore:.*not a whole number")
@pytest.mark.parametrize("delimiter", "\t,; ")
@pytest.mark.parametrize("count", UNREADABLE)
def test_a_first_word_after_no_count_is_kept(delimiter, count):
    text = f"{count}\tකර\n3\tගම\n2\tමල\n".replace("\t", delimiter)
    assert list(count_words(text, "words")) == ["කර", "ගම", "මල"]


@pytest.mark.filterwarnings("ignore:.*not a whole number")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("කර\tn/a\nගම\t3\n", {"කර": 1, "ගම": 3}),
        ("කර n/a\nගම 3\n", {"කර": 1, "ගම": 3}),
        ("word\tn/a\nof\t3\nto\t2\n", {"word": 1, "of": 3, "to": 2}),
        ("කර\tmany\nගම\t3\nමල\t2\n", {"කර": 1, "ගම": 3, "මල": 2}),
        ("කර\t\nගම\tn/a\nමල\t2\nපොත\t4\n", {"කර": 1, "ගම": 1, "මල": 2, "පොත": 4}),
        ("word\tcount\nකර\tn/a\nගම\t3\n", {"කර": 1, "ගම": 3}),
        ("term\tnoun\nrun\tverb\ncat\tnoun\n", {"term": 1, "run": 1, "cat": 1}),
        ("\tකර\tverb\n2\tගම\tnoun\n3\tමල\tnoun\n", {"කර": 1, "ගම": 1, "මල": 1}),
    ],
)
def test_a_first_row_like_those_below_is_an_entry(text, expected):
    assert count_words(text, "words") == expected


@pytest.mark.parametrize("top", ["parola\tvolte", "parola\t9\nword\tcount", "parola\nword\tcount"])
def test_a_row_that_may_not_be_a_header_is_named(top):
    with pytest.warns(UserWarning, match="took the row of 'parola' for a title or header"):
        assert count_words(f"{top}\ndi\t3\nche\t2\n", "words") == {"di": 3, "che": 2}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("header", ["word\t#", "වදන\tවාර", "சொல்\tஎண்ணிக்கை", "Sinhala\tFrequency"])
def test_a_known_header_draws_no_warning(header):
    assert count_words(f"{header}\nගම\t3\nමල\t2\n", "words") == {"ගම": 3, "මල": 2}


def test_an_abbreviation_of_a_heading_is_no_header(write):
    g2p = Phonemizer(abbreviations=write("own.tsv", "ශබ්ද.\tශබ්දකෝෂය\n"))
    assert g2p.normalize("ශබ්ද. ගම") == "ශබ්දකෝෂය ගම"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("space", LINE_SEPARATORS)
def test_a_line_separator_is_a_space(write, space):
    def path(text):
        return str(write("own.txt", text.replace("_", space)))

    lexicon = '# a_comment\n_"ගම",_"ɡ_aː_m_a"_\n,_,\nකර_,k a_r ə\n'
    assert Phonemizer(lexicon=path(lexicon)).phonemize("ගම කර") == "ɡaːma karə"
    assert Phonemizer(lexicon=path("ගම_|_ɡ aː\nකර_|k a\n")).phonemize("ගම කර") == "ɡaː ka"
    assert Phonemizer(abbreviations=path("ග._ම.\tගම_මල\n")).normalize("ග.ම.") == "ගම මල"
    assert read_counts(path("# a_b\nකර_10\nගම_3\n"), FileLoader()) == {"කර": 10, "ගම": 3}
    with pytest.raises(G2PError, match=r"own\.txt:2: unknown phoneme"):
        Phonemizer(lexicon=path("ගම\tɡ_a\nකර\tq\n"))
    with pytest.raises(G2PError, match="version 2 needs"):
        Phonemizer(lexicon=path(f"# version_2\n{ROWS}"))


def cells_of(path):
    return list(read_table(str(path), FileLoader(), lambda row: (row.key, row.value)))


@pytest.mark.parametrize("always", [False, True])
@pytest.mark.parametrize("cell", ["=SUM(1)", "@", "-a", "+ b", "'=a", "'s", "'"])
def test_a_guarded_cell_is_read_back(write, cell, always):
    guarded = guard_formula(cell, always=always)
    text = f"{BYTE_ORDER_MARK if always else ''}a\t{guarded}\n{guarded}\tb\n"
    assert cells_of(write("own.tsv", text)) == [("a", cell), (cell, "b")]


def test_an_apostrophe_that_we_would_not_write_is_text(write):
    assert cells_of(write("own.tsv", "'s\t'\nə\t'@\n")) == [("'s", "'"), ("ə", "'@")]


def test_a_byte_order_mark_alone_does_not_make_an_apostrophe_a_guard(write):
    path = write("own.tsv", f"{BYTE_ORDER_MARK}ə\t@\nəː\t'@\n")
    assert cells_of(path) == [("ə", "@"), ("əː", "'@")]


def test_a_guarded_word_list_has_the_same_words(write):
    path = write("own.tsv", f"{BYTE_ORDER_MARK}word\tphonemes\tcount\n'=a\t'@ k\t2\nb\tb\t3\n")
    assert read_counts(str(path), FileLoader()) == {"=a": 2, "b": 3}


def test_the_review_store_guards_its_cells(tmp_path):
    path, parse = tmp_path / "reviewed.tsv", entry_parser(None, None)
    store = Store(str(path), parse)
    store.skip("@now()")
    store.accept("=sum(a)", ["=f(x) a"])
    assert path.read_text().endswith("\t'@now()\n'=sum(a)\t'=f(x) a\treviewed\n")
    store = Store(str(path), parse)
    assert (store.entries, store.skipped) == ([("=sum(a)", ("=f(x)", "a"))], ["@now()"])
    assert [store.undo(), store.undo()] == ["=sum(a)", "@now()"]


def test_the_review_store_keeps_the_guards_of_a_spreadsheet(write):
    path, parse = str(write("own.tsv", f"{BYTE_ORDER_MARK}a\t'@ k\n")), entry_parser(None, None)
    Store(path, parse).accept("b", ["@"])
    assert Store(path, parse).entries == [("a", ("@", "k")), ("b", ("@",))]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_rows_and_their_numbers_hold_across_blocks(write, encoding, end):
    rows = [(f"ගම{number}", "ɡ a") for number in range(BLOCK // 8)]
    text = "".join(f'{word},{said},"a note{end}of two lines"{end}' for word, said in rows)
    path = str(write("own.csv", text.encode(encoding)))
    found = list(read_table(path, FileLoader(), lambda row: row))
    assert found == [(f"{path}:{2 * index + 1}", *row) for index, row in enumerate(rows)]
    assert list(stream_lines(text)) == split_lines(text)


def test_a_bad_byte_far_down_is_named(write):
    path = write("own.tsv", ROWS.replace("\n", "\r\n").encode() * 5000 + b"\xff")
    with pytest.raises(G2PError, match=r"own\.tsv:10001: byte FF"):
        Phonemizer(lexicon=path)


def test_a_line_longer_than_a_block_is_counted_whole():
    assert count_words("කර ගම, මල " * BLOCK, "words") == dict.fromkeys(["කර", "ගම", "මල"], BLOCK)
