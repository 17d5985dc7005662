"""The commands with --sentences."""

import gzip
import json

import pytest

TEXT = "මිල රු. 10.50 යි. ඔබ ආවාද?\n\nඔව්\n"


def test_each_sentence_has_a_line(cli, g2p):
    sentences = list(g2p.sentences(TEXT))
    assert len(sentences) == 3
    phonemes = cli("phonemize", "--sentences", text=TEXT)
    assert phonemes.splitlines() == [sentence.phonemes for sentence in sentences]
    spoken = cli("normalize", "--sentences", text=TEXT)
    assert spoken.splitlines() == [sentence.spoken for sentence in sentences]


def test_max_syllables_cuts_a_long_sentence(cli):
    out = cli("normalize", "--max-syllables", 12, text="අපි උදේම ගමට ගියා, හවස ආපසු ගෙදර ආවා.")
    assert out == "අපි උදේම ගමට ගියා,\nහවස ආපසු ගෙදර ආවා.\n"


def test_a_sentence_is_written_without_waiting_for_a_line_break(cli):
    data = "මම ආවා. ඔහු ගෙදර ගියා".encode()
    with cli.start("phonemize", "--sentences") as process:
        process.stdin.write(data[:-1])  # It ends inside a character.
        process.stdin.flush()
        assert process.stdout.readline().decode() == "mamə aːwaː.\n"
        assert process.communicate(data[-1:]) == ("ohu ɡedərə ɡijaː\n".encode(), b"")


def test_jsonl_has_the_items_of_the_format(cli):
    text = "මම ආවා. පොත් 3ක් ගත්තාද?"
    lines = cli("phonemize", "--sentences", "--format", "jsonl", text=text).splitlines()
    first, second = map(json.loads, lines)
    whole = json.loads(cli("phonemize", "--format", "jsonl", text=text))
    assert first["items"] + second["items"] == whole["items"]
    assert (second["start"], second["ending"]) == (8, "question")


def test_each_file_is_a_text_of_its_own(cli, write, tmp_path):
    write("a.gz", gzip.compress("මම".encode()))
    write("b.txt", "ආවා hello".encode("utf-16"))
    status, _, error = cli.run("normalize", "--sentences", "a.gz", "b.txt", "-o", "out.txt")
    assert (status, (tmp_path / "out.txt").read_text("utf-8")) == (0, "මම\nආවා hello\n")
    assert "could not say 1 piece of text (kept as written), such as 'hello' in b.txt" in error


def test_a_bad_byte_is_named_after_the_sentences_before_it(cli):
    status, out, error = cli.run("normalize", "--sentences", text="මම\n".encode() + b"\xff")
    assert (status, out) == (1, "මම\n")
    assert error.startswith("error: standard input: line 2: byte FF")


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        ("--column 1", "", "cannot have --column"),
        ("--format tsv", "", "goes with --format text or jsonl"),
        ("--foreign error", "මම hello", "standard input: cannot say 'hello' at character 4"),
        ("", "මම\nමම".encode("utf-16")[:-1], "line 2: the line is not valid Unicode"),
        ("", "WEBVTT\n\n", "these are WebVTT subtitles"),
    ],
)
def test_what_it_cannot_do_is_named(cli, arguments, text, message):
    assert message in cli.fails("phonemize", "--sentences", *arguments.split(), text=text)
