"""Writes pronunciation dictionaries for aligners, synthesisers and people.

To add a format to `dictionary --format`, write a function that returns its `DictionaryFormat`, and
add the function to `DICTIONARY_FORMATS`.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import NamedTuple

from sinhala_g2p._native.formats import DictionaryWriter, Escaper, HeadwordField, Headwords
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, FORMULA_STARTS, guard_formula
from sinhala_g2p.files.tables.key_value_files import VERSION
from sinhala_g2p.formats.fields import NO_ESCAPES
from sinhala_g2p.formats.templates import FIELD_NAME
from sinhala_g2p.formats.xml_syntax import (
    IPA_ALPHABET,
    XML_DECLARATION,
    XML_REPLACEMENTS,
    alphabet_attribute,
    language_attribute,
)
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
_SCHEME_ESCAPES = {"\\": "\\\\", '"': '\\"'}  # Within a string.
# An escaper tests only a field's first byte, so these stand for all white space outside ASCII.
_NON_ASCII_SPACES = "\x85\u1680\u2000\u3000"


class DictionaryFormat(NamedTuple):
    """The templates of a dictionary, which the extension fills. The file is written as:

        opening
            headword_start  reading  reading  headword_end
            headword_start  reading  headword_end
        closing

    The three templates in the middle can have these fields:

        $word           The headword.
        $count          The number of times that it occurs in the corpus.
        $confidence     The reading's, with three decimal places.
        $phonemes       The reading, with spaces between its phonemes.
        $pronunciation  The reading, as `phonemize` would write it.
        $syllables      The reading, with the separators that are given here.
    """

    reading: str
    headword_start: str = ""
    headword_end: str = ""
    opening: str = ""
    closing: str = ""
    sorts_by_count: bool = False  # Whether the commonest word is first, and not the lowest.

    word_escaper: Escaper = NO_ESCAPES
    sound_escaper: Escaper = NO_ESCAPES  # For a reading, or for each phoneme of `$syllables`.

    between_phonemes: str = ""  # Within one syllable.
    between_syllables: str = ""
    # These are for a syllable with no stress, with primary stress and with secondary stress.
    before_syllable: tuple[str, str, str] = ("", "", "")
    after_syllable: tuple[str, str, str] = ("", "", "")

    def chunks(self, reader: Reader, headwords: Headwords) -> Iterator[bytes]:
        """Yield the file in UTF-8, a part at a time."""
        templates = map(_split_template, [self.headword_start, self.reading, self.headword_end])
        writer = DictionaryWriter(self, list(templates), reader.transcriber, headwords)
        yield self.opening.encode()
        yield from iter(writer.next_chunk, b"")
        yield self.closing.encode()


def _split_template(template: str) -> list[tuple[str, HeadwordField]]:
    """Return each literal text of a template, with the field that follows it."""
    pieces = [*FIELD_NAME.split(template), "nothing"]
    fields = [HeadwordField[f"HEADWORD_{name.upper()}"] for name in pieces[1::2]]
    return list(zip(pieces[::2], fields, strict=True))


def make_lexicon_table_format(*, for_spreadsheet: bool) -> DictionaryFormat:
    """Return the format of a table that can be read back as a lexicon."""
    escaper = Escaper(
        {},
        quotes_as_csv=True,
        guard=partial(guard_formula, always=for_spreadsheet),
        guarded_starts=FORMULA_STARTS + _NON_ASCII_SPACES,
    )
    mark = BYTE_ORDER_MARK if for_spreadsheet else ""
    return DictionaryFormat(
        opening=f"{mark}# version {VERSION}\nword\tphonemes\tcount\tconfidence\n",
        reading="$word\t$phonemes\t$count\t$confidence\n",
        sorts_by_count=True,
        word_escaper=escaper,
        sound_escaper=escaper,
    )


def format_kaldi_files(reader: Reader, headwords: Headwords) -> dict[str, Iterable[bytes]]:
    """Return the chunks of each file in Kaldi's dictionary folder, by the file's name."""
    _refuse_reserved_phones(reader)
    lexicon = DictionaryFormat(
        opening=f"{_UNKNOWN_WORD} {_NOISE_PHONE}\n", reading="$word $phonemes\n"
    )
    return {
        "lexicon.txt": lexicon.chunks(reader, headwords),
        "nonsilence_phones.txt": _encode_lines(_list_phones(reader)),
        "silence_phones.txt": _encode_lines([_SILENCE_PHONE, _NOISE_PHONE]),
        "optional_silence.txt": _encode_lines([_SILENCE_PHONE]),
        "extra_questions.txt": [],
    }


def _encode_lines(lines: Iterable[str]) -> list[bytes]:
    return [f"{line}\n".encode() for line in lines]


def _make_mfa_format(reader: Reader) -> DictionaryFormat:
    """Return the format of the Montreal Forced Aligner."""
    _refuse_reserved_phones(reader)
    digits = "".join(phone[0] for phone in _list_phones(reader) if phone[:1].isdecimal())
    return DictionaryFormat(
        reading="$word\t$phonemes\n",
        sound_escaper=Escaper({}, guard=_guard_mfa_phones, guarded_starts=digits),
    )


def _guard_mfa_phones(phones: str) -> str:
    """Keep the aligner from taking a first phone such as `1` for a probability.

    It takes up to four numbers after a word, so such a reading gets four that favour nothing.
    """
    return f"{_MFA_NEUTRAL_PROBABILITIES}\t{phones}" if _MFA_PROBABILITY.match(phones) else phones


def _refuse_reserved_phones(reader: Reader) -> None:
    for phone in _list_phones(reader):
        if phone in (_SILENCE_PHONE, _NOISE_PHONE, _EPSILON) or phone.startswith("#"):
            raise G2PError(f"an aligner keeps {phone!r} for itself, but the phone set has it")


def _list_phones(reader: Reader) -> list[str]:
    return sorted(set(reader.transcriber.inventory.values()))


def _make_festival_format(reader: Reader) -> DictionaryFormat:
    """Return the format of a Festival lexicon, as in ("මම" nil (((m a) 1) ((m ə) 0)))."""
    # A user's rules can leave a symbol that is not in the inventory.
    phones = [*_list_phones(reader), *reader.pronouncer.alphabet.names]
    starts = "".join(phone[0] for phone in phones if _NOT_A_SCHEME_SYMBOL.search(phone))
    return DictionaryFormat(
        reading='("$word" nil ($syllables))\n',
        word_escaper=Escaper(_SCHEME_ESCAPES),
        sound_escaper=Escaper({}, guard=cache(_scheme_symbol), guarded_starts=starts),
        between_phonemes=" ",
        between_syllables=" ",
        before_syllable=("((", "((", "(("),
        after_syllable=(") 0)", ") 1)", ") 2)"),
    )


def _scheme_symbol(phone: str) -> str:
    """Return a phone as it is, or as a string if Scheme would not read it as a symbol."""
    if not _NOT_A_SCHEME_SYMBOL.search(phone):
        return phone
    return '"' + phone.translate(str.maketrans(_SCHEME_ESCAPES)) + '"'


def _make_pls_format(reader: Reader) -> DictionaryFormat:
    """Return the format of the W3C's Pronunciation Lexicon Specification."""
    alphabet = alphabet_attribute(reader)
    field = "$syllables" if alphabet == IPA_ALPHABET else "$pronunciation"
    escaper = Escaper(XML_REPLACEMENTS)
    return DictionaryFormat(
        opening=(
            f'{XML_DECLARATION}<lexicon version="1.0" alphabet="{alphabet}" '
            f'xml:lang="{language_attribute(reader)}" '
            'xmlns="http://www.w3.org/2005/01/pronunciation-lexicon">\n'
        ),
        headword_start="  <lexeme><grapheme>$word</grapheme>",
        reading=f"<phoneme>{field}</phoneme>",
        headword_end="</lexeme>\n",
        closing="</lexicon>\n",
        word_escaper=escaper,
        sound_escaper=escaper,
        between_syllables=".",
        before_syllable=("", "ˈ", "ˌ"),
    )


# The formats that are one file and take no options of their own.
DICTIONARY_FORMATS: dict[str, Callable[[Reader], DictionaryFormat]] = {
    "mfa": _make_mfa_format,
    "festival": _make_festival_format,
    "pls": _make_pls_format,
}
