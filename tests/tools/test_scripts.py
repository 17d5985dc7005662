"""Where the training scripts are, and how they are started."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import sinhala_g2p

ROOT = Path(__file__).parents[2]


def run_module(name, *arguments):
    command = [sys.executable, "-m", name, *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize(
    ("old_name", "script"), [("latin", "latin_models"), ("sources", "source_weights")]
)
def test_an_old_command_says_where_its_script_is(old_name, script):
    result = run_module(f"sinhala_g2p.learning.{old_name}", "DATA")
    assert result.returncode == 1
    [message] = result.stderr.splitlines()
    assert message.endswith(f"run: python -m tools.{script} DATA")
    assert (ROOT / "tools" / script / "__main__.py").is_file()


@pytest.mark.parametrize("script", ["latin_models", "phrase_weights", "source_weights"])
def test_a_script_starts_from_a_clone(script):
    pytest.importorskip("wordfreq")
    result = run_module(f"tools.{script}", "--help")
    assert result.stdout.startswith(f"usage: python -m tools.{script}"), result.stderr


def test_the_package_does_not_import_the_tools():
    package = Path(sinhala_g2p.__file__).parent
    modules = list(package.rglob("*.py"))
    assert package / "learning/training.py" in modules
    imports = re.compile(r"^\s*(from|import) tools\b", re.MULTILINE)
    assert [path for path in modules if imports.search(path.read_text("utf-8"))] == []
