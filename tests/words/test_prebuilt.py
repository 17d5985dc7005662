import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sinhala_g2p

PROGRAM = """
import sys, sinhala_g2p
print(sinhala_g2p.Phonemizer(sys.argv[1]).normalize("5%"))
print(sorted(name for name in sys.modules if name.endswith((".compiler", ".parser", ".clauses"))))
"""


@pytest.fixture
def copy(tmp_path):
    """The package in a folder of its own, freshly prebuilt."""
    shutil.copytree(Path(sinhala_g2p.__file__).parent, tmp_path / "sinhala_g2p")
    subprocess.run([sys.executable, "-m", "sinhala_g2p.text.prebuild"], cwd=tmp_path, check=True)
    return tmp_path / "sinhala_g2p"


def start(package, lang="si"):
    """What is said, and whether any source had to be loaded."""
    command = [sys.executable, "-X", "utf8", "-c", PROGRAM, lang]
    said, modules = subprocess.check_output(command, cwd=package.parent).decode().splitlines()
    return said, "sinhala_g2p" in modules


def test_starting_compiles_nothing_until_a_table_changes(copy):
    assert start(copy) == ("සියයට පහ", False)
    assert start(copy, "ta") == ("ஐந்து சதவீதம்", False)
    units = copy / "languages/si/units.tsv"
    units.write_text(units.read_text("utf-8").replace("සියයට", "දහයට"), "utf-8")
    assert start(copy) == ("දහයට පහ", True)


def test_a_damaged_file_is_ignored(copy):
    [stored] = copy.glob(f"_native/si.{sys.implementation.cache_tag}.prebuilt")
    stored.write_bytes(stored.read_bytes()[:20_000])
    assert start(copy) == ("සියයට පහ", True)
