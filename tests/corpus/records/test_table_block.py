"""Tests that the extension reads and writes a table's rows as the reference in Python does."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sinhala_g2p.corpus.blocks import Block, TableLayout
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.records.columns import Columns
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.files.tables.dialect import Dialect
from sinhala_g2p.formats.conllu import Conllu
from sinhala_g2p.formats.jsonl import JsonLines
from sinhala_g2p.formats.lines import ConvertedText, Normalized, Phonemes, Words
from sinhala_g2p.formats.ssml import Ssml
from sinhala_g2p.formats.tsv import Tsv
from sinhala_g2p.phonemizer import reader_of

DELIMITERS = "\t|,;"
WORDS = ["මම", " 3", ". ", " ", "\u3000", "ෙපාත ", "Y%S ,xldfõ "]
SYNTAX = [*DELIMITERS, '"', '"', '""', '\\"', "\\", "\n", "\r\n"]
FORMULAS = ["=", "-", "＠", "'", "'=", "=A(1)", "=A（", "=a|b!", "=[a]b#"]
TEXTS = st.lists(st.sampled_from(WORDS + SYNTAX + FORMULAS), max_size=5).map("".join)
# The ways to write a cell: as it is, as CSV does, as R does, and with text after its quotes.
CELLS = st.one_of(
    st.sampled_from(["", '""', *WORDS]),
    TEXTS,
    TEXTS.map(lambda text: '"' + text.replace('"', '""') + '"'),
    TEXTS.map(lambda text: '"' + text.replace('"', '\\"') + '"'),
    TEXTS.map(lambda text: f'"මම"{text}'),
)
BAD_BYTES = [b"\xff", b"\xed\xa0\x80", b"\xe0", b"\xb6\xb8", "\ufeff".encode()]


@st.composite
def layouts(draw):
    delimiter = draw(st.sampled_from(DELIMITERS))
    width = draw(st.integers(1, 3))
    dialect = Dialect(delimiter, width, is_quoted=delimiter in "\t|" and draw(st.booleans()))
    any_column = st.integers(0, width - 1)
    return Columns(dialect, draw(any_column), into=draw(st.none() | any_column))


@st.composite
def tables(draw):
    """Draw a layout, and rows of which some are short, long, blank or malformed."""
    columns = draw(layouts())
    width = columns.dialect.width
    full_rows = st.lists(CELLS, min_size=width, max_size=width)
    rows = draw(st.lists(full_rows | st.lists(CELLS, max_size=width + 2), min_size=1, max_size=4))
    return columns, "".join(columns.dialect.delimiter.join(row) + "\n" for row in rows).encode()


def run_both_paths(g2p, format, columns, data, source=None):
    """Return the results of the fast path, which may be None, and of the slow path."""
    job = Job(reader_of(g2p), format, TextSelector(column="1", source=source), keep_going=True)
    block = Block("in", 7, data.count(b"\n"), data, TableLayout(columns), line_offset=100)
    return job.run_whole_block(block), job.run_each_record(block)


@given(tables(), st.sampled_from([Phonemes, Normalized, Words]), st.booleans())
@settings(max_examples=1500)
def test_the_extension_replaces_a_cell_as_python_does(g2p, table, format_class, for_spreadsheet):
    format = format_class()
    format.for_spreadsheet = for_spreadsheet
    fast, slow = run_both_paths(g2p, format, *table)
    assert fast is None or fast == slow


@pytest.mark.parametrize("format", [JsonLines(), Tsv(), Conllu(), Ssml()])
@given(tables())
def test_other_formats_get_the_same_texts_and_line_numbers(g2p, format, table):
    fast, slow = run_both_paths(g2p, format, *table)
    assert fast is None or fast == slow


@given(tables(), st.sampled_from(["drawn", "fm-abhaya"]))
def test_a_column_is_converted_as_in_python(g2p, table, source):
    fast, slow = run_both_paths(g2p, ConvertedText(), *table, source)
    assert fast is None or fast == slow


@given(tables(), st.data(), st.sampled_from(BAD_BYTES))
def test_the_extension_accepts_no_bytes_that_python_refuses(g2p, table, data, added):
    columns, rows = table
    position = data.draw(st.integers(0, len(rows) - 1))
    fast, slow = run_both_paths(g2p, Phonemes(), columns, rows[:position] + added + rows[position:])
    assert fast is None or fast == slow


@given(tables(), st.integers(1, 20), st.booleans())
@settings(max_examples=1000)
def test_the_extension_cuts_blocks_where_python_does(table, size, is_whole):
    columns, data = table
    data += b'"\n'  # Data with no quote is never cut.
    fast = columns.block_ends(data, size, is_whole=is_whole)
    slow = columns.block_ends_row_by_row(data, 2 * size, is_whole=is_whole)
    assert list(fast) == list(slow)


@pytest.mark.parametrize(
    ("rows", "format", "source"),
    [
        (b'"\xe0"\xb6\xb8\n', Phonemes(), None),
        (b"'=\xff\n", Phonemes(), None),
        (b"\xe0\n\xb6\xb8\n", Phonemes(), None),
        (b"\xe0\n\xb6\xb8\n", ConvertedText(), "drawn"),
    ],
)
def test_taking_out_the_texts_hides_no_bad_byte(g2p, rows, format, source):
    fast, slow = run_both_paths(g2p, format, Columns(Dialect(",", 1), 0, into=0), rows, source)
    assert fast is None
    assert slow.errors


@pytest.mark.parametrize("call", ["A(", "a|b!", "'a'#", "[a]b!", "A（", "a｜b!", "＇a#", "］b!"])
def test_every_kind_of_call_is_guarded(g2p, call):
    columns = Columns(Dialect(",", 2), 1, into=1)
    fast, _ = run_both_paths(g2p, ConvertedText(), columns, f"a,={call}\n".encode(), "drawn")
    assert fast.output.decode() == f"a,'={call}\n"


@pytest.mark.parametrize("delimiter", DELIMITERS)
@given(st.lists(st.tuples(st.integers(), TEXTS, TEXTS) | st.just(()), min_size=1, max_size=4))
def test_the_extension_accepts_all_that_a_spreadsheet_writes(g2p, delimiter, rows):
    written = io.StringIO()
    # A backslash before a quote would be taken for R's escape.
    rows = [[str(cell).replace("\\", "/") for cell in row] for row in rows]
    csv.writer(written, delimiter=delimiter, lineterminator="\n").writerows(rows)
    columns = Columns(Dialect(delimiter, 3, is_quoted=delimiter in "\t|"), 1, into=None)
    fast, slow = run_both_paths(g2p, Phonemes(), columns, written.getvalue().encode())
    assert fast == slow


def test_the_extension_accepts_a_table_that_does_not_quote(g2p):
    columns = Columns(Dialect("|", 2), 1, into=1)
    rows = 'a|"මම\nb|මම"\n\nc|මම | 3\nd|- මම\n'
    fast, slow = run_both_paths(g2p, Phonemes(), columns, rows.encode())
    assert fast == slow
    assert fast.output.decode() == 'a|"mamə\nb|mamə"\n\nc|mamə | tunə\nd|- mamə\n'


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_two_jobs_keep_the_order_and_the_line_numbers(cli, write, ending):
    row_count = 40_000  # These make several blocks.
    rows = [f'{number},"මම,{ending}""3"""{ending}' for number in range(row_count)]
    path = write("in.csv", f"id,text{ending}{''.join(rows)}short{ending}".encode())
    arguments = "phonemize", path, "--column", "text", "--jobs", "2"
    assert f"in.csv:{2 * row_count + 2}: the row has no column 2" in cli.fails(*arguments)
    said = "".join(f'{number},"mamə,\n""tunə"""\n' for number in range(row_count))
    assert cli(*arguments, "--keep-going") == f"id,text\n{said}short\n"
