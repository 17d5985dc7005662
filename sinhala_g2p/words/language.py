"""Loads a language: its letters, its phonemes, and the way to the other files in its folder."""

import os
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import (
    LANGUAGES,
    expand_code_points,
    language_codes,
    read_rows,
    read_settings,
    split_pairs,
)
from sinhala_g2p.words.script import Script


class Language(NamedTuple):
    """A folder of data under `languages/`, or else the language of a learned model."""

    # The name of the folder. It is empty for the language of a learned model, whose files are then
    # those that stand directly in `languages/`.
    code: str
    name: str
    script: Script
    phonemes: tuple[str, ...]
    settings: dict[str, list[str]]  # The values of each setting in `language.tsv`.

    def path(self, *names: str) -> str:
        """Return the path of a file in the language's folder."""
        return os.path.join(LANGUAGES, self.code, *names)

    def rows(self, name: str, columns: int | None = None) -> list[list[str]]:
        """Return the rows of one of the language's tables, or no rows if it has no such table."""
        return read_rows(self.path(name), columns)

    def mapping(self, setting: str) -> dict[str, str]:
        """Return a setting of `name=value` pairs as a dictionary."""
        return split_pairs(self.settings.get(setting, []))

    @property
    def aspirates(self) -> list[str]:
        """Return the aspirated stops, which are written as plain ones unless asked for."""
        return self.settings.get("aspirates", [])


def load_language(code: str) -> Language:
    """Return the language whose folder has this name."""
    if code not in language_codes():
        raise G2PError(f"unknown language {code!r}; choose {' or '.join(language_codes())}")
    settings = read_settings(code)
    letters = expand_code_points(settings["letters"])
    return Language(
        code=code,
        name=" ".join(settings["name"]),
        script=Script({letter: letter for letter in letters}),
        phonemes=tuple(settings["phonemes"]),
        settings=settings,
    )


def other_language(letters: Iterable[str], phonemes: Iterable[str]) -> Language:
    """Return a language that has no folder, from the letters and phonemes of a learned model.

    A capital counts as its small letter, and a letter such as é may be typed in its parts.
    """
    own = {letter: letter for letter in letters}
    parts = {part: part for part in unicodedata.normalize("NFD", "".join(own))}
    capitals = {letter.upper(): letter for letter in own if len(letter.upper()) == 1}
    return Language(
        code="",
        name="the model's language",
        script=Script(parts | capitals | own),
        phonemes=tuple(phonemes),
        settings={},
    )
