"""Finds the public data, which is not part of the project."""

import gzip
import lzma
import os
import sys
from pathlib import Path
from typing import NamedTuple

MISSING = "set SINHALA_G2P_DATA to the folder that holds the public data (see docs/development.md)"
RUNNING_TEXT = {"si": ("wikipedia", "ntrex", "press-releases"), "ta": ("ntrex", "press-releases")}


class Text(NamedTuple):
    lang: str
    lines: list[str]
    path: Path  # Of the same lines, uncompressed.

    def sample(self, count: int) -> list[str]:
        return self.lines[:: max(1, len(self.lines) // count)]


def read_text(path: Path) -> str:
    opener = {".xz": lzma.open, ".gz": gzip.open}.get(path.suffix, open)
    with opener(path, "rt", encoding="utf-8-sig") as file:
        return file.read()


def data_folder() -> Path | None:
    """The variable may name the folder of languages, or the one that has it as `data`."""
    root = os.environ.get("SINHALA_G2P_DATA")
    folders = [Path(root), Path(root, "data")] if root else []
    return next((folder for folder in folders if (folder / "si").is_dir()), None)


def data_path(name: str) -> Path:
    return (data_folder() or sys.exit(MISSING)) / name


def read_lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").removesuffix("\n").split("\n")


def read_lexicon(path: Path) -> dict[str, list[str]]:
    readings: dict[str, list[str]] = {}
    for line in read_lines(path):
        word, phonemes, *_ = line.split("\t")
        readings.setdefault(word, []).append(phonemes)
    return readings


def running_text(lang: str) -> list[str]:
    paths = (data_path(f"{lang}/text-{name}.txt") for name in RUNNING_TEXT[lang])
    return [line for path in paths for line in read_lines(path)]
