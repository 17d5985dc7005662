"""Parses and checks the rows of a user's lexicon and list of abbreviations."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from itertools import islice

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.tables.key_values import KeyValueRow, single_spaced
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.ipa import as_ipa
from sinhala_g2p.words.language import Language

MAX_ENTRY_LENGTH = 1000  # In letters, and in phonemes.
MAX_QUOTED_LENGTH = 60  # The characters of a cell that an error message shows.
_USUAL_PHONEME_LENGTH = 2  # An unknown phoneme that is longer may be several without their spaces.


def entry_parser(
    language: Language | None, inventory: Collection[str] | None
) -> Callable[[KeyValueRow], LexiconEntry]:
    """Return a function that parses a row of a lexicon: a word and its phonemes.

    With an inventory, each phoneme must be in it or be one of the language's aliases. Without one,
    any phoneme is accepted. One that Unicode can spell in two ways, such as ã, then keeps the
    spelling that it had first.
    """
    aliases = language.mapping("aliases") if language else {}
    # Looking a phoneme up gives the inventory's own string, so a large lexicon holds no copies.
    known = {phoneme: phoneme for phoneme in inventory or ()}
    by_composed_form = {_compose(phoneme): phoneme for phoneme in known}

    def identify(typed: str, location: str) -> str:
        """Return the phoneme that is meant by one which is not spelt as in the inventory."""
        if inventory is None:
            return by_composed_form.setdefault(_compose(typed), typed)
        phoneme = as_ipa(re.sub("[ˈˌ]", "", typed))
        phoneme = by_composed_form.get(_compose(phoneme)) or aliases.get(phoneme, phoneme)
        if phoneme not in known:
            message = f"{location}: unknown phoneme {_quote(typed)}"
            if len(typed) > _USUAL_PHONEME_LENGTH:
                message += "; separate the phonemes with spaces"
            raise G2PError(message)
        return phoneme

    def parse(row: KeyValueRow) -> LexiconEntry:
        location, word, transcription = row
        without_marks = (typed for typed in _split(transcription) if typed.strip(".ˈˌ"))
        phonemes = list(islice(without_marks, MAX_ENTRY_LENGTH + 1))
        if not word or not phonemes:
            raise G2PError(f"{location}: expected a word, a tab and its phonemes")
        if len(word.split(maxsplit=1)) > 1:
            raise G2PError(
                f"{location}: {_quote(word)} is more than one word; give each its own line"
            )
        _check_length(max(len(word), len(phonemes)), location)
        phonemes = [known.get(typed) or identify(typed, location) for typed in phonemes]
        return LexiconEntry(_compose(word), tuple(phonemes))

    return parse


def abbreviation_parser(language: Language) -> Callable[[KeyValueRow], tuple[str, str]]:
    """Return a function that parses a row of abbreviations into its written and spoken forms."""

    def parse(row: KeyValueRow) -> tuple[str, str]:
        location, written, spoken = row
        written = re.sub(r"\.\s+", ".", written)
        if not written.strip(".") or not spoken:
            raise G2PError(f"{location}: expected an abbreviation, a tab and how it is read")
        _check_length(len(written), location)
        if len(written.split()) > 1:
            raise G2PError(f"{location}: an abbreviation may have spaces only after its dots")
        for word in _split(spoken):
            if not language.script.is_word(word):
                raise G2PError(
                    f"{location}: {_quote(word)} is not a word in {language.name} letters"
                )
        return written, single_spaced(spoken)

    return parse


def _check_length(length: int, location: str) -> None:
    if length > MAX_ENTRY_LENGTH:
        raise G2PError(f"{location}: the entry is over the limit of {MAX_ENTRY_LENGTH} letters")


def _quote(text: str) -> str:
    return repr(text[:MAX_QUOTED_LENGTH])


def _split(cell: str) -> Iterable[str]:
    """Split a cell at white space. A long one is split lazily, because its list would be huge."""
    if len(cell) <= MAX_ENTRY_LENGTH:
        return cell.split()
    return (match.group() for match in re.finditer(r"\S+", cell))


def _compose(text: str) -> str:
    """Return NFC, unless the text is too long for a word: ordering its marks can be quadratic."""
    return unicodedata.normalize("NFC", text) if len(text) <= MAX_ENTRY_LENGTH else text
