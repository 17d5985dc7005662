"""Phone sets: how each phoneme and mark is written."""

import os
import warnings
from collections.abc import Collection
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.words.language import Language, as_ipa

SYLLABLE, PRIMARY, SECONDARY, LINK = ".", "ˈ", "ˌ", "‿"
MARKS = (SYLLABLE, PRIMARY, SECONDARY)
OPTIONS = ("phonemes", "words", "start", "end", "phrase", "sentence", "stress", "marks")


class PhoneSet(NamedTuple):
    name: str
    symbols: dict[str, str]  # By IPA phoneme or mark.
    options: dict[str, str]  # The rows that start with @.
    rules: str = ""  # The language's file of rules that go with it.


def phoneset_names(language: Language) -> list[str]:
    folder = language.path("phonesets")
    files = os.listdir(folder) if os.path.isdir(folder) else []
    return ["ipa", *sorted(name.removesuffix(".tsv") for name in files if name.endswith(".tsv"))]


def load_phoneset(
    name: str, language: Language, inventory: Collection[str], aspirates: bool, files: FileLoader
) -> PhoneSet:
    names = phoneset_names(language)
    table: dict[str, str] = {}
    rules = ""
    if name in names[1:]:
        table = _read(language.path("phonesets", f"{name}.tsv"), FileLoader())
        rules = os.path.join("phonesets", f"{name}.rules")
    elif name != "ipa":
        if not files.exists(name):
            raise G2PError(f"{name}: no such file, and not a phone set: {', '.join(names)}")
        table = _read(name, files)

    aliases = language.mapping("aliases")
    table = {aliases.get(as_ipa(key), as_ipa(key)): value for key, value in table.items()} | table
    merged = {} if aspirates else {stop: stop.removesuffix("ʰ") for stop in language.aspirates}
    found = {phoneme: look_up(merged.get(phoneme, phoneme), table) for phoneme in inventory}
    missing = [phoneme for phoneme in inventory if not found[phoneme] and phoneme not in merged]
    if name != "ipa" and len(missing) == len(inventory) - len(merged):
        raise G2PError(f"{name}: expected an IPA phoneme, a tab and its symbol on each line")
    if name != "ipa" and missing:
        warnings.warn(
            f"{name} has no symbol for these, kept in IPA: {' '.join(missing)}", stacklevel=2
        )
    symbols = {phoneme: found[phoneme] or merged.get(phoneme, phoneme) for phoneme in inventory}
    symbols |= {mark: table.get(mark, mark) for mark in MARKS}
    options = {option: table[f"@{option}"] for option in OPTIONS if f"@{option}" in table}
    return PhoneSet(name, symbols, options, rules)


def look_up(phoneme: str, table: dict[str, str]) -> str:
    """A phoneme without a row is put together from its parts: aːi from aː and i."""
    if phoneme in table:
        return table[phoneme]
    for cut in range(len(phoneme) - 1, 0, -1):
        if phoneme[:cut] in table and (rest := look_up(phoneme[cut:], table)):
            return table[phoneme[:cut]] + rest
    return ""


def _read(path: str, files: FileLoader) -> dict[str, str]:
    from sinhala_g2p.files.tablefiles import read_table  # IPA needs no table.
    from sinhala_g2p.files.tables import KeyValueRow

    def parse(row: KeyValueRow) -> tuple[str, str]:
        if not row.key or not row.value:
            raise G2PError(f"{row.place}: expected an IPA phoneme, a tab and its symbol")
        if row.key.startswith("@"):
            if row.key[1:] not in OPTIONS:
                raise G2PError(f"{row.place}: the options are @{', @'.join(OPTIONS)}")
            return row.key, row.value.replace("␣", " ")
        if " " in row.value:
            raise G2PError(f"{row.place}: {row.value!r} is not one symbol, since it has a space")
        return row.key, row.value

    return dict(read_table(path, files, parse))
