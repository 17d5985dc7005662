"""Reads the public data that the shipped models are made from."""

import lzma
from pathlib import Path

from sinhala_g2p.files.language_data import read_rows


def read_public(path: Path) -> str:
    """Return the text of a file of the public data, which may be compressed with xz."""
    data = path.read_bytes()
    return (lzma.decompress(data) if path.suffix == ".xz" else data).decode()


def read_news(data: Path, lang: str) -> str:
    """Return a language's news, from the folder of public data."""
    return read_public(data / lang / "news.txt.xz")


def read_sinhala_counts(data: Path) -> dict[str, int]:
    """Return how often each word occurs in the Sinhala news."""
    return {word: int(count) for word, count in read_rows(str(data / "si/word-counts.tsv"))}
