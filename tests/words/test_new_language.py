"""Adds the language of docs/adding-a-language.md to a copy of the package, and uses it."""

import re
import shlex
from pathlib import Path

import pytest

from sinhala_g2p.files.language_data import SETTING_FORMS

GUIDE = (Path(__file__).parents[2] / "docs/adding-a-language.md").read_text("utf-8")
# The guide shows each file in the first code block under a heading that names it.
FILES = dict(re.findall(r"^### `(ml/.+?)`$.*?^```\w*\n(.*?)^```", GUIDE, re.M | re.S))
REQUIRED_FILES = ["ml/language.tsv", "ml/default.rules", "ml/text.grammar"]
COMMAND = "-m", "sinhala_g2p"


def add_language(package):
    for name, content in FILES.items():
        package.write(name, content)
    return package


@pytest.fixture(scope="module", params=["compiled at start", "prebuilt"])
def package(request, copy_package):
    """A package with the new language, which the tests share and do not change."""
    package = add_language(copy_package())
    if request.param == "prebuilt":
        package.prebuild()
        assert list(package.root.glob("_native/ml.*.prebuilt"))
    return package


@pytest.fixture
def editable(copy_package):
    """A package with the new language, for one test to change."""
    return add_language(copy_package())


def phonemize(package, text, *flags):
    return package.run(*COMMAND, "phonemize", "--lang", "ml", *flags, text=text)


def assert_one_line_error(process, *parts):
    assert process.returncode == 1
    assert process.stderr.count("\n") == 1, process.stderr
    for part in parts:
        assert part in process.stderr.replace("\\", "/")


def test_the_guide_describes_every_setting():
    section = GUIDE.split("## Settings")[1].split("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (.*?) \|", section, re.M))
    assert sorted(re.findall(r"`(\w+)`", first_cells)) == sorted(SETTING_FORMS)


def test_the_commands_of_the_guide(package):
    examples = re.findall(r'^\$ echo "(.*)" \| sinhala-g2p (.*)\n(.*)$', GUIDE, re.M)
    assert len(examples) == GUIDE.count("\n$ ") > 0
    for text, arguments, expected in examples:
        assert package.output(*COMMAND, *shlex.split(arguments), text=f"{text}\n") == [expected]


def test_the_library(package):
    program = """if True:
        from sinhala_g2p import Phonemizer
        g2p = Phonemizer("ml")
        print(g2p.phonemize("മല 3 m."))
        print(*(item.kind for item in g2p.analyze("മല 2 1 m මම")))
        print(*g2p.pronounce("മീറ്റർ").syllables)
    """
    assert package.output("-c", program) == [
        "mala muːnn miːr̠r̠ar̠.",
        "word number measure foreign",
        "miːr̠ r̠ar̠",
    ]


def test_spacy(package):
    program = """if True:
        import spacy
        import sinhala_g2p.component.factories
        for code, config in ("ml", {}), ("xx", {"lang": "ml"}):
            nlp = spacy.blank(code)
            nlp.add_pipe("sinhala_g2p", config=config)
            print(nlp("മല 2")._.phonemes)
    """
    assert package.output("-c", program) == ["mala raɳʈ", "mala raɳʈ"]


def test_the_help_names_it(package):
    assert "Malayalam" in " ".join(package.output(*COMMAND, "phonemize", "--help"))


def test_the_wrong_language_gets_a_hint(package):
    process = package.run(*COMMAND, "phonemize", text="മല\n")
    assert process.returncode == 0
    assert "has Malayalam ones: try --lang ml" in process.stderr


def test_the_other_languages_read_as_before(package, g2p):
    text = "මම රු. 500ක පොත් 3ක් ගත්තා෴"
    assert package.output(*COMMAND, "phonemize", text=f"{text}\n") == [g2p.phonemize(text)]


def test_three_files_are_enough_for_words(copy_package):
    package = copy_package()
    for name in REQUIRED_FILES:
        package.write(name, FILES[name])
    includes = re.findall("^include .*\n", FILES["ml/text.grammar"], re.M)
    package.write("ml/text.grammar", "".join(includes))
    assert phonemize(package, "മല, തല\n").stdout == "mala, tala\n"


