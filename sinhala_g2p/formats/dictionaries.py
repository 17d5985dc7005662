"""Pronunciation dictionaries, for aligners, synthesisers and people."""

import re
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, guard_formula
from sinhala_g2p.files.tablefiles import VERSION
from sinhala_g2p.formats import ssml as ssml
from sinhala_g2p.results import Pronunciation, as_stressed, as_syllables
from sinhala_g2p.text.reader import Reader

SILENCE, NOISE, UNKNOWN = "sil", "spn", "<unk>"
# Kaldi makes these from lexicon.txt, and from then on reads them in its place.
KALDI_OWN = "lexiconp.txt", "lexiconp_silprob.txt"

Headword = tuple[str, int, list[Pronunciation]]  # A word, its count and its readings.
Writer = Callable[[Reader, Sequence[Headword]], Iterator[str]]


def tsv(words: Sequence[Headword], *, for_spreadsheet: bool) -> str:
    """Return a table with the commonest word first. It is also a lexicon."""

    def as_cell(text: str) -> str:
        text = guard_formula(text, always=for_spreadsheet)
        return '"' + text.replace('"', '""') + '"' if '"' in text else text

    lines = [BYTE_ORDER_MARK] if for_spreadsheet else []
    lines.append(f"# version {VERSION}\nword\tphonemes\tcount\tconfidence\n")
    for word, times, readings in sorted(words, key=itemgetter(1), reverse=True):
        for said in readings:
            phonemes = as_cell(" ".join(said.phonemes))
            lines.append(f"{as_cell(word)}\t{phonemes}\t{times}\t{said.confidence:.3f}\n")
    return "".join(lines)


def mfa(reader: Reader, words: Sequence[Headword]) -> Iterator[str]:
    """The aligner takes up to four numbers after a word for its probabilities. So a pronunciation
    that starts with a phone such as 1 gets all four, with values that favour nothing.
    """
    for word, phones in _aligner_rows(reader, words):
        numbers = "1.0\t0.5\t1.0\t1.0\t" if re.match(r"(\d+\.\d+|1)\b", phones) else ""
        yield f"{word}\t{numbers}{phones}"


def _aligner_rows(reader: Reader, words: Sequence[Headword]) -> Iterator[tuple[str, str]]:
    for phone in _phones(reader):
        if phone in (SILENCE, NOISE, "<eps>") or phone.startswith("#"):
            raise G2PError(f"an aligner keeps {phone!r} for itself, but the phone set has it")
    for word, _, readings in words:
        for said in readings:
            yield word, " ".join(said.phonemes)


def kaldi(reader: Reader, words: Sequence[Headword]) -> dict[str, list[str]]:
    """The lines of each file in the folder."""
    return {
        "lexicon.txt": [
            f"{UNKNOWN} {NOISE}",
            *map(" ".join, _aligner_rows(reader, words)),
        ],
        "nonsilence_phones.txt": _phones(reader),
        "silence_phones.txt": [SILENCE, NOISE],
        "optional_silence.txt": [SILENCE],
        "extra_questions.txt": [],
    }


def _phones(reader: Reader) -> list[str]:
    return sorted(set(reader.transcriber.inventory.values()))


def festival(reader: Reader, words: Sequence[Headword]) -> Iterator[str]:
    for word, _, readings in words:
        for said in readings:
            syllables = (
                f"(({' '.join(map(_lisp_symbol, phonemes))}) {stress})"
                for phonemes, stress in zip(as_syllables(said), said.stress, strict=True)
            )
            yield f"({_lisp_string(word)} nil ({' '.join(syllables)}))"


def _lisp_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _lisp_symbol(phone: str) -> str:
    return _lisp_string(phone) if re.search(r"""[()'"`,;#\\|]|^[-.\d]|^nil$""", phone) else phone


def pls(reader: Reader, words: Sequence[Headword]) -> Iterator[str]:
    alphabet, lang = ssml.attributes(reader)
    yield (
        f'{ssml.DECLARATION}<lexicon version="1.0" alphabet="{alphabet}" xml:lang="{lang}" '
        'xmlns="http://www.w3.org/2005/01/pronunciation-lexicon">'
    )
    spell = as_stressed if alphabet == "ipa" else str
    for word, _, readings in words:
        said = "".join(f"<phoneme>{ssml.as_xml(spell(each))}</phoneme>" for each in readings)
        yield f"  <lexeme><grapheme>{ssml.as_xml(word)}</grapheme>{said}</lexeme>"
    yield "</lexicon>"


WRITERS: dict[str, Writer] = {"mfa": mfa, "festival": festival, "pls": pls}
