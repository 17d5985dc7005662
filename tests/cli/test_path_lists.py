"""Patterns are expanded by the command itself, as no shell does that on Windows."""

import pytest


@pytest.fixture
def texts(write):
    for name, text in {"b.txt": "ආවා", "a.txt": "මම", ".c.txt": "පොත", "d.md": "කර"}.items():
        write(f"in [1]/{name}", text)


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("in [1]/*.txt", "මම\nආවා\n"),
        ("in [1]/?.md", "කර\n"),
        ("in [1]/.*", "පොත\n"),
        ("*/a.txt", "මම\n"),
        ("*/.c.txt", "පොත\n"),
    ],
)
def test_a_pattern_stands_for_its_matches_in_order(cli, texts, pattern, expected):
    assert cli("normalize", pattern) == expected


def test_patterns_can_stand_on_both_sides_of_a_flag(cli, texts):
    assert cli("normalize", "*/*.md", "-q", "*/a.*") == "කර\nමම\n"


def test_matches_are_named_in_a_folder_as_if_they_had_been_typed(cli, texts, tmp_path):
    cli("phonemize", "*/*.txt", "-o", "out/")
    assert sorted(path.name for path in tmp_path.glob("out/*.txt")) == ["a.txt", "b.txt"]


def test_a_file_that_has_the_name_wins(cli, write):
    write("a.txt", "මම")
    try:
        write("*.txt", "ආවා")
    except OSError:
        pytest.skip("no name can have a wildcard here")
    assert cli("normalize", "*.txt") == "ආවා\n"


def test_lexicons_are_expanded(cli, write):
    write("1.tsv", "මම\tm a m a\nකර\tk a r a\n")
    write("2.tsv", "කර\tk e r e\n")
    assert cli("phonemize", "--lexicon", "?.tsv", text="මම කර") == "mama kere\n"
    assert cli("evaluate", "*.tsv") == cli("evaluate", "1.tsv", "2.tsv")


@pytest.mark.parametrize(
    "command",
    [
        "phonemize",
        "speak",
        "evaluate",
        "explain මම --lexicon",
        "convert --from singlish --lexicon",
        "learn a.tsv -o model --words",
    ],
)
def test_a_pattern_with_no_match_is_an_error(cli, command):
    if command == "speak":
        pytest.importorskip("onnxruntime")
    error = cli.fails(*command.split(), "පුවත්/*")
    assert error == "error: පුවත්/*: no file matches this pattern\n"


def test_a_question_in_place_of_a_file_gets_the_hint(cli):
    assert "pipe it in" in cli.fails("phonemize", "මම ආවාද?")