@pytest.mark.parametrize("name", ["ml/default.rules", "ml/text.grammar"])
def test_a_missing_file_is_named(editable, name):
    (editable.languages / name).unlink()
    assert_one_line_error(phonemize(editable, "മല\n"), name)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("language.tsv", "name Malayalam\n", ":1: expected 2 cells"),
        ("language.tsv", "name\tMalayalam\n", ": the setting 'letters' is missing"),
        ("language.tsv", "# Notes\nletter\t0D05\n", ":2: unknown setting 'letter'"),
        ("language.tsv", "letters\tമ\n", ":1: 'മ' is not a code point"),
        ("language.tsv", "letters\t0D39-0D05\n", ":1: '0D39-0D05' is not a code point"),
        ("language.tsv", "models\tdefault.rules\n", ":1: 'default.rules' is not a pair"),
        ("language.tsv", FILES["ml/language.tsv"].encode("utf-16"), ": the file is not in UTF-8"),
        ("default.rules", "മ ->\n", ":1: "),
        ("syllables.rules", "∅ -> . / Vowel _\n", ":1: "),
        ("text.grammar", "phrase Items\n  number Missing\n", ":2: "),
        ("misspellings.tsv", "മാല മല\n", ":1: expected 2 cells"),
        ("units.tsv", "m measure മീറ്റർ\n", ":1: "),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isascii() else "",
)
def test_a_malformed_file_is_named(editable, name, content, message):
    editable.write(f"ml/{name}", content)
    assert_one_line_error(phonemize(editable, "മല\n"), f"ml/{name}{message}")


@pytest.mark.parametrize("name", ["spelling.rules", "joining.rules", "syllables.rules"])
def test_a_rule_that_writes_an_unknown_symbol_is_named(editable, name):
    editable.write(f"ml/{name}", "q -> മ\nമ -> q\n")
    process = phonemize(editable, "മല\n", "--stress")
    assert_one_line_error(process, f"ml/{name}:2: 'q' is not a letter or a phoneme")


def test_a_missing_template_is_named(editable):
    editable.write("ml/text.grammar", "phrase Items\n  number  Digits:number  -> negative\n")
    assert_one_line_error(phonemize(editable, "മല\n"), "wording.tsv has no template")


def test_malformed_settings_leave_the_other_languages_working(editable):
    editable.write("ml/language.tsv", "letters\tമ\n")
    assert editable.output(*COMMAND, "phonemize", text="මම\n") == ["mamə"]


def test_english_without_rules_for_it_warns(editable):
    process = phonemize(editable, "മല book\n", "--english")
    assert process.stdout == "mala book\n"
    assert "English words cannot be said in Malayalam" in process.stderr


def test_rules_for_english_must_leave_only_its_phonemes(editable):
    editable.write("ml/latin.rules", "æ -> a\n")
    assert_one_line_error(phonemize(editable, "book\n", "--english"), "ml/latin.rules", " ʃ")


@pytest.fixture
def with_font(editable):
    editable.append("ml/language.tsv", "fonts\ttoy=Toy␣Font\n")
    editable.write("ml/fonts/toy.tsv", "മ\ta\nല\te\n")
    return editable


def test_its_own_font_is_converted(with_font):
    program = r"import sinhala_g2p; print(sinhala_g2p.convert('ae\nമല ae', 'toy'))"
    assert with_font.output("-c", program) == ["മല", "മല ae"]


def test_its_own_font_implies_the_language(with_font):
    assert with_font.output(*COMMAND, "phonemize", "--from", "toy", text="ae\n") == ["mala"]


def test_a_missing_table_of_glyphs_is_named(with_font):
    (with_font.languages / "ml/fonts/toy.tsv").unlink()
    process = with_font.run("-c", "import sinhala_g2p; sinhala_g2p.convert('ae', 'toy')")
    assert re.search(r"G2PError: .*toy\.tsv: No such file.*\n\Z", process.stderr)


def test_its_block_turns_on_the_check_for_damage(editable):
    garbled = "ാമല ിതല ീമല ുതല\n"
    assert "garbled" not in phonemize(editable, garbled).stderr
    editable.append("ml/language.tsv", "block\t0D00-0D7F\n")
    assert "garbled" in phonemize(editable, garbled).stderr
