import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from sinhala_g2p import Phonemizer

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "sinhala_g2p"]
VOICE = "rhasspy/piper-voices", "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=int(os.environ.get("SINHALA_G2P_EXAMPLES", 150)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Recipes and examples call the installed commands by name.
os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])


@pytest.fixture(scope="session")
def g2p():
    return Phonemizer()


@pytest.fixture(scope="session")
def tamil():
    return Phonemizer("ta")


@pytest.fixture(scope="session")
def examples():
    return ROOT / "pipelines/examples"


@pytest.fixture(scope="session")
def voice():
    """Return the path of a real Piper voice, which speaks English."""
    pytest.importorskip("onnxruntime")
    hub = pytest.importorskip("huggingface_hub")
    repository, name = VOICE
    try:
        hub.hf_hub_download(repository, f"{name}.json")
        return hub.hf_hub_download(repository, name)
    except OSError as error:
        pytest.skip(f"the voice cannot be downloaded: {error}")


@pytest.fixture(scope="session")
def data():
    root = os.environ.get("SINHALA_G2P_DATA")
    for folder in (Path(root), Path(root, "data")) if root else ():
        if (folder / "si").is_dir():
            return folder
    pytest.skip("SINHALA_G2P_DATA does not name the folder of public data")


@pytest.fixture(scope="session")
def lines(data):
    """Return a function that reads the lines of the public files that match a pattern."""

    def read(pattern):
        paths = sorted(data.glob(pattern))
        assert paths
        return [line for p in paths for line in p.read_text("utf-8").removesuffix("\n").split("\n")]

    return read


@pytest.fixture(scope="session")
def score(lines):
    """Return a function that gives the percentage of a public list that a converter gets right."""
    make_fold = runpy.run_path(str(ROOT / "benchmarks/scoring.py"))["make_fold"]

    def as_heard(words):
        return re.sub("[\\W\u200d](?<![ඁ-ෳஂ-்])", "", words).translate(str.maketrans("ළණ", "ලන"))

    def run(kind, reference, convert):
        fold = as_heard if kind == "spoken" else make_fold(None if kind == "exact" else kind)
        answers = {}
        for given, answer, *_ in (line.split("\t") for line in lines(reference)):
            answers.setdefault(given, []).append(fold(answer))
        right = sum(fold(convert(given)) in answers[given] for given in answers)
        return round(100 * right / len(answers), 1)

    return run


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


class Command:
    """Runs the real command in a folder of its own."""

    def __init__(self, folder):
        self._folder = folder

    def start(self, *arguments, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(
            [*COMMAND, *map(str, arguments)], cwd=self._folder, **pipes | options
        )

    def run(self, *arguments, text=""):
        process = self.start(*arguments)
        out, err = process.communicate(text if isinstance(text, bytes) else text.encode(), 600)
        assert b"Traceback" not in err, err.decode()
        return process.returncode, out.decode(), err.decode()

    def __call__(self, *arguments, text=""):
        status, out, err = self.run(*arguments, text=text)
        assert status == 0, err
        return out

    def fails(self, *arguments, text=""):
        """Run a command that must fail, and return its one line of error."""
        status, _, err = self.run(*arguments, text=text)
        assert status in (1, 2)
        assert err.count("\n") == 1, err
        return err


@pytest.fixture
def cli(tmp_path):
    return Command(tmp_path)


@pytest.fixture(scope="session")
def session_cli(tmp_path_factory):
    return Command(tmp_path_factory.mktemp("session"))
