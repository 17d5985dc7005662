"""The prebuilt tables are used while they are fresh, and only then."""

import json
import os
import sys

import pytest

from sinhala_g2p.words.prebuilt import UNCOMPILED_FOLDER, UNCOMPILED_SUFFIX

START = """
import sys, sinhala_g2p
print(sinhala_g2p.Phonemizer(sys.argv[1]).normalize("5%"))
print(any(name.endswith((".compiler", ".parser", ".clauses")) and name.startswith("sinhala_g2p")
          for name in sys.modules))
"""

# Prebuilds, and prints each data file that was opened with the languages whose fingerprints an edit
# to it changes. The fingerprint's own reading is left out.
AUDIT = """
import json, os, runpy, sys
from sinhala_g2p.files.language_data import LANGUAGES, language_codes
from sinhala_g2p.words.prebuilt import _checksum, fingerprint

opened = set()

def note_open(event, arguments):
    if event == "open" and str(arguments[0]).startswith(LANGUAGES):
        if sys._getframe(1).f_code is not _checksum.__code__:
            opened.add(os.path.normpath(arguments[0]))

sys.addaudithook(note_open)
runpy.run_module("sinhala_g2p.text.prebuild", run_name="__main__")
changed = {}
for path in sorted(opened):
    before = {code: fingerprint(code) for code in language_codes()}
    with open(path, "ab") as file:
        file.write(b"#")
    name = os.path.relpath(path, LANGUAGES).replace(os.sep, "/")
    changed[name] = [code for code in before if fingerprint(code) != before[code]]
print(json.dumps(changed))
"""


@pytest.fixture(scope="module")
def prebuilt_once(copy_package):
    package = copy_package()
    package.prebuild()
    return package


@pytest.fixture
def package(prebuilt_once, tmp_path):
    """A freshly prebuilt copy of the package, for one test to change."""
    return prebuilt_once.copy_to(tmp_path)


def start(package, lang="si"):
    """Return how "5%" is read, and whether anything had to be compiled."""
    said, has_compiled = package.output("-c", START, lang)
    return said, has_compiled == "True"


def run_command(package, text, *arguments):
    return package.output("-m", "sinhala_g2p", *arguments, text=text)


def test_starting_compiles_nothing(package):
    assert start(package, "si") == ("සියයට පහ", False)
    assert start(package, "ta") == ("ஐந்து சதவீதம்", False)


def test_an_edit_to_a_table_takes_effect_in_its_language_alone(package):
    package.replace("si/units.tsv", "සියයට", "දහයට")
    assert start(package, "si") == ("දහයට පහ", True)
    assert start(package, "ta") == ("ஐந்து சதவீதம்", False)


def test_an_edit_that_keeps_the_size_takes_effect(package):
    package.replace("si/units.tsv", "සියයට", "සියවට")
    assert start(package) == ("සියවට පහ", True)


def test_new_modification_times_alone_leave_the_tables_fresh(package):
    for path in package.languages.rglob("*"):
        os.utime(path)
    assert start(package) == ("සියයට පහ", False)


def test_an_edit_to_shared_rules_takes_effect(package):
    assert run_command(package, "මම\n", "phonemize", "--phoneset", "espeak") == ["mˈɐmə"]
    package.append("espeak-stress.rules", "\nrule No stress\n  ˈ -> ∅\n")
    assert run_command(package, "මම\n", "phonemize", "--phoneset", "espeak") == ["mɐmə"]


def test_an_edit_to_any_languages_drawn_order_takes_effect(package):
    package.append("ta/drawn.rules", "\nrule Another letter\n  ம -> ப\n")
    assert run_command(package, "மைழ\n", "convert", "--from", "drawn") == ["பழை"]


def test_a_new_file_takes_effect(package):
    package.write("ta/misspellings.tsv", "மல\tபல\n")
    assert run_command(package, "மல\n", "phonemize", "--lang", "ta") == ["pala"]


def test_an_edit_to_the_code_makes_the_tables_stale(package):
    with open(package.root / "words/models/rules.py", "a") as file:
        file.write("# An edit.\n")
    assert start(package) == ("සියයට පහ", True)


def test_the_fingerprint_covers_every_file_that_prebuilding_opens(package):
    changed = json.loads(package.output("-c", AUDIT)[-1])
    assert {"espeak-stress.rules", "si/units.tsv", "ta/fonts/bamini.tsv"} <= changed.keys()
    codes = [path.parent.name for path in package.languages.glob("*/language.tsv")]
    for name, stale_languages in changed.items():
        folder = name.partition("/")[0]
        if folder == UNCOMPILED_FOLDER or name.endswith(UNCOMPILED_SUFFIX):
            continue  # The next test shows that these are not compiled in.
        users = [folder] if folder in codes else codes
        assert set(users) <= set(stale_languages), name


@pytest.mark.parametrize(
    "name",
    [
        *(f"latin/{model}.model" for model in ("capitals", "english", "names", "origin")),
        "latin/exceptions.tsv",
        "si/fonts/fm-abhaya.weights",
        "ta/fonts/bamini.weights",
        "drawn.weights",
    ],
)
def test_a_file_outside_the_fingerprint_is_read_at_each_start(package, name):
    package.write(name, "damaged")
    flags = "--english", "--from", "drawn"
    process = package.run("-m", "sinhala_g2p", "phonemize", *flags, text="book\n")
    assert process.returncode == 1
    assert name in process.stderr.replace("\\", "/")


def test_a_damaged_cache_is_ignored(package):
    [stored] = package.root.glob(f"_native/si.{sys.implementation.cache_tag}.prebuilt")
    stored.write_bytes(stored.read_bytes()[:20_000])
    assert start(package) == ("සියයට පහ", True)
