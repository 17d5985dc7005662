"""Reads words in Latin letters, as English or as Sri Lankan names, into a language's phonemes.

The models say a word in phonemes that both languages share, and then the language's `latin.rules`
make them its own.
"""

import math
import os
import unicodedata
from array import array
from collections.abc import Iterator
from enum import IntEnum
from itertools import product, takewhile

from sinhala_g2p._native import words as native
from sinhala_g2p.files.language_data import LANGUAGES, read_rows
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.syntax import Alphabet
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.listings import Lister
from sinhala_g2p.words.models.learned import merge_readings
from sinhala_g2p.words.models.loading import reporting_damage
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.models.rules import Rules, read_own_rules
from sinhala_g2p.words.models.weighted import SCALE, WeightedConverter, read_weighted

FOLDER = os.path.join(LANGUAGES, "latin")
LETTERS = "'abcdefghijklmnopqrstuvwxyz"
MAX_ACRONYM_LENGTH = 7  # As in `latin.pxi`.
ENDING = "+"  # The s of a possessive, until the rules have seen what it follows.
# ʳ is an r that English writes and does not say.
PHONEMES = """a aː æ æː i iː u uː e eː o oː ə əː iu iːu eu eːu æu æːu ou au aːu ui uːi oi oːi ai aːi
ei eːi æi æːi k ɡ ŋ ᵑɡ c ɟ ɲ ʈ ɖ ⁿɖ t d n ⁿd p b m ᵐb j r ʳ l w ʃ s h f"""

_UNMARKED = dict(zip("ßæÆœŒøØđĐðÐłŁıþÞ", "seEeEoOdDdDlLitT", strict=True))


class Way(IntEnum):
    """How a part of a word is read, as in `latin.pxd.pxi`."""

    LISTED = 0
    LETTERS = 1
    ENGLISH = 2
    NAME = 3
    ENDING = 4


_REASONS = ("is listed", "is spelt", "is English", "is a Sri Lankan name", "is an ending")


class Latin:
    """It stores its exceptions with the `lister`, which must be given no more after it."""

    def __init__(
        self, language: Language, alphabet: Alphabet, lister: Lister, lexicon: native.Trie
    ) -> None:
        inventory = [*language.phonemes, *PHONEMES.split(), ENDING]
        self._alphabet = alphabet = alphabet.extended([*LETTERS, *inventory])
        self._lister = lister
        self._finish = Rules(read_own_rules("latin.rules", language, inventory), alphabet)
        self._exceptions = {
            word: lister.store(alphabet.encode(phonemes.split()), "")
            for word, phonemes in read_rows(os.path.join(FOLDER, "exceptions.tsv"))
        }
        self._english, self._names, capitals, origin = map(
            self._load, ("english", "names", "capitals", "origin")
        )
        self.native = native.Latin(
            plain=array("B", [_as_ascii(chr(point)) for point in range(0x250)]),
            symbols=array("H", [alphabet.numbers.get(chr(point), 0) for point in range(0x80)]),
            ending=alphabet.numbers[ENDING],
            lexicon=lexicon,
            exceptions=native.Trie(self._exceptions, {}),
            readings=lister.readings,
            capitals=capitals.classifier,
            origin=origin.classifier,
            english=self._english.classifier,
            names=self._names.classifier,
            finish=self._finish.stage,
        )

    def _load(self, name: str) -> WeightedConverter:
        path = os.path.join(FOLDER, f"{name}.model")
        with reporting_damage(path):
            return read_weighted(FileLoader().read(path), path).bind(self._alphabet)

    def readings(self, word: str, most: int) -> list[tuple[str, float]]:
        """The likeliest, best first, each with its probability."""
        paths = [("", 1.0)]
        for part in self.native.parts(word):
            pairs = product(paths, self._part_readings(*part, most))
            best, *others = [(start + end, p * q) for (start, p), (end, q) in pairs]
            paths = [best, *sorted(others, key=lambda path: -path[1])[: 2 * most]]
        said = [(self._finish.run(symbols), share) for symbols, share in paths]
        return merge_readings(said[0][0], said, most)

    def _part_readings(
        self, letters: str, way: int, reading: int, lean: int, most: int
    ) -> list[tuple[str, float]]:
        """The first is the one that the extension gives."""
        encode, stored = self._alphabet.encode, self._lister.stored
        if way == Way.ENDING:
            return [(encode(ENDING), 1.0)]
        if way == Way.LETTERS:
            return [("".join(next(stored(self._exceptions[letter])) for letter in letters), 1.0)]
        if way == Way.LISTED:
            listed = list(takewhile(bool, stored(reading)))
            return [(symbols, 1 / len(listed)) for symbols in listed]
        doubt = 1 / (1 + math.exp(min(abs(lean) / SCALE, 50)))
        models = (self._names, self._english) if way == Way.NAME else (self._english, self._names)
        return [
            (symbols, share * odds)
            for model, odds in zip(models, (1 - doubt, doubt), strict=True)
            for symbols, share in model.readings(encode(letters), most)
            if symbols or model is models[0]
        ]

    def explain(self, word: str) -> Iterator[Change]:
        parts = self.native.parts(word)
        said = [self._part_readings(*part, 1)[0][0] for part in parts]
        reasons = tuple(
            f"{letters} {_REASONS[way]}"
            + f", by {abs(lean) / SCALE:.1f}" * (way in (Way.ENGLISH, Way.NAME))
            for letters, way, _, lean in parts
        )
        yield Change("Latin letters", (word,), tuple(letters for letters, *_ in parts), reasons)
        for (letters, way, *_), symbols in zip(parts, said, strict=True):
            if way in (Way.ENGLISH, Way.NAME):
                model = self._names if way == Way.NAME else self._english
                yield from model.explain(self._alphabet.encode(letters))
            elif way != Way.ENDING:
                rule = "Lexicon" if way == Way.LISTED else "The names of the letters"
                yield Change(rule, tuple(letters), self._alphabet.decode(symbols))
        yield from self._finish.explain("".join(said))


def _as_ascii(character: str) -> int:
    letter = _UNMARKED.get(character) or unicodedata.normalize("NFD", character)[0]
    return ord(letter) if letter.isascii() and letter.isalpha() else 0
