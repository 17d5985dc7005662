"""Finds the public data, which is not part of the project."""

import gzip
import lzma
import os
import sys
from pathlib import Path
from typing import NamedTuple

MISSING_DATA_HINT = (
    "set SINHALA_G2P_DATA to the folder that holds the public data (see docs/development.md)"
)
RUNNING_TEXT_NAMES = {
    "si": ("wikipedia", "ntrex", "press-releases"),
    "ta": ("ntrex", "press-releases"),
}


class Corpus(NamedTuple):
    """The text on which speed is measured."""

    lang: str
    lines: list[str]
    path: Path  # An uncompressed file of the same lines.

    def sample(self, count: int) -> list[str]:
        """Return about `count` lines, evenly spaced."""
        return self.lines[:: max(1, len(self.lines) // count)]


def read_text(path: Path) -> str:
    """Return the text of a file, which may be compressed with xz or gzip."""
    opener = {".xz": lzma.open, ".gz": gzip.open}.get(path.suffix, open)
    with opener(path, "rt", encoding="utf-8-sig") as file:
        return file.read()


def data_folder() -> Path | None:
    """Return the folder that has a folder for each language, or None if there is none.

    SINHALA_G2P_DATA may name that folder, or the one that has it as `data`.
    """
    root = os.environ.get("SINHALA_G2P_DATA")
    folders = [Path(root), Path(root, "data")] if root else []
    return next((folder for folder in folders if (folder / "si").is_dir()), None)


def data_path(name: str) -> Path:
    """Return the path of a public file, or exit with a hint if the data is not there."""
    folder = data_folder()
    if folder is None:
        sys.exit(MISSING_DATA_HINT)
    return folder / name


def read_lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").removesuffix("\n").split("\n")


def read_lexicon(path: Path) -> dict[str, list[str]]:
    """Return the readings of each word, with spaces between their phonemes."""
    readings: dict[str, list[str]] = {}
    for line in read_lines(path):
        word, phonemes, *_ = line.split("\t")
        readings.setdefault(word, []).append(phonemes)
    return readings


def running_text(lang: str) -> list[str]:
    """Return the lines of a language's public prose, other than the news."""
    paths = (data_path(f"{lang}/text-{name}.txt") for name in RUNNING_TEXT_NAMES[lang])
    return [line for path in paths for line in read_lines(path)]
