"""Writes pronunciation dictionaries for aligners, synthesisers and people.

To add a format to `dictionary --format`, write a function that yields its lines, and add the
function to `DICTIONARY_WRITERS`.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, guard_formula
from sinhala_g2p.files.tables.key_value_files import VERSION
from sinhala_g2p.formats.xml_syntax import (
    IPA_ALPHABET,
    XML_DECLARATION,
    alphabet_attribute,
    escape_xml,
    language_attribute,
)
from sinhala_g2p.results import Pronunciation, as_stressed, as_syllables
from sinhala_g2p.text.reader import Reader

# Kaldi makes these files from lexicon.txt, and from then on reads them in its place.
KALDI_DERIVED_FILES = "lexiconp.txt", "lexiconp_silprob.txt"

# Kaldi and the Montreal Forced Aligner keep these symbols for themselves, and any that starts
# with "#".
_SILENCE_PHONE = "sil"
_NOISE_PHONE = "spn"
_EPSILON = "<eps>"
_UNKNOWN_WORD = "<unk>"

_MFA_PROBABILITY = re.compile(r"(\d+\.\d+|1)\b")
_MFA_NEUTRAL_PROBABILITIES = "1.0\t0.5\t1.0\t1.0"
# What Festival's Scheme would read as syntax, as a number or as the empty list.
_NOT_A_SCHEME_SYMBOL = re.compile(r"""[()'"`,;#\\|]|^[-.\d]|^nil$""")


class Headword(NamedTuple):
    """A word of a dictionary, with its readings."""

    word: str
    frequency: int  # The number of times that it occurs in the corpus.
    readings: list[Pronunciation]  # The best comes first.


DictionaryWriter = Callable[[Reader, Sequence[Headword]], Iterator[str]]


def format_lexicon_table(headwords: Sequence[Headword], *, for_spreadsheet: bool) -> str:
    """Return a table with the commonest word first. It can be read back as a lexicon."""

    def format_cell(text: str) -> str:
        text = guard_formula(text, always=for_spreadsheet)
        if '"' not in text:
            return text
        return '"' + text.replace('"', '""') + '"'

    lines = [BYTE_ORDER_MARK] if for_spreadsheet else []
    lines.append(f"# version {VERSION}\nword\tphonemes\tcount\tconfidence\n")
    for headword in sorted(headwords, key=attrgetter("frequency"), reverse=True):
        word = format_cell(headword.word)
        for reading in headword.readings:
            phonemes = format_cell(" ".join(reading.phonemes))
            lines.append(f"{word}\t{phonemes}\t{headword.frequency}\t{reading.confidence:.3f}\n")
    return "".join(lines)


def format_kaldi_files(reader: Reader, headwords: Sequence[Headword]) -> dict[str, list[str]]:
    """Return the lines of each file in Kaldi's dictionary folder, by the file's name."""
    entries = [f"{word} {phones}" for word, phones in _aligner_entries(reader, headwords)]
    return {
        "lexicon.txt": [f"{_UNKNOWN_WORD} {_NOISE_PHONE}", *entries],
        "nonsilence_phones.txt": _list_phones(reader),
        "silence_phones.txt": [_SILENCE_PHONE, _NOISE_PHONE],
        "optional_silence.txt": [_SILENCE_PHONE],
        "extra_questions.txt": [],
    }


def _format_mfa(reader: Reader, headwords: Sequence[Headword]) -> Iterator[str]:
    """Yield the lines of a dictionary for the Montreal Forced Aligner.

    The aligner takes up to four numbers after a word for its probabilities. So a reading that
    starts with a phone such as `1` gets all four, with values that favour nothing.
    """
    for word, phones in _aligner_entries(reader, headwords):
        if _MFA_PROBABILITY.match(phones):
            yield f"{word}\t{_MFA_NEUTRAL_PROBABILITIES}\t{phones}"
        else:
            yield f"{word}\t{phones}"


def _aligner_entries(reader: Reader, headwords: Sequence[Headword]) -> Iterator[tuple[str, str]]:
    """Yield the word and the phones of each reading. Refuse a phone set with a reserved symbol."""
    for phone in _list_phones(reader):
        if phone in (_SILENCE_PHONE, _NOISE_PHONE, _EPSILON) or phone.startswith("#"):
            raise G2PError(f"an aligner keeps {phone!r} for itself, but the phone set has it")
    for headword in headwords:
        for reading in headword.readings:
            yield headword.word, " ".join(reading.phonemes)


def _list_phones(reader: Reader) -> list[str]:
    return sorted(set(reader.transcriber.inventory.values()))


def _format_festival(reader: Reader, headwords: Sequence[Headword]) -> Iterator[str]:
    """Yield an entry of a Festival lexicon for each reading, as in ("මම" nil (((m a) 1) …))."""
    for headword in headwords:
        for reading in headword.readings:
            syllables = []
            for phonemes, stress in zip(as_syllables(reading), reading.stress, strict=True):
                phones = " ".join(map(_scheme_symbol, phonemes))
                syllables.append(f"(({phones}) {stress})")
            yield f"({_scheme_string(headword.word)} nil ({' '.join(syllables)}))"


def _scheme_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _scheme_symbol(phone: str) -> str:
    """Return a phone as it is, or as a string if Scheme would not read it as a symbol."""
    return _scheme_string(phone) if _NOT_A_SCHEME_SYMBOL.search(phone) else phone


def _format_pls(reader: Reader, headwords: Sequence[Headword]) -> Iterator[str]:
    """Yield the lines of a lexicon in the W3C's Pronunciation Lexicon Specification."""
    alphabet = alphabet_attribute(reader)
    yield (
        f'{XML_DECLARATION}<lexicon version="1.0" alphabet="{alphabet}" '
        f'xml:lang="{language_attribute(reader)}" '
        'xmlns="http://www.w3.org/2005/01/pronunciation-lexicon">'
    )
    spell = as_stressed if alphabet == IPA_ALPHABET else str
    for headword in headwords:
        phonemes = [
            f"<phoneme>{escape_xml(spell(reading))}</phoneme>" for reading in headword.readings
        ]
        grapheme = f"<grapheme>{escape_xml(headword.word)}</grapheme>"
        yield f"  <lexeme>{grapheme}{''.join(phonemes)}</lexeme>"
    yield "</lexicon>"


# The formats that are one file and take no options of their own.
DICTIONARY_WRITERS: dict[str, DictionaryWriter] = {
    "mfa": _format_mfa,
    "festival": _format_festival,
    "pls": _format_pls,
}
