"""Runs the `console` and `pycon` examples of each page.

A lesson starts in an empty folder, and a block with a `title` is saved there under that name. Any
other page starts in a copy of pipelines/examples.
"""

import doctest
import re
import runpy
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.words.language import load_language

ROOT = Path(__file__).parent.parent
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page):
    kinds = r'console|pycon|\w+ title="[^"]+"'
    return re.findall(rf"^```({kinds})\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name
)
def test_examples(page, examples, tmp_path, monkeypatch, write, request):
    if page.parent.name != "lessons":
        shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
        (tmp_path / "pipelines").symlink_to(examples.parent)
    elif "--voice" in page.read_text("utf-8"):
        request.getfixturevalue("voice")  # It skips the test if the voice cannot be downloaded.
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, text in blocks(page):
        if "datasets" in text:
            continue  # It has a test of its own.
        if "title" in kind:
            write(kind.split('"')[1], text)
            continue
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
            continue
        for example in re.split(r"^\$ ", text, flags=re.M)[1:]:
            command, _, expected = example.partition("\n")
            found = subprocess.check_output(command, shell=True).decode()
            assert doctest.OutputChecker().check_output(expected, found, FLAGS), (command, found)


def test_the_example_of_datasets(write):
    """Run the example in a process of its own, which collects no garbage.

    The pool of `datasets` leaves garbage that crashes Python 3.12.1 when it is collected, by
    CPython's bug 111049.
    """
    if not find_spec("datasets"):
        pytest.skip("datasets is not installed")
    [text] = [text for page in PAGES for _, text in blocks(page) if "datasets" in text]
    script = """import doctest, gc, os, sys
gc.disable()
failed, tried = doctest.testfile(sys.argv[1], module_relative=False, encoding="utf-8")
sys.stdout.flush()
os._exit(failed or not tried)"""
    subprocess.run([sys.executable, "-c", script, write("example.txt", text)], check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub("^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / (name or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.+)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_references_are_up_to_date():
    for path, text in runpy.run_path(str(ROOT / "tests/references.py"))["pages"]().items():
        assert path.read_text("utf-8") == text, "run: python tests/references.py"


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_each_phoneme_has_an_example(lang):
    language, g2p = load_language(lang), Phonemizer(lang)
    rows = language.rows("phonemes.tsv")
    assert tuple(phoneme for phoneme, _, _ in rows) == language.phonemes
    assert all(phoneme in g2p.pronounce(word).phonemes for phoneme, _, word in rows if word)
