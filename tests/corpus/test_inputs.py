"""Tests the reading of input files: their encodings, and files of other kinds."""

import gzip
from argparse import ArgumentParser
from importlib import import_module

import pytest

from sinhala_g2p import G2PError

TEXT = "මම පොත් 3ක් ගත්තා.\n\nකර\u2028මම\fමම\n"


SAID = "mamə pot tunak ɡattaː.\n\nkərə mamə mamə\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_every_encoding_gives_the_same_output(cli, pack, encoding):
    assert cli("phonemize", text=pack(TEXT.replace("\n", "\r\n").strip().encode(encoding))) == SAID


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
def test_text_that_only_starts_like_another_kind_is_read(cli, write, text):
    assert cli("normalize", write("a.txt", text)).count("\n") == 1


def test_question_marks_in_a_pipe_do_not_end_it(cli):
    status, out, err = cli.run("phonemize", text="?? ???? ???\n")
    assert (status, out) == (0, "?? ???? ???\n")
    assert "question marks" in err
