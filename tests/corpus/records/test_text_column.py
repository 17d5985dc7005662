"""Tests how `--column auto`, which `--format piper` implies, finds the text."""

import pytest

PIPER = "phonemize", "--format", "piper", "--english"


@pytest.mark.parametrize(
    "table",
    [
        "a|mama āvā|මම ආවා|anura",
        "a|මම ආවා|mama āvā|anura|",
        "a|ඔහු ආවා|මම ආවා",
        "a|මම ආවා|මල",
        "a,anura,මම ආවා,2.5",
        "id|roman|Text|speaker\na|mama āvā|මම ආවා|anura",
        "Recorded in May|||\nid|roman|sentence|speaker\na|mama āvā|මම ආවා|anura",
    ],
)
def test_the_text_is_the_last_column_with_the_languages_letters(cli, table):
    assert cli.run(*PIPER, text=table) == (0, "a|mamə aːwaː\n", "")


def test_a_row_without_the_letters_is_read_from_the_same_column(cli):
    assert cli(*PIPER, text="a|book|anura\nb|මම|mala\n") == "a|buk\nb|mamə\n"


def test_a_column_that_is_named_for_something_else_is_not_the_text(cli):
    assert cli(*PIPER, "--speaker-column", 3, text="a|මම|සුනිල්") == "a|සුනිල්|mamə\n"
    assert "--audio-column" in cli.fails(*PIPER, text="මම|a.wav|anura")
    assert cli(*PIPER, "--audio-column", 2, text="මම|a.wav|anura") == "a.wav|mamə\n"


def test_a_speaker_in_the_first_column_is_not_taken_for_the_audio(cli):
    assert "give --audio-column 3" in cli.fails(*PIPER, text="anura|මම|sin_01_0001")


def test_a_column_without_the_letters_is_never_taken_silently(cli):
    assert "check --lang, or give --column" in cli.fails(*PIPER, text="a|நான்|anura")
    status, out, err = cli.run(*PIPER, text="a|book")
    assert (status, out) == (0, "a|buk\n")
    assert "column 2 is read as the text" in err
    assert cli.run(*PIPER, "--column", 2, text="a|book|anura") == (0, "a|buk\n", "")


def test_any_command_can_find_the_column(cli):
    assert cli("normalize", "--column", "auto", text="a|පොත් 3|7\n") == "a|පොත් තුන|7\n"


def test_a_column_can_be_named_auto(cli):
    assert cli("normalize", "--column", "auto", text="auto,b\n3,මම\n") == "auto,b\nතුන,මම\n"
