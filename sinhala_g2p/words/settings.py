"""Everything that a phonemizer is made from, as plain data that can be saved."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import DEFAULT_LANGUAGE

FOREIGN_POLICIES = ("keep", "drop", "error")
PUNCTUATION_POLICIES = ("keep", "separate", "drop")

Path = str | os.PathLike[str]


class Settings(NamedTuple):
    """The arguments of `Phonemizer`. A table is a path, or else its rows."""

    lang: str = DEFAULT_LANGUAGE
    model: str = "default"
    lexicon: str | dict[str, str] | None = None
    phoneset: str = "ipa"
    abbreviations: str | dict[str, str] | None = None
    foreign: str = "keep"
    aspirates: bool = False
    stress: bool = False
    phoneme_separator: str | None = None
    syllable_separator: str = ""
    word_separator: str | None = None
    respell: bool = True
    english: bool = False
    punctuation: str = "keep"


def make_settings(**options: Any) -> Settings:
    """From the arguments of `Phonemizer`, as a user gives them."""
    given = Settings(**options)
    for name, policies in ("foreign", FOREIGN_POLICIES), ("punctuation", PUNCTUATION_POLICIES):
        if (policy := getattr(given, name)) not in policies:
            raise G2PError(f"{name} is {policy!r}; choose {', '.join(policies)}")
    return given._replace(
        model=os.fsdecode(given.model),
        lexicon=_path_or_rows(given.lexicon, "lexicon"),
        phoneset=os.fsdecode(given.phoneset),
        abbreviations=_path_or_rows(given.abbreviations, "abbreviations"),
    )


def _path_or_rows(table: object, name: str) -> str | dict[str, str] | None:
    if table is None:
        return None
    if isinstance(table, str | os.PathLike):
        return os.fsdecode(table)
    if not isinstance(table, Mapping):
        raise G2PError(f"{name}: expected a path or a mapping, not {type(table).__name__}")
    rows = {}
    for key, value in table.items():
        parts = value if isinstance(value, list | tuple) else [value]
        if not all(isinstance(part, str) for part in (key, *parts)):
            raise G2PError(f"{name}[{key!r}]: expected a string or a list of strings")
        rows[key] = " ".join(parts)
    return rows
