"""A language is a folder of data under `languages/`."""

import os
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import LANGUAGES, language_codes, read_rows, read_settings
from sinhala_g2p.words.script import Script, character_range

_IPA_VOWELS = "aeiouyæøœɐɑɒɔɘəɚɛɜɝɞɤɨɪɯɵɶʉʊʌʏ"
_NON_SYLLABIC, _SYLLABIC = "\u032f", "\u0329"


def is_vowel(phoneme: str) -> bool:
    """Whether an IPA phoneme makes a syllable."""
    marked = unicodedata.normalize("NFD", phoneme)
    if marked[1:2] == _NON_SYLLABIC:
        return False
    return marked[0].lower() in _IPA_VOWELS or _SYLLABIC in marked


def as_ipa(typed: str) -> str:
    """A phoneme without what a keyboard or another convention put in it."""
    return typed.replace("g", "ɡ").replace(":", "ː").replace("\u0361", "")


class Language(NamedTuple):
    code: str  # Empty for the language of a learned model that has no folder.
    name: str
    script: Script
    phonemes: tuple[str, ...]
    settings: dict[str, list[str]]

    def path(self, *names: str) -> str:
        return os.path.join(LANGUAGES, self.code, *names)

    def rows(self, name: str) -> list[list[str]]:
        return read_rows(self.path(name))

    def mapping(self, setting: str) -> dict[str, str]:
        return dict(pair.split("=") for pair in self.settings.get(setting, []))

    @property
    def aspirates(self) -> list[str]:
        return self.settings.get("aspirates", [])


def load_language(code: str) -> Language:
    if code not in language_codes():
        raise G2PError(f"unknown language {code!r}; choose {' or '.join(language_codes())}")
    settings = read_settings(code)
    letters = "".join(
        character_range(int(run[:4], 16), int(run[-4:], 16)) for run in settings["letters"]
    )
    script = Script({letter: letter for letter in letters})
    return Language(code, settings["name"][0], script, tuple(settings["phonemes"]), settings)


def other_language(letters: Iterable[str], phonemes: Iterable[str]) -> Language:
    """A language known only by a learned model. A capital counts as its small letter."""
    small = {letter: letter for letter in letters}
    parts = {part: part for part in unicodedata.normalize("NFD", "".join(small))}
    capitals = {letter.upper(): letter for letter in small if len(letter.upper()) == 1}
    script = Script(parts | capitals | small)
    return Language("", "the model's language", script, tuple(phonemes), {})
