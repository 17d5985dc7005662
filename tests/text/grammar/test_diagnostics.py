"""A mistake in a grammar or its tables gives one line of error, with the file and line."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sinhala_g2p
from sinhala_g2p import G2PError
from sinhala_g2p.files.language_data import LANGUAGES
from sinhala_g2p.text.grammar.compiler import compile_language
from sinhala_g2p.words.language import load_language

NUMBERS_HEADER = "value\tplain\tstem\n"
FIRST_NUMBERS = NUMBERS_HEADER + "0\tඅ\n1\tආ\n"


def shipped(path):
    return Path(LANGUAGES, path).read_text("utf-8")


def starting(location, message):
    return f"^{re.escape(location)}: .*{re.escape(message)}"


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("number Digit", "nothing is called Digit; did you mean 'Digits'?"),
        ("numbr Digits", "did you mean 'number'?"),
        ("number {Digits", "expected }, not the end"),
        ("number Word _ Digits", "_ on both sides"),
        ("number Word _ _", "no target"),
        ("number Digits*99", "from 1 to 32"),
        ("number <dates>", "no kind 'dates'; did you mean 'date'?"),
        ("number Digits<date>", "not a phrase"),
        ("number Digits:x -> nothing", "no template 'nothing'"),
        ("number Digits:x -> negativ", "did you mean 'negative', as in si/wording.tsv:"),
        ("number Digits:x -> negative", "no capture 'number' (in the template at si/wording.tsv:"),
        ("number Digits:x -> {y}", "no capture 'y'"),
        ("number Digits:x -> {x:stems}", "no form 'stems'; did you mean 'stem'?"),
        ("number Digits:x -> {digit(x)}", "no digit(); did you mean 'digits'?"),
        ("number Digits:x if odd(x)", "no odd()"),
        ("number Digits:x if below(x)", "captures in below() is 2, not 1"),
        ("number /(1/", "not closed"),
        ("number /1)/", "a bracket too many"),
        ("number /*1/", "a stray *"),
        ("number /^1/", "a stray ^"),
        ("number /1$/", "a stray $"),
        (r"number /\w+/", r"the unknown escape \w"),
        (r"number /[1\s]/", r"the unknown escape \s"),
        ("number /[9-1]/", "a bad range 9-1"),
        (r"number /[\d-x]/", r"a bad range \d-x"),
        (r"number /[1-\d]/", r"a bad range 1-\d"),
        ("number /1{3,2}/", "a count {3,2} that falls"),
        ('number "1a"', "not one atom"),
        ("number Items", "defined by itself"),
        ("sentence Digits", "not a kind of item"),
        ("include nowhere", "No such file"),
        ('class Pair = "a" ("b")', "each member of a class is one atom"),
        ("number before.dya _ Digits _", "did you mean before.day?"),
        ("number befor.day _ Digits _", "did you mean before.day?"),
        ("number Digits Unit.mesure", "did you mean Unit.measure?"),
        ("number Name.symbl", "did you mean Name.symbol?"),
        ("number names.leter", "did you mean names.letter?"),
        ("number names.month", "no table has names.month"),
        ("number Suffix.ordnal", "did you mean Suffix.ordinal?"),
        ("number Abbreviation.othr", "did you mean Abbreviation.other?"),
        ("number Own.word", "no table has Own.word"),
        ("number Wrap[Unit.mesure]\nphrase Wrap[Part]\nPart", "did you mean Unit.measure?"),
        ("number Wrap\nphrase Wrap[Part]\nPart", "Wrap takes a parameter"),
    ],
)
def test_a_mistake_in_a_rule_is_named_with_its_line(with_grammar, rule, message):
    with pytest.raises(G2PError, match=starting("si/text.grammar:3", message)):
        with_grammar(f"# A comment.\nphrase Items\n{rule}")


@pytest.mark.parametrize(
    ("table", "row", "message"),
    [
        ("units.tsv", "ft measure අඩි", "not 1; put a tab between columns, not spaces"),
        ("units.tsv", "ft\tmeasure අඩි", "not 2; put a tab between columns, not spaces"),
        ("units.tsv", "¤\tcurrency\tඅ    ආ", "put one tab between columns"),
        ("units.tsv", "ft\tmeasure\tඅ\tආ\tඇ", "expected 3 to 4 columns"),
        ("units.tsv", "ft\tmeasure\t", "the column 'spoken' is empty"),
        ("units.tsv", "ft\tmeasure\t ", "starts or ends with a space"),
        ("units.tsv", "ft\tmesure\tඅඩි", "did you mean Unit.measure?"),
        ("units.tsv", "ft\tlength\tඅඩි", "after 'Unit.' can come ambiguous, currency, "),
        ("units.tsv", "ft, feet\tmeasure\tඅඩි", "put spaces between spellings, not commas"),
        ("units.tsv", "ft\tmeasure\tඅඩි", "'ft' is a measure already, at si/units.tsv:"),
        ("units.tsv", "ft\tmeasure\tඅඩි\tඅඟල්", "only a currency or a price has a hundredth"),
        ("context.tsv", "after\tsetm\tඅද", "did you mean after.stem?"),
        ("context.tsv", "before\tdya\tඅද", "did you mean before.day?"),
        ("context.tsv", "befor\tday\tඅද", "did you mean before.day?"),
        ("context.tsv", "Unit\tmeasure\tඅද", "a side is in small letters"),
        ("context.tsv", "before\tday", "expected 3 columns (side, role, words), not 2"),
        ("context.tsv", "before\tday\tඅද,හෙට", "'අද,හෙට' is not one atom"),
        ("context.tsv", "before\tday\tඅද, , හෙට", "two commas have no word between them"),
        ("names.tsv", "symbl\t¤\tඅ", "did you mean Name.symbol?"),
        ("names.tsv", "leter\tA\tඅ\tආ", "did you mean 'letter'?"),
        ("names.tsv", "symbol\t¤", "expected 3 columns"),
        ("names.tsv", "letter\tA", "expected 3 columns"),
        ("names.tsv", "word", "expected 3 columns"),
        ("names.tsv", "letter\ta\tඅ", "a letter is from A to Z, not 'a'"),
        ("names.tsv", "month\t13\tඅ", "a month is from 1 to 12, not '13'"),
        ("names.tsv", "month\t1\tඅ", "the month 1 has a name already"),
        ("abbreviations.tsv", "අ.ආ. අආ", "put a tab between columns"),
        ("abbreviations.tsv", "අ.ආ.\tඅආ\twrod", "did you mean Abbreviation.word?"),
        ("suffixes.tsv", "ක", "expected 2 to 4 columns"),
        ("suffixes.tsv", "ක\tone", "a slot is a number"),
        ("suffixes.tsv", "ක\t1\t\tordinal", "the column 'attaches as' is empty"),
        ("suffixes.tsv", "ක\t1\tක\tordnal", "did you mean Suffix.ordinal?"),
        ("wording.tsv", "spare {x}", "put a tab between columns"),
        ("wording.tsv", "spare\t{x", "cannot read the template"),
        ("wording.tsv", "spare\t{x:stems}", "did you mean 'stem'?"),
        ("wording.tsv", "Spare\t{x}", "only small letters"),
        ("wording.tsv", "negative\t{x}", "'negative' is a template already"),
        ("sandhi.tsv", "අ\tආ", "expected 3 columns"),
        ("lookalikes.tsv", "\tඅ", "the column 'typed' is empty"),
    ],
)
def test_a_mistake_in_a_table_is_named_with_its_line(table, row, message):
    path = f"si/{table}"
    text = shipped(path)
    line = text.count("\n") + 1
    with pytest.raises(G2PError, match=starting(f"{path}:{line}", message)):
        compile_language(load_language("si"), {path: f"{text}{row}\n"})


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("value plain stem", "expected a header"),
        ("0\tඅ", "expected a header"),
        ("value\tplain\tplain", "the form 'plain' twice"),
        ("value\tplain\t", "the name of a form is one word"),
        (NUMBERS_HEADER + "1\tඅ", "expected the row for 0"),
        (NUMBERS_HEADER + "0\tඅ\n2\tආ", "expected the row for 1"),
        (FIRST_NUMBERS + "1\tඇ", "the values must rise"),
        (FIRST_NUMBERS + "two\tඇ", "expected a value such as"),
        (FIRST_NUMBERS + "2 ඇ", "put a tab between columns"),
        (FIRST_NUMBERS + "2\t\tඇ", "the column 'plain' is empty"),
        (FIRST_NUMBERS + "2\tඇ\tඇ\tඇ", "expected 2 to 3 columns"),
        (FIRST_NUMBERS + "10000000000\tඇ", "over the limit"),
        (FIRST_NUMBERS + "10 x10 stem\tඇ", "expected a value such as"),
        (FIRST_NUMBERS + "10 ×1 stem\tඇ", "a scale is from 2"),
        (FIRST_NUMBERS + "10 ×100 stem\tඇ", "a scale is from 2"),
        (FIRST_NUMBERS + "10 ×10 stems\tඇ", "did you mean 'stem'?"),
        (FIRST_NUMBERS + "10\tඇ", "the highest row must be a scale"),
    ],
)
def test_a_mistake_in_the_numbers_is_named_with_its_line(with_grammar, table, message):
    last_line = table.count("\n") + 1
    with pytest.raises(G2PError, match=starting(f"si/numbers.tsv:{last_line}", message)):
        with_grammar("", {"si/numbers.tsv": table})


def test_a_pattern_that_one_folder_defines_twice_is_an_error(with_grammar):
    message = starting("si/text.grammar:2", "Pair is a pattern already, at si/text.grammar:1")
    with pytest.raises(G2PError, match=message):
        with_grammar("pattern Pair = Digits Digits\npattern Pair = Word Word")


def test_a_table_can_have_windows_line_ends(with_grammar):
    units = "# A comment.\r\n\r\nft\tmeasure\tඅඩි\r\n"
    grammar = "phrase Items\nmeasure Digits:x Unit.measure:unit -> {unit} {x}"
    assert with_grammar(grammar, {"si/units.tsv": units}).normalize("2ft") == "අඩි දෙක"


def test_a_declared_role_that_a_language_lacks_matches_nothing(with_grammar):
    g2p = with_grammar("phrase Items\nnumber before.day _ Digits _", {"si/context.tsv": ""})
    assert g2p.normalize("අද 3") == "අද 3"


def test_a_role_of_one_language_needs_no_declaration(with_grammar):
    context = {"si/context.tsv": "before\tflight\tගුවන්"}
    g2p = with_grammar("phrase Items\nnumber before.flight _ Digits _", context)
    assert g2p.normalize("ගුවන් 3 අද 3") == "ගුවන් තුන අද 3"


def test_an_error_about_such_a_role_names_both_the_rule_and_the_row(with_grammar):
    message = starting("si/text.grammar:2", "before.flihgt, as in si/context.tsv:1?")
    with pytest.raises(G2PError, match=message):
        with_grammar("phrase Items\nbefore.flight", {"si/context.tsv": "before\tflihgt\tගුවන්"})


def test_the_declared_roles_are_just_those_that_the_shared_rules_use():
    used = set()
    for path in Path(LANGUAGES, "grammar").glob("*.grammar"):
        for line in path.read_text("utf-8").split("\n"):
            if not line.strip().startswith(("#", "e.g. ", "include ")):
                used.update(re.findall(r"\b[A-Za-z]{2,}\.[a-z_]{2,}\b", line))
    declared = re.findall(r"^([^#\s]+)\t", shipped("grammar/roles.tsv"), re.MULTILINE)
    assert sorted(declared) == sorted(used)


@pytest.mark.parametrize(
    "command", [["sinhala_g2p", "normalize"], ["sinhala_g2p.text.prebuild"]], ids=" ".join
)
def test_a_command_shows_the_error_in_an_edited_table_as_one_line(tmp_path, command):
    package = tmp_path / "sinhala_g2p"
    shutil.copytree(Path(sinhala_g2p.__file__).parent, package)
    units = package / "languages/si/units.tsv"
    units.write_text("# A comment.\nft    measure    feet\n" + shipped("si/units.tsv"), "utf-8")
    result = subprocess.run(
        [sys.executable, "-m", *command], cwd=tmp_path, input=b"5", capture_output=True
    )
    assert result.returncode == 1
    [error] = result.stderr.decode().splitlines()
    assert "si/units.tsv:2: expected 3 to 4 columns" in error
