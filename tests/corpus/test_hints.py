"""Tests the warnings and hints about input that is not plain text in the language."""

import pytest


@pytest.mark.parametrize(
    ("text", "hint"), [("தமிழ் மொழி\n", "try --lang ta"), ("uu fmd;a .;a;d wo Èk\n", "FM Abhaya")]
)
def test_text_without_the_languages_letters_gets_a_hint(cli, text, hint):
    _, _, err = cli.run("phonemize", text=text)
    assert hint in err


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
        ("a.txt", "é1,මම\né2,කර\n", "--column"),
    ],
)
def test_records_read_as_text_draw_a_warning(cli, write, name, text, flag):
    status, _, err = cli.run("normalize", write(name, text))
    assert status == 0
    assert flag in err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "මම, ඔහු ආවා\nඅපි, ඔවුන් ගියා\n"),
        ("a.txt", "நான், அவன்\nநாம், அவள்\n"),
        ("a.txt", "1,500 දෙනෙක් ආවා\nඅපි ගියා\n"),
        ("a.csv", "මම ආවා\nඅපි ගියා\n"),
        ("a.txt", "{මම} ආවා\n"),
    ],
)
def test_prose_is_not_taken_for_records(cli, write, name, text):
    status, _, err = cli.run("normalize", write(name, text))
    assert status == 0
    assert "looks like" not in err


@pytest.mark.parametrize("text", ["මම", "நான் வந்தேன்.", "hello there"])
def test_text_in_place_of_a_file_gets_a_hint(cli, text):
    assert f'pipe it in: echo "{text}" |' in cli.fails("phonemize", text)
    assert "pipe" not in cli.fails("phonemize", f"{text}.txt")


@pytest.mark.parametrize(
    "options",
    [
        *(f"--format {name}" for name in ("text", "jsonl", "tsv", "conllu", "ssml")),
        "--sentences",
        "--sentences --format jsonl",
    ],
)
def test_the_warning_says_dropped_only_if_the_output_lacks_the_text(cli, options):
    _, out, err = cli.run("phonemize", "--foreign", "drop", *options.split(), text="මම 中文\n")
    assert ("(kept as written)" if "中文" in out else "(dropped)") in err


@pytest.mark.parametrize(
    ("flags", "text"),
    [
        ("--column text", "id,text\nsecond,මම hello\n"),
        ("--field text", '{"text": "මම"}\n{"id": "second", "text": "මම hello"}\n'),
        ("--field text --markup html", '{"text": "මම"}\n{"text": "<span>මම</span> hello"}\n'),
    ],
)
def test_the_example_of_unsaid_text_comes_from_the_text_of_a_record(cli, flags, text):
    warning = cli.run("phonemize", *flags.split(), text=text)[2]
    assert "such as 'hello' at standard input:2" in warning
