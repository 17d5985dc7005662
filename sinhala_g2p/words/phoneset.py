"""Loads a phone set, which says how each phoneme and each mark is written.

Every phone set but IPA is a table, either in the language's folder `phonesets/` or the user's own.
A row has an IPA phoneme and its symbol, or else the name of an option after an `@` and its value.

One of the language's own can have further files beside its table, all optional:

    NAME-letters.tsv     the letters that it tells apart, though they spell one phoneme
    NAME.rules           adapts a word to the notation, once its syllables are found
    NAME-joining.rules   stands in for the language's `joining.rules`
"""

import os
import warnings
from array import array
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sinhala_g2p._native import words as native
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.words.ipa import as_ipa
from sinhala_g2p.words.language import Language

IPA = "ipa"
_FOLDER = "phonesets"
_JOINING_RULES = "joining.rules"
_LETTERS_SUFFIX = "-letters.tsv"

# The marks that rules put among a word's phonemes.
SYLLABLE = "."
PRIMARY = "ˈ"
SECONDARY = "ˌ"
MARKS = (SYLLABLE, PRIMARY, SECONDARY)
LINK = "‿"  # It stands at the edge of a word that is joined to its neighbour.

OPTIONS = (
    "phonemes",
    "words",
    "start",
    "end",
    "phrase",
    "sentence",
    "stress",
    "aspirates",
    "marks",
)


class Distinction(NamedTuple):
    """A symbol that stands in for a phoneme where a certain letter spells it."""

    letter: str
    phoneme: str
    symbol: str


class PhoneSet(NamedTuple):
    """A notation for a language's phonemes."""

    name: str
    symbols: dict[str, str]  # How each IPA phoneme and each of `MARKS` is written.
    options: dict[str, str]  # The value of each of `OPTIONS` that the table sets.
    # The rules that adapt a word to the notation, as a path in the language's folder. The file
    # need not exist.
    rule_file: str = ""
    # The rules for a word that is joined to its neighbour. A phone set may have its own.
    joining_file: str = _JOINING_RULES
    distinctions: Sequence[Distinction] = ()


def phoneset_names(language: Language) -> list[str]:
    """Return the names of the phone sets that come with a language, with IPA first."""
    folder = language.path(_FOLDER)
    files = os.listdir(folder) if os.path.isdir(folder) else []
    tables = [
        name for name in files if name.endswith(".tsv") and not name.endswith(_LETTERS_SUFFIX)
    ]
    return [IPA, *sorted(name.removesuffix(".tsv") for name in tables)]


def load_phoneset(
    name: str, language: Language, inventory: Collection[str], aspirates: bool, files: FileLoader
) -> PhoneSet:
    """Return a phone set with a symbol for each phoneme of the inventory.

    Args:
        name: One of the language's phone sets, or else the path of a table.
        language: The language that is read.
        inventory: The phonemes that a word can have.
        aspirates: Whether aspirated stops are kept apart from plain ones, as a table can also ask.
        files: Reads the user's own table.
    """
    own_names = phoneset_names(language)
    rule_file = ""
    joining_file = _JOINING_RULES
    distinctions = []
    if name == IPA:
        table = {}
    elif name in own_names:
        table = _read_table(language.path(_FOLDER, f"{name}.tsv"), language, FileLoader())
        rule_file = os.path.join(_FOLDER, f"{name}.rules")
        own_joining_file = os.path.join(_FOLDER, f"{name}-{_JOINING_RULES}")
        if os.path.exists(language.path(own_joining_file)):
            joining_file = own_joining_file
        distinctions = _read_distinctions(os.path.join(_FOLDER, name + _LETTERS_SUFFIX), language)
    elif files.exists(name):
        table = _read_table(name, language, files)
    else:
        raise G2PError(f"{name}: no such file, and not a phone set: {', '.join(own_names)}")

    plain_stops = {}
    if not aspirates and "@aspirates" not in table:
        plain_stops = {stop: stop.removesuffix("ʰ") for stop in language.aspirates}
    if name != IPA:
        _check_coverage(name, table, [p for p in inventory if p not in plain_stops])
    symbols = {}
    for phoneme in inventory:
        said = plain_stops.get(phoneme, phoneme)
        symbols[phoneme] = look_up(said, table) or said
    symbols |= {mark: table.get(mark, mark) for mark in MARKS}
    options = {option: table[f"@{option}"] for option in OPTIONS if f"@{option}" in table}
    return PhoneSet(name, symbols, options, rule_file, joining_file, distinctions)


