"""The command's arguments are parsed as users write them, and its help lists the shipped data."""

import os

import pytest


def test_files_can_stand_on_both_sides_of_a_flag(cli, write):
    first = write("first.txt", "1\n")
    second = write("second.txt", "2\n")
    assert cli("normalize", first, "--lang", "ta", second) == "ஒன்று\nஇரண்டு\n"


def test_a_double_dash_ends_the_flags(cli, write):
    write("-text.txt", "මම\n")
    assert cli("phonemize", "--", "-text.txt") == "mamə\n"


def test_help_lists_the_languages_models_and_phone_sets(cli):
    text = " ".join(cli("phonemize", "--help").split())
    for listed in "si for Sinhala (the default)", "ta for Tamil", "ramakrishnan", "roman":
        assert listed in text


@pytest.mark.parametrize("command", ["select -n", "dictionary --variants"])
def test_a_huge_limit_is_no_limit(cli, write, command):
    path = write("a.txt", "මම කර\n")
    assert cli(*command.split(), 10**30, path) == cli(*command.split(), 1000, path)


@pytest.mark.skipif(os.name == "nt", reason="arguments are not bytes")
def test_the_name_of_a_new_column_must_be_text(cli):
    arguments = "phonemize", "--column", "text", "--into", os.fsdecode(b"\xff")
    assert "--into: it is not valid UTF-8" in cli.fails(*arguments, text="text\nමම\n")
