"""Checks the rows of a user's lexicon and list of abbreviations."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from itertools import islice

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.tables import KeyValueRow, single_spaced
from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.words.language import Language, as_ipa

LONGEST_ENTRY = 1000
LONGEST_QUOTED = 60  # The characters of a cell that an error message shows.


def entry_parser(
    language: Language | None, inventory: Collection[str] | None
) -> Callable[[KeyValueRow], LexiconEntry]:
    """With no inventory, any phoneme is accepted as it stands.

    One that Unicode can spell in two ways, such as ã, keeps the spelling that it had first.
    """
    aliases = language.mapping("aliases") if language else {}
    known = {phoneme: phoneme for phoneme in inventory or ()}
    spellings = {_composed(phoneme): phoneme for phoneme in known}

    def identify(typed: str, place: str) -> str:
        phoneme = as_ipa(re.sub("[ˈˌ]", "", typed))
        phoneme = spellings.get(_composed(phoneme)) or aliases.get(phoneme, phoneme)
        if phoneme not in known:
            hint = "; separate the phonemes with spaces" if len(typed) > 2 else ""
            raise G2PError(f"{place}: unknown phoneme {typed[:LONGEST_QUOTED]!r}{hint}")
        return phoneme

    def parse(row: KeyValueRow) -> LexiconEntry:
        place, word, value = row
        symbols = (symbol for symbol in _split(value) if symbol.strip(".ˈˌ"))
        phonemes = list(islice(symbols, LONGEST_ENTRY + 1))
        if not word or not phonemes:
            raise G2PError(f"{place}: expected a word, a tab and its phonemes")
        if len(word.split(maxsplit=1)) > 1:
            shown = word[:LONGEST_QUOTED]
            raise G2PError(f"{place}: {shown!r} is more than one word; give each its own line")
        if max(len(word), len(phonemes)) > LONGEST_ENTRY:
            raise G2PError(f"{place}: the entry is over the limit of {LONGEST_ENTRY} letters")
        if inventory is None:
            phonemes = [spellings.setdefault(_composed(typed), typed) for typed in phonemes]
        else:
            phonemes = [known.get(typed) or identify(typed, place) for typed in phonemes]
        return LexiconEntry(_composed(word), tuple(phonemes))

    return parse


def _split(cell: str) -> Iterable[str]:
    """Split a cell at white space. A long one is split lazily, because its list would be huge."""
    if len(cell) <= LONGEST_ENTRY:
        return cell.split()
    return (found[0] for found in re.finditer(r"\S+", cell))


def _composed(text: str) -> str:
    """Return NFC, unless the text is too long for a word: ordering its marks can be quadratic."""
    return unicodedata.normalize("NFC", text) if len(text) <= LONGEST_ENTRY else text


def abbreviation_parser(language: Language) -> Callable[[KeyValueRow], tuple[str, str]]:
    def parse(row: KeyValueRow) -> tuple[str, str]:
        place, written, spoken = row
        written = re.sub(r"\.\s+", ".", written)
        if not written.strip(".") or not spoken:
            raise G2PError(f"{place}: expected an abbreviation, a tab and how it is read")
        if len(written) > LONGEST_ENTRY:
            raise G2PError(f"{place}: the entry is over the limit of {LONGEST_ENTRY} letters")
        if len(written.split()) > 1:
            raise G2PError(f"{place}: an abbreviation may have spaces only after its dots")
        for word in _split(spoken):
            if not language.script.is_word(word):
                shown = word[:LONGEST_QUOTED]
                raise G2PError(f"{place}: {shown!r} is not a word in {language.name} letters")
        return written, single_spaced(spoken)

    return parse
