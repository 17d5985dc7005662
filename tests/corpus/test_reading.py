import bz2
import csv
import gzip
import io
import json
import lzma

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p.corpus import archives, streams
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.corpus.sources import read_blocks
from sinhala_g2p.formats.lines import Phonemes
from sinhala_g2p.phonemizer import reader_of

TEXT = "මම පොත් 3ක් ගත්තා.\n\nකර\u2028මම\fමම\n"
SAID = "mamə pot tunak ɡattaː.\n\nkərə mamə mamə\n"
COLUMN = Selection(column="2", delimiter=",")


def zstd(data):
    return pytest.importorskip(archives.ARCHIVES[-1].module).compress(data)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress, zstd])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_archives_and_encodings(cli, pack, encoding):
    assert cli("phonemize", text=pack(TEXT.replace("\n", "\r\n").strip().encode(encoding))) == SAID


def convert(g2p, path, selection, size):
    job = Job(reader_of(g2p), Phonemes(), selection, keep_going=True)
    blocks = read_blocks(str(path), selection, size, lambda size: None)
    results = [job.run(block) for block in blocks if block]
    return b"".join(r.output for r in results), [fault for r in results for fault in r.faults]


PIECES = [
    b"\n",
    b"\r",
    b"\r\n",
    b'"',
    b",",
    b"\xff",
    b"\xe0\xb6",
    b"\xed\xa0\x80",
    b"1 ",
    "මම".encode(),
]
JSON = [b'{"t":', b'"', b"}", b"\\ud800", b"[", b"\\", b"\0", b"\x1f\x8b", b"\xff\xfe"]


@pytest.mark.parametrize("selection", [Selection(), COLUMN, Selection(field="t")])
@given(st.lists(st.sampled_from(PIECES), max_size=30).map(b"".join), st.integers(6, 20))
def test_where_blocks_are_cut_makes_no_difference(g2p, write, selection, data, size):
    path = write("in.txt", b"a,b\n" + data)
    whole = convert(g2p, path, selection, 1 << 20)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(streams, "CHUNK", size)
        assert convert(g2p, path, selection, 1) == whole


@pytest.mark.parametrize("selection", [Selection(), Selection(column="t"), Selection(field="t")])
@given(st.lists(st.sampled_from(PIECES + JSON) | st.binary(max_size=4)).map(b"".join))
def test_any_bytes_give_text_or_a_named_fault(g2p, write, selection, data):
    path = write("in.txt", data)
    output, faults = convert(g2p, path, selection, 8)
    assert output.decode(errors="replace").endswith("\n") or not output
    assert all(line > 0 and reason for line, reason in faults)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (TEXT.encode() + b"\xff\n", [], "in:4: byte FF"),
        (TEXT.encode() + b"\xed\xa0\x80\n", [], "in:4: "),
        (TEXT.encode("utf-16")[:-1], [], "in:3: the line is not valid Unicode"),
        (gzip.compress(TEXT.encode())[:-9], [], "the archive is cut off"),
        (b"PK\3\4 and so on", [], "in: this is a zip"),
        (b"a\n" + b"b " * 9_000_000, [], "in:2: the line is over the limit of 16 MiB"),
        ("a\n" + "ක" * 30_000, [], "in:2: a word is over the limit of 64 KiB"),
        ('{"t": "a"}\n{"t": \n', ["--field", "t"], "in:2: not valid JSON"),
        ('{"t": 5}\n', ["--field", "t"], "in:1: the field 't' is not a string"),
        ('a,b\n"x\ny",c\nd\n', ["--column", "b"], "in:4: the row has no column 2"),
        ('a,b\nc,"d\n', ["--column", "b"], "in:2: a quote is never closed"),
        ("a,b\n", ["--column", "text"], "in: no column 'text'"),
        ("මම\nමම hello\n", ["--foreign", "error"], "in:2: cannot say 'hello'"),
    ],
    ids=range(13),
)
def test_a_fault_is_named(cli, write, content, options, message):
    write("in", content)
    assert message in cli.fails("phonemize", "in", *options)


def test_keep_going_keeps_the_lines_in_step(cli, write):
    write("own.tsv", "මම\tm a m a\nකර\tq\n")
    data = "මම\n".encode() + b"\xff\n" + b"b " * 9_000_000 + "\nකර".encode()
    status, out, err = cli.run("phonemize", "--keep-going", "--lexicon", "own.tsv", text=data)
    assert (status, out) == (0, "mama\n\ufffd\n\nkərə\n")
    assert "own.tsv:2" in err
    assert "input:3" in err
    assert "went on past 3 faults" in err


def test_other_json_fields_are_not_rewritten(cli):
    line = '{"n":1.50, "e":"\\u00e9", "x":{"t":"මම"},"t" : "%s" ,"big":%s}\n'
    out = cli("phonemize", "--field", "t", text=line % ("මම\\n3", "9" * 5000))
    assert out == line % ("mamə\\ntunə", "9" * 5000)
    added = cli("normalize", "--field", "t", "--into", "said", text='{"t": "\\u0db8 3"}')
    assert json.loads(added) == {"t": "ම 3", "said": "ම තුන"}


def test_csv_with_quotes(cli):
    text = 'id;Text;note\n"1";"මම; ""කර""\nමම";5" disk\n'
    out = cli("phonemize", "--column", "text", "--into", "ipa", text=text)
    assert out.startswith('id;Text;note;ipa\n"1";')
    assert list(csv.reader(io.StringIO(out), delimiter=";"))[1][2:] == [
        '5" disk',
        'mamə; "kərə"\nmamə',
    ]


@pytest.mark.parametrize("mark", ["|", "\t"])
def test_speech_metadata_has_no_quoting(cli, mark):
    text = 'a1|"මම\nb2|කර | මම\nc3|මම\n'.replace("|", mark)
    said = 'a1|"mamə\nb2|kərə | mamə\nc3|mamə\n'.replace("|", mark)
    assert cli("phonemize", "--column", "2", text=text) == said


@pytest.mark.parametrize(
    ("text", "hint"), [("தமிழ் மொழி\n", "try --lang ta"), ("uu fmd;a .;a;d wo Èk\n", "FM Abhaya")]
)
def test_a_hint_when_there_is_no_sinhala(cli, text, hint):
    assert hint in cli.run("phonemize", text=text)[2]


def test_one_warning_counts_what_was_not_said(cli):
    _, out, err = cli.run("phonemize", text="මම hello\nworld 😀\n")
    assert out == "mamə hello\nworld 😀\n"
    assert err.count("\n") == 1
    assert "3 pieces" in err
