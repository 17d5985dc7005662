"""Checks the options of a phonemizer, and holds them as plain data that can be saved."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import DEFAULT_LANGUAGE

FOREIGN_POLICIES = ("keep", "drop", "error")
PUNCTUATION_POLICIES = ("keep", "separate", "drop")
MARKUP_LANGUAGES = ("markdown", "html", "ssml")
WRITTEN = "written"  # The spelling that leaves each word as the text has it.

Path = str | os.PathLike[str]
Table = str | dict[str, str]  # The path of a table, or else its rows.


class Settings(NamedTuple):
    """The arguments of `Phonemizer`, which describes each of them."""

    lang: str = DEFAULT_LANGUAGE
    model: str = "default"
    lexicon: Table | list[Table] | None = None
    phoneset: str = "ipa"
    abbreviations: Table | None = None
    foreign: str = "keep"
    aspirates: bool = False
    stress: bool = False
    phoneme_separator: str | None = None
    syllable_separator: str = ""
    word_separator: str | None = None
    respell: bool = True
    english: bool = False
    punctuation: str = "keep"
    markup: str | None = None
    spelling: str = WRITTEN
    units: Table | None = None

    @property
    def lexicons(self) -> list[Table]:
        """Return the lexicons, whether there are none, one or several."""
        if self.lexicon is None:
            return []
        return self.lexicon if isinstance(self.lexicon, list) else [self.lexicon]


def make_settings(**options: Any) -> Settings:
    """Check the arguments that a user gave to `Phonemizer`, and return them as plain data."""
    if unknown := options.keys() - Settings._fields:
        raise TypeError(
            f"unknown option {min(unknown)!r}; choose from {', '.join(Settings._fields)}"
        )
    given = Settings(**options)
    _check_policy("foreign", given.foreign, FOREIGN_POLICIES)
    _check_policy("punctuation", given.punctuation, PUNCTUATION_POLICIES)
    check_markup(given.markup)
    return given._replace(
        model=os.fsdecode(given.model),
        lexicon=_as_lexicons(given.lexicon),
        phoneset=os.fsdecode(given.phoneset),
        abbreviations=_as_optional_table(given.abbreviations, "abbreviations"),
        units=_as_optional_table(given.units, "units", joiner="\t"),
    )


def check_markup(markup: str | None) -> None:
    if markup is not None:
        _check_policy("markup", markup, MARKUP_LANGUAGES)


def _check_policy(argument: str, policy: str, choices: tuple[str, ...]) -> None:
    if policy not in choices:
        raise G2PError(f"{argument} is {policy!r}; choose {', '.join(choices)}")


def _as_lexicons(lexicon: object) -> Table | list[Table] | None:
    if isinstance(lexicon, list | tuple):
        return [_as_table(table, f"lexicon[{index}]") for index, table in enumerate(lexicon)]
    return _as_optional_table(lexicon, "lexicon")


def _as_optional_table(table: object, argument: str, joiner: str = " ") -> Table | None:
    return None if table is None else _as_table(table, argument, joiner)


def _as_table(table: object, argument: str, joiner: str = " ") -> Table:
    """Return a path as a string, or a mapping as a dictionary with each list joined."""
    if isinstance(table, str | os.PathLike):
        return os.fsdecode(table)
    if not isinstance(table, Mapping):
        raise G2PError(f"{argument}: expected a path or a mapping, not {type(table).__name__}")
    rows = {}
    for key, value in table.items():
        parts = value if isinstance(value, list | tuple) else [value]
        if not all(isinstance(part, str) for part in (key, *parts)):
            raise G2PError(f"{argument}[{key!r}]: expected a string or a list of strings")
        rows[key] = joiner.join(parts)
    return rows
