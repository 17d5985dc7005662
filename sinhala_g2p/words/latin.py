"""Pronounces words in Latin letters, as English or as Sri Lankan names, in a language's phonemes.

`latin.pxi` cuts a word into parts, and decides how to read each: `SLTMatara's` is an acronym, a
name and an ending. The models in `languages/latin/` give phonemes from one set that all languages
share, and the language's own rules then turn those into its own.

This module loads the tables for the extension, and retraces its steps to rank a word's alternative
readings and to explain them.
"""

import math
import os
import unicodedata
from array import array
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from sinhala_g2p._native import words as native
from sinhala_g2p._native.words import SCORE_PER_NAT
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import LANGUAGES, read_rows
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.models.loading import reporting_damage
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.models.readings import merge_readings
from sinhala_g2p.words.models.rule_files import read_language_rules
from sinhala_g2p.words.models.rules import CompiledRules
from sinhala_g2p.words.models.weighted import WeightedConverter, read_weighted
from sinhala_g2p.words.word_lists import END_OF_READINGS, WordListCompiler

FOLDER = os.path.join(LANGUAGES, "latin")
LETTERS = "'abcdefghijklmnopqrstuvwxyz"
MAX_ACRONYM_LENGTH = native.MAX_ACRONYM_LENGTH
ENDING = "+"  # It stands for the s of a possessive, until the rules have seen what that follows.
# The phonemes that the models give. ʳ is an r that English writes and does not say.
PHONEMES = """a aː æ æː i iː u uː e eː o oː ə əː iu iːu eu eːu æu æːu ou au aːu ui uːi oi oːi ai aːi
ei eːi æi æːi k ɡ ŋ ᵑɡ c ɟ ɲ ʈ ɖ ⁿɖ t d n ⁿd p b m ᵐb j r ʳ l w ʃ s h f"""

_ASCII_SIZE = 0x80
# The ASCII letter for each letter that Unicode does not decompose into one and an accent.
_ASCII_EQUIVALENTS = dict(zip("ßæÆœŒøØđĐðÐłŁıþÞ", "seEeEoOdDdDlLitT", strict=True))
_MAX_LOG_ODDS = 50  # It keeps `math.exp` from overflowing.

_EXPLANATIONS = {
    "listed": "is listed",
    "acronym": "is spelt",
    "english": "is English",
    "name": "is a Sri Lankan name",
    "ending": "is an ending",
}


class LatinPart(NamedTuple):
    """A part of a word, as the extension has cut and classified it."""

    letters: str  # In small ASCII letters.
    kind: str  # A key of `_EXPLANATIONS`.
    offset: int  # If the part is listed, the offset of its readings.
    name_score: int  # The log odds that it is a name and not English, times `SCORE_PER_NAT`.

    @property
    def margin(self) -> float:
        """Return the log odds of the likelier origin against the other."""
        return abs(self.name_score) / SCORE_PER_NAT


