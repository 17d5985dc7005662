import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sinhala_g2p


class PackageCopy:
    """A copy of the package in a folder of its own, whose data a test may change."""

    def __init__(self, source, folder):
        self.root = folder / "sinhala_g2p"
        self.languages = self.root / "languages"
        shutil.copytree(source, self.root)

    def copy_to(self, folder):
        return PackageCopy(self.root, folder)

    def run(self, *arguments, text=""):
        """Run Python with this copy as the package, and return the completed process."""
        folder = self.root.parent
        return subprocess.run(
            [sys.executable, "-X", "utf8", *arguments],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(folder)},
            input=text,
            capture_output=True,
            encoding="utf-8",
        )

    def output(self, *arguments, text=""):
        """Run Python, which must succeed, and return the lines that it prints."""
        process = self.run(*arguments, text=text)
        assert process.returncode == 0, process.stderr
        return process.stdout.splitlines()

    def prebuild(self):
        self.output("-m", "sinhala_g2p.text.prebuild")

    def write(self, name, content):
        """Write a file under `languages/`."""
        path = self.languages / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def append(self, name, text):
        self.write(name, (self.languages / name).read_bytes() + text.encode())

    def replace(self, name, old, new):
        text = (self.languages / name).read_text("utf-8")
        assert old in text
        self.write(name, text.replace(old, new))


@pytest.fixture(scope="session")
def copy_package(tmp_path_factory):
    """A function that makes a new copy of the package under test."""
    source = Path(sinhala_g2p.__file__).parent
    return lambda: PackageCopy(source, tmp_path_factory.mktemp("package"))