def compile_distinctions(phoneset: PhoneSet, alphabet: Alphabet) -> native.Distinctions | None:
    """Return the extension's table of a phone set's distinctions, or None if it makes none."""
    if not phoneset.distinctions:
        return None
    numbers = alphabet.numbers
    phoneme_of = array("H", [0] * len(alphabet))
    symbol_of = array("H", [0] * len(alphabet))
    for letter, phoneme, symbol in phoneset.distinctions:
        phoneme_of[numbers[letter]] = numbers[phoneme]
        symbol_of[numbers[letter]] = numbers[symbol]
    phonemes = array("H", sorted(set(phoneme_of) - {0}))
    return native.Distinctions(phonemes=phonemes, phoneme_of=phoneme_of, symbol_of=symbol_of)


def look_up(phoneme: str, table: dict[str, str]) -> str:
    """Return the symbol that a table gives a phoneme, or an empty string if it gives none.

    A phoneme without a row is put together from its parts, as aːi is from aː and i.
    """
    if phoneme in table:
        return table[phoneme]
    for length in range(len(phoneme) - 1, 0, -1):
        head, tail = phoneme[:length], phoneme[length:]
        if head in table and (tail_symbol := look_up(tail, table)):
            return table[head] + tail_symbol
    return ""


def _read_distinctions(name: str, language: Language) -> list[Distinction]:
    """Return the rows of a table of letters, in which a sign may be shown on a dotted circle."""
    distinctions = []
    for shown, phoneme, symbol in language.rows(name, columns=3):
        letter = language.script.letters.get(shown.removeprefix("◌"))
        if letter is None or phoneme not in (*language.phonemes, *language.aspirates):
            raise G2PError(
                f"{language.path(name)}: expected a letter and a phoneme of {language.name},"
                f" not {shown!r} and {phoneme!r}"
            )
        distinctions.append(Distinction(letter, phoneme, symbol))
    return distinctions


def _check_coverage(name: str, table: dict[str, str], phonemes: list[str]) -> None:
    """Warn of the phonemes that a table has no symbol for, and refuse a table that has none."""
    missing = [phoneme for phoneme in phonemes if not look_up(phoneme, table)]
    if missing == phonemes:
        raise G2PError(f"{name}: expected an IPA phoneme, a tab and its symbol on each line")
    if missing:
        message = f"{name} has no symbol for these, kept in IPA: {' '.join(missing)}"
        warnings.warn(message, stacklevel=3)


def _read_table(path: str, language: Language, files: FileLoader) -> dict[str, str]:
    """Return a table's rows. A phoneme that is typed in another way is also there as our IPA."""
    # These are imported here because IPA, the default, needs no table.
    from sinhala_g2p.files.tables.key_value_files import read_table
    from sinhala_g2p.files.tables.key_values import KeyValueRow

    def parse(row: KeyValueRow) -> tuple[str, str]:
        location, key, value = row
        if not key or not value:
            raise G2PError(f"{location}: expected an IPA phoneme, a tab and its symbol")
        if key.startswith("@"):
            if key.removeprefix("@") not in OPTIONS:
                raise G2PError(f"{location}: the options are @{', @'.join(OPTIONS)}")
            return key, value.replace("␣", " ")
        if " " in value:
            raise G2PError(f"{location}: {value!r} is not one symbol, since it has a space")
        return key, value

    as_typed = dict(read_table(path, files, parse))
    aliases = language.mapping("aliases")
    respelt = {aliases.get(as_ipa(key), as_ipa(key)): value for key, value in as_typed.items()}
    return respelt | as_typed
