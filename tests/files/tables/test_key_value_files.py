"""The rows of a two-column table are read as they were meant, whatever wrote the file."""

import pytest

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.files.decoding import LINE_SEPARATORS, SPLIT_SIZE
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, guard_formula
from sinhala_g2p.files.tables.key_value_files import read_table
from sinhala_g2p.learning.wordlists import read_counts

ROWS = "ගම\tɡ aː m a\nකර\tk a r ə\n"


def cells_of(path):
    return list(read_table(str(path), FileLoader(), lambda row: (row.key, row.value)))


@pytest.mark.parametrize(
    "text",
    [
        'ගම\tɡ aː m a\t"a note\nof two lines"\nකර\tk a r ə\t\n',
        'ගම,ɡ aː m a,"a stray quote\nකර,k a r ə,"a note"\n',
    ],
)
def test_quotes_in_a_column_of_notes_hide_no_entry(write, text):
    assert Phonemizer(lexicon=write("own.txt", text)).phonemize("ගම කර") == "ɡaːma karə"


def test_an_empty_first_cell_moves_no_column_of_a_row_with_quotes(write):
    text = 'topic\tword\tIPA\tnote\nplace\tගම\tɡ aː m a\t\n\tකර\tk a r ə\t"a, b"\n'
    assert cells_of(write("own.tsv", text)) == [("ගම", "ɡ aː m a"), ("කර", "k a r ə")]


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


@pytest.mark.parametrize("always", [False, True])
@pytest.mark.parametrize("cell", ["=SUM(1)", "@", "-a", "+ b", "'=a", "'s", "'"])
def test_a_guarded_cell_is_read_back(write, cell, always):
    guarded = guard_formula(cell, always=always)
    text = f"{BYTE_ORDER_MARK if always else ''}a\t{guarded}\n{guarded}\tb\n"
    assert cells_of(write("own.tsv", text)) == [("a", cell), (cell, "b")]


def test_an_apostrophe_that_we_would_not_write_is_text(write):
    assert cells_of(write("own.tsv", "'s\t'\nə\t'@\n")) == [("'s", "'"), ("ə", "'@")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize("rows", [[("ə", "@"), ("əː", "'@")], [("@", "ə"), ("'@", "əː")]])
def test_a_byte_order_mark_alone_does_not_make_an_apostrophe_a_guard(
    write, encoding, delimiter, rows
):
    text = BYTE_ORDER_MARK + "".join(delimiter.join(row) + "\n" for row in rows)
    assert cells_of(write("own.txt", text.encode(encoding))) == rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
@pytest.mark.parametrize("delimiter", "\t,")
def test_a_guarded_file_can_be_saved_again_by_a_spreadsheet(write, encoding, delimiter):
    text = f"{BYTE_ORDER_MARK}a{delimiter}a\r\nə{delimiter}'@\r\n"
    assert cells_of(write("own.txt", text.encode(encoding))) == [("a", "a"), ("ə", "@")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_the_rows_of_a_large_file_have_the_right_line_numbers(write, encoding, end):
    rows = [(f"ගම{number}", "ɡ a") for number in range(SPLIT_SIZE // 8)]
    text = "".join(f'{word},{phonemes},"a note{end}of two lines"{end}' for word, phonemes in rows)
    path = str(write("own.csv", text.encode(encoding)))
    found = list(read_table(path, FileLoader(), lambda row: row))
    assert found == [(f"{path}:{2 * index + 1}", *row) for index, row in enumerate(rows)]


def test_the_error_for_a_bad_byte_names_its_line(write):
    path = write("own.tsv", ROWS.replace("\n", "\r\n").encode() * 5000 + b"\xff")
    with pytest.raises(G2PError, match=r"own\.tsv:10001: byte FF"):
        Phonemizer(lexicon=path)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("declaration", ["sep=;", '"sep=;"'])
def test_a_declaration_of_the_delimiter_is_no_row(write, declaration):
    path = write("own.csv", f"{declaration}\nගම;ɡ aː m a\nකර;k a r ə\n")
    assert cells_of(path) == [("ගම", "ɡ aː m a"), ("කර", "k a r ə")]
    assert list(read_counts(str(path), FileLoader())) == ["ගම", "කර"]
