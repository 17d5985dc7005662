"""The command's arguments are parsed as users write them, and its help lists the shipped data."""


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
