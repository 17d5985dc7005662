import gzip
from argparse import ArgumentParser
from importlib import import_module

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError
from sinhala_g2p.corpus.inputs import InputFile, read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.files import streams
from sinhala_g2p.formats.lines import Phonemes
from sinhala_g2p.phonemizer import reader_of

TEXT = "මම පොත් 3ක් ගත්තා.\n\nකර\u2028මම\fමම\n"
SAID = "mamə pot tunak ɡattaː.\n\nkərə mamə mamə\n"
COLUMN = TextSelector(column="2", delimiter=",")
BARS = TextSelector(column="2", delimiter="|")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings(cli, pack, encoding):
    assert cli("phonemize", text=pack(TEXT.replace("\n", "\r\n").strip().encode(encoding))) == SAID


def convert(g2p, path, selection, size):
    job = Job(reader_of(g2p), Phonemes(), selection, keep_going=True)
    blocks = read_blocks(InputFile(str(path)), selection, size, lambda size: None)
    results = [job.run(block) for block in blocks if block]
    return b"".join(r.output for r in results), [fault for r in results for fault in r.faults]


PIECES = [
    b"\n",
    b"\r",
    b"\r\n",
    b'"',
    b",",
    b"|",
    b"\xff",
    b"\xe0\xb6",
    b"\xed\xa0\x80",
    b"1 ",
    "මම".encode(),
]
JSON = [b'{"t":', b'"', b"}", b"\\ud800", b"[", b"\\", b"\0", b"\x1f\x8b", b"\xff\xfe"]


@pytest.mark.parametrize("selection", [TextSelector(), COLUMN, BARS, TextSelector(field="t")])
@given(st.lists(st.sampled_from(PIECES), max_size=30).map(b"".join), st.integers(6, 20))
def test_where_blocks_are_cut_makes_no_difference(g2p, write, selection, data, size):
    path = write("in.txt", b"a,b|c\n" * (101 if selection == BARS else 1) + data)
    whole = convert(g2p, path, selection, 1 << 20)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(streams, "CHUNK", size)
        assert convert(g2p, path, selection, 1) == whole


@pytest.mark.parametrize(
    "selection", [TextSelector(), TextSelector(column="t"), TextSelector(field="t")]
)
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


@pytest.mark.parametrize(
    ("name", "text", "flag"),
    [
        ("a.txt", '{"id": "a1", "body": "මම ආවා"}\n', "--field body"),
        ("a.csv", "මම ආවා,7\n", "--column"),
        ("a.txt", "id,text\n1,මම\n", "--column"),
        ("a.txt", "a.wav|මම\nb.wav|කර\n", "--column"),
        ("a.txt", "1\tමම\n2\tකර\n", "--column"),
        ("a.txt", "මම, ඔහු ආවා\nඅපි, ඔවුන් ගියා\n", None),
        ("a.txt", "1,500 දෙනෙක් ආවා\nඅපි ගියා\n", None),
        ("a.csv", "මම ආවා\nඅපි ගියා\n", None),
        ("a.txt", "{මම} ආවා\n", None),
    ],
)
def test_records_read_as_text_draw_a_warning(cli, write, name, text, flag):
    status, _, err = cli.run("normalize", write(name, text))
    assert status == 0
    assert flag in err if flag else "looks like" not in err


OTHER_KINDS = {
    "JSON array": '[\n  {"text": "මම"},\n  {"text": "කර"}\n]\n',
    "JSON array;": '["මම", "කර"]'.encode("utf-16"),
    "workbook": b"PK\3\4\x14\0\6\0\x08\0",
    "old Excel workbook": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0",
    "PDF": b"%PDF-1.7\n%\xe2\xe3\n",
    "question marks": "??\tm a m ?\n????\tp o t a k\n",
}


@pytest.mark.parametrize("kind", OTHER_KINDS)
@pytest.mark.parametrize(
    "command",
    [
        "phonemize FILE",
        "normalize --field text FILE",
        "dictionary --column 1 FILE",
        "phonemize --lexicon FILE",
        "explain --model FILE මම",
        "learn FILE -o model",
        "select FILE",
        "evaluate FILE",
    ],
)
def test_every_command_names_a_file_of_another_kind(write, tmp_path, command, kind):
    path = write("file.txt", OTHER_KINDS[kind])
    command = command.replace("FILE", str(path)).replace("-o ", f"-o {tmp_path}/")
    name, *arguments = command.split()
    module = import_module(f"sinhala_g2p.cli.{name}")
    module.add_arguments(parser := ArgumentParser())
    with pytest.raises(G2PError, match=f"file.txt: .*{kind}"):
        module.run(parser.parse_args(arguments))


@pytest.mark.parametrize("text", ["[මම] ආවා", '["මම"] කිව්වා', "[1] මම", "ඇයි?? ???? ??", "???"])
def test_text_that_only_starts_like_another_kind(cli, write, text):
    assert cli("normalize", write("a.txt", text)).count("\n") == 1


def test_question_marks_in_a_pipe_do_not_end_it(cli):
    status, out, err = cli.run("phonemize", text="?? ???? ???\n")
    assert (status, out) == (0, "?? ???? ???\n")
    assert "question marks" in err