class LatinPronouncer:
    """The models for Latin letters, bound to one language.

    Args:
        language: The language whose phonemes are given.
        rule_file: The language's rules that turn `PHONEMES` into its own.
        alphabet: The alphabet of the language's pronouncer.
        word_lists: Stores the readings of the exceptions. The extension keeps a pointer to its
            array, so nothing more may be stored in it afterwards.
        lexicon: The user's lexicon, which wins for each part of a word.
    """

    def __init__(
        self,
        language: Language,
        rule_file: str,
        alphabet: Alphabet,
        word_lists: WordListCompiler,
        lexicon: native.Trie,
    ) -> None:
        inventory = [*language.phonemes, *PHONEMES.split(), ENDING]
        self._alphabet = alphabet.extended([*LETTERS, *inventory])
        self._word_lists = word_lists
        self._adaptation = CompiledRules(
            read_language_rules(rule_file, language, inventory), self._alphabet
        )
        self._check_adaptation(language.path(rule_file), alphabet)
        self._exceptions = {
            word: word_lists.store(self._alphabet.encode(phonemes.split()), END_OF_READINGS)
            for word, phonemes in read_rows(os.path.join(FOLDER, "exceptions.tsv"), columns=2)
        }
        self._english = self._load_model("english")
        self._names = self._load_model("names")

        symbols = self._alphabet.numbers
        ascii_characters = map(chr, range(_ASCII_SIZE))
        latin_characters = map(chr, range(native.LATIN_TABLE_SIZE))
        self.native = native.LatinPronouncer(
            ascii_letters=array("B", map(_to_ascii_letter, latin_characters)),
            symbols=array("H", [symbols.get(character, 0) for character in ascii_characters]),
            ending=symbols[ENDING],
            lexicon=lexicon,
            exceptions=native.Trie(self._exceptions, {}),
            readings=word_lists.readings,
            capitals=self._load_model("capitals").classifier,
            origin=self._load_model("origin").classifier,
            english=self._english.classifier,
            names=self._names.classifier,
            adaptation=self._adaptation.stage,
        )

    def _check_adaptation(self, path: str, own_alphabet: Alphabet) -> None:
        """Raise an error if the rules leave a phoneme that the language cannot write."""
        adapted = self._adaptation.run(self._alphabet.encode([*PHONEMES.split(), ENDING]))
        unknown = sorted(set(self._alphabet.decode(adapted)).difference(own_alphabet.names))
        if unknown:
            listed = " ".join(unknown)
            raise G2PError(f"{path}: the rules leave phonemes that the language lacks: {listed}")

    def _load_model(self, name: str) -> WeightedConverter:
        path = os.path.join(FOLDER, f"{name}.model")
        with reporting_damage(path):
            return read_weighted(FileLoader().read(path), path).bind(self._alphabet)

    def _split(self, word: str) -> list[LatinPart]:
        return [LatinPart(*fields) for fields in self.native.split(word)]

    def readings(self, word: str, limit: int) -> list[tuple[str, float]]:
        """Return a word's likeliest readings, each with its probability.

        This is a beam search over the parts. The extension's own reading always stays first. The
        beam is twice as wide as the limit, because the rules can make two readings the same.
        """
        beam = [("", 1.0)]
        for part in self._split(word):
            pairs = product(beam, self._part_readings(part, limit))
            first, *others = [
                (start + end, start_probability * end_probability)
                for (start, start_probability), (end, end_probability) in pairs
            ]
            others.sort(key=_probability_of, reverse=True)
            beam = [first, *others[: 2 * limit]]
        adapted = [(self._adaptation.run(symbols), probability) for symbols, probability in beam]
        best, _ = adapted[0]
        return merge_readings(best, adapted, limit)

    def _part_readings(self, part: LatinPart, limit: int) -> list[tuple[str, float]]:
        """Return a part's readings with their probabilities. The extension gives the first."""
        if part.kind == "ending":
            return [(self._alphabet.encode(ENDING), 1.0)]
        if part.kind == "acronym":
            offsets = [self._exceptions[letter] for letter in part.letters]
            return [("".join(map(self._word_lists.reading_at, offsets)), 1.0)]
        if part.kind == "listed":
            listed = list(self._word_lists.readings_at(part.offset))
            return [(symbols, 1 / len(listed)) for symbols in listed]
        return self._model_readings(part, limit)

    def _model_readings(self, part: LatinPart, limit: int) -> list[tuple[str, float]]:
        """Return a part's readings by both models, weighted by the probability of each origin."""
        if part.kind == "name":
            chosen_model, other_model = self._names, self._english
        else:
            chosen_model, other_model = self._english, self._names
        other_weight = 1 / (1 + math.exp(min(part.margin, _MAX_LOG_ODDS)))
        letters = self._alphabet.encode(part.letters)
        readings = [
            (symbols, probability * (1 - other_weight))
            for symbols, probability in chosen_model.readings(letters, limit)
        ]
        readings += [
            (symbols, probability * other_weight)
            for symbols, probability in other_model.readings(letters, limit)
            if symbols  # A model gives no phonemes for a letter that it does not know.
        ]
        return readings

    def explain(self, word: str) -> Iterator[Change]:
        """Yield the steps that take a word to the language's phonemes."""
        parts = self._split(word)
        spellings = tuple(part.letters for part in parts)
        title = "A word in Latin letters is read a part at a time"
        if len(parts) == 1:
            title = f"The word is in Latin letters, and {_EXPLANATIONS[parts[0].kind]}"
        yield Change(title, (word,), spellings, tuple(map(_explain_kind, parts)))

        phonemes = ""
        for part in parts:
            symbols, _ = self._part_readings(part, limit=1)[0]
            phonemes += symbols
            names = self._alphabet.decode(symbols)
            if part.kind == "english":
                yield from self._english.explain(self._alphabet.encode(part.letters))
            elif part.kind == "name":
                yield from self._names.explain(self._alphabet.encode(part.letters))
            elif part.kind == "listed":
                is_built_in = part.offset == self._exceptions.get(part.letters)
                source = "The built-in list of English words" if is_built_in else "Your lexicon"
                yield Change(f"{source} gives the word's sounds", tuple(part.letters), names)
            elif part.kind == "acronym":
                yield Change("The names of the letters", tuple(part.letters), names)
        if len(parts) > 1:
            yield Change("The parts are put together", spellings, self._alphabet.decode(phonemes))
        yield from self._adaptation.explain(phonemes)


def _probability_of(reading: tuple[str, float]) -> float:
    _, probability = reading
    return probability


def _explain_kind(part: LatinPart) -> str:
    explanation = f"{part.letters} {_EXPLANATIONS[part.kind]}"
    if part.kind in ("english", "name"):
        explanation += f", by {part.margin:.1f}"
    return explanation


def _to_ascii_letter(character: str) -> int:
    """Return the code of the ASCII letter that a character counts as, or 0 if it is no letter."""
    letter = _ASCII_EQUIVALENTS.get(character) or unicodedata.normalize("NFD", character)[0]
    return ord(letter) if letter.isascii() and letter.isalpha() else 0
