"""Tests that no cell of ours makes a spreadsheet run a formula."""

import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p.files.spreadsheet import guard_formula, remove_guard

MARK = "\ufeff"
CALLS = [
    '=HYPERLINK("http://example.com","a")',
    "@SUM(A1)",
    "=cmd|' /C calc'!A0",
    "-2+3+cmd|' /C calc'!A0",
    "+_xlfn.WEBSERVICE(A1)",
    "= hyperlink (A1)",
    "-1+SUM (A1)",
    "\t\r =SUM(1)",
    "＝ＳＵＭ（1）",
    "='file:///a.ods'#Sheet1.A1",
]
HARMLESS = ["- hello", "-5", "@name", "- hello (world)", "+94 (0) 11", "=5", "- මම(ද)", "-"]


def read(table, delimiter="\t"):
    return list(csv.reader(io.StringIO(table.removeprefix(MARK)), delimiter=delimiter))


@pytest.mark.parametrize("cell", CALLS)
def test_a_call_is_always_guarded(cell):
    assert guard_formula(cell, always=False) == guard_formula(cell, always=True) == f"'{cell}"


@pytest.mark.parametrize("cell", HARMLESS)
def test_any_other_formula_is_guarded_only_on_request(cell):
    assert guard_formula(cell, always=False) == cell
    assert guard_formula(cell, always=True) == f"'{cell}"


@pytest.mark.parametrize("cell", ["", "'", "'මම'", "a=SUM(1)"])
def test_text_is_left_alone(cell):
    assert guard_formula(cell, always=True) == remove_guard(cell) == cell


@given(st.text("'=-＠ \tA(|!"), st.booleans())
def test_removing_the_guard_gives_the_cell_back(cell, always):
    assert remove_guard(guard_formula(cell, always=always)) == cell


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("flags", [[], ["--spreadsheet"]])
def test_only_our_cells_are_guarded_and_they_read_back(cli, delimiter, flags):
    table = "text,n\n@foo(x),=A1\n- මම,-1\n".replace(",", delimiter)
    out = cli("phonemize", "--column", "text", "--into", "ipa", *flags, text=table)
    assert out.startswith(MARK) == bool(flags)
    assert read(out, delimiter) == [
        ["text", "n", "ipa"],
        ["@foo(x)", "=A1", "'-foo(eks)"],
        ["- මම", "-1", "'- mamə" if flags else "- mamə"],
    ]
    again = "phonemize", "--format", "jsonl", "--column", "ipa"
    assert cli(*again, text=out) == cli(*again, text=out.replace("'", ""))


def test_quotes_and_tabs_that_are_text_hide_no_formula(cli):
    command = "convert", "--from", "drawn", "--column", "text"
    table = 'id\ttext\n1\t"=foo(x)"\n2\ta\t=foo(x)\n'
    out = cli(*command, text=table)
    assert read(out)[1:] == [["1", "'=foo(x)"], ["2", "a", "'=foo(x)"]]
    assert cli(*command, text=out) == out


def test_a_new_column_name_is_guarded_and_found_again(cli):
    out = cli("phonemize", "--column", "t", "--into", "@ipa", "--spreadsheet", text="t\nමම\n")
    assert out == f"{MARK}t,'@ipa\nමම,mamə\n"
    assert cli("normalize", "--column", "@ipa", text=out) == out.removeprefix(MARK)


@pytest.mark.parametrize("symbol", ["@", "=f(", '="'])
@pytest.mark.parametrize("always", [False, True])
def test_the_extension_guards_each_cell_of_tsv(cli, write, symbol, always):
    phoneset = write("own.tsv", f"m\t{symbol}\n")
    command = "phonemize", "--format", "tsv", "--phoneset", phoneset
    text = "මම - මම මම, ＠ =foo(x) 3 ' @name\n"
    flags = ["--spreadsheet"] if always else []
    rows = read(cli(*command, *flags, text=text))
    assert {guard_formula(f"{symbol} a {symbol} ə", always=always)} == {
        row[6] for row in rows if row[3] == "මම"
    }
    for cell in (cell for row in rows for cell in row):
        assert cell == guard_formula(remove_guard(cell), always=always)


@pytest.mark.parametrize("options", [["--column", "t"], ["--format", "tsv"]])
def test_each_output_has_one_byte_order_mark(cli, write, tmp_path, options):
    for name in "a", "b":
        write(f"in/{name}.csv", f"{MARK}t\n" + "මම\n" * 50_000)
    for output in "all.gz", "out/":
        cli("phonemize", "in", *options, "--spreadsheet", "-j", 2, "-o", output)
    outputs = [path.read_bytes() for path in tmp_path.glob("out/[ab].*")]
    outputs.append(gzip.decompress((tmp_path / "all.gz").read_bytes()))
    assert [output.decode().rfind(MARK) for output in outputs] == [0, 0, 0]


def test_piper_guards_its_phonemes_but_not_the_file_name(cli):
    out = cli("phonemize", "--format", "piper", "--spreadsheet", text="-a.wav|- මම\n")
    assert out == f"{MARK}-a.wav|'- mamə\n"


def test_dictionary_and_inventory_are_guarded_on_request(cli, write):
    options = "--phoneset", write("own.tsv", "m\t@\n")
    assert read(cli("dictionary", *options, text="මම"))[2][:2] == ["මම", "@ a @ ə"]
    assert ["m", "@"] in read(cli("inventory", *options))
    dictionary = cli("dictionary", *options, "--spreadsheet", text="මම")
    assert (dictionary[0], read(dictionary)[2][:2]) == (MARK, ["මම", "'@ a @ ə"])
    inventory = cli("inventory", *options, "--spreadsheet")
    assert inventory[0] == MARK
    assert ["m", "'@"] in read(inventory)


def test_the_errors_of_an_evaluation_are_guarded(cli, write):
    lexicon = write("own.tsv", "මම\tm a m ə\n-කර\tk u\n")
    out = cli("evaluate", lexicon, "--errors", "--spreadsheet")
    assert (out[0], [row[0] for row in read(out)]) == (MARK, ["word", "'-කර"])


@pytest.mark.parametrize(
    "command",
    [
        "phonemize",
        "normalize --field t",
        "phonemize --column 1 --format jsonl",
        "dictionary --column 1 --format mfa",
        "inventory --format piper",
        "evaluate own.tsv",
    ],
)
def test_an_output_that_is_no_table_is_refused(cli, command):
    assert "--spreadsheet goes with" in cli.fails(*command.split(), "--spreadsheet")
