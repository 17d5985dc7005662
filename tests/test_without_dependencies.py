"""The package as `pip install --no-deps` leaves it. Python's -S hides every other package."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import sinhala_g2p
from sinhala_g2p.cli import COMMANDS


@pytest.fixture
def python(examples):
    def run(*arguments, **options):
        environment = os.environ | {"PYTHONPATH": str(Path(sinhala_g2p.__file__).parent.parent)}
        options = {"capture_output": True, "encoding": "utf-8", "env": environment} | options
        return subprocess.run([sys.executable, "-S", *arguments], cwd=examples, **options)

    return run


@pytest.mark.parametrize(
    "command",
    [
        "phonemize news.txt --english --markup markdown --sentences",
        "phonemize news.jsonl --field text --lexicon lexicon.tsv -j 2",
        "phonemize metadata.csv --format piper",
        "normalize tamil.txt --lang ta",
        "convert news.txt --from singlish",
        "dictionary news.txt --variants 2",
        "evaluate lexicon.tsv",
        "inventory",
    ],
)
def test_reading_text_needs_nothing(python, cli, examples, command):
    done = python("-m", "sinhala_g2p", *command.split())
    arguments = [examples / word if "." in word else word for word in command.split()]
    assert (done.returncode, done.stdout) == (0, cli(*arguments))


@pytest.mark.parametrize(
    ("command", "package"),
    [
        ("explain කර", "regex"),
        ("select news.txt", "numpy"),
        ("learn lexicon.tsv -o x.model", "tqdm"),
        ("speak news.txt --voice x.onnx -o x.wav", "onnxruntime onnx"),
    ],
)
def test_a_command_names_the_package_that_it_needs(python, command, package):
    done = python("-m", "sinhala_g2p", *command.split())
    [line] = done.stderr.splitlines()
    assert done.returncode == 1
    assert line.startswith(f"error: {command.split()[0]}")
    assert f"run: pip install {package}" in line


def test_the_library_reads_text_and_names_spacy(python):
    program = (
        "import sinhala_g2p as g; print(ascii(g.Phonemizer().phonemize('3'))); g.make_pipeline"
    )
    done = python("-c", program)
    assert done.stdout == "'tun\\u0259'\n"
    assert done.stderr.endswith("needs spacy, which is not installed; run: pip install spacy\n")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no pseudo-terminal")
def test_a_long_run_on_a_terminal_goes_without_its_bar(python):
    program = """
import sys
from sinhala_g2p.cli import main
from sinhala_g2p.corpus import reporter
reporter._LONG_RUN_SIZE = reporter._SECONDS_BEFORE_BAR = 0
sys.exit(main(["phonemize", "news.txt"]))"""
    screen, terminal = os.openpty()
    done = python("-c", program, capture_output=False, stdout=subprocess.PIPE, stderr=terminal)
    os.close(terminal)
    os.close(screen)
    assert done.returncode == 0
    assert done.stdout.startswith("mamə pot tunak")


def test_help_gives_each_command_a_line(python):
    lines = python("-m", "sinhala_g2p", "--help").stdout.partition("COMMAND\n")[2].splitlines()
    assert [line.split(maxsplit=1) for line in lines] == list(map(list, COMMANDS.items()))
