"""Compiles what is listed word by word: lexicons, a model's exceptions, and misspellings."""

from array import array
from codecs import utf_16_le_encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p._native.rules import Stage
from sinhala_g2p._native.words import Trie
from sinhala_g2p.rules.syntax import Alphabet, Entry
from sinhala_g2p.words.language import Language


class Listing(NamedTuple):
    """Its values are offsets in the `Lister`'s readings, which `pronouncer.pxd` describes."""

    trie: Trie
    others: dict[str, int]  # The entries that are not plain words. The trie has them too.


class Lister:
    """Makes listings, and keeps the readings that they point to."""

    def __init__(self, language: Language, alphabet: Alphabet, fold: Callable[[str], str]) -> None:
        self.readings = array("H", [0, 0, 0])  # Three that are empty.
        self._language, self._alphabet, self._fold = language, alphabet, fold

    def store(self, *readings: str) -> int:
        offset = len(self.readings)
        for symbols in readings:
            self.readings.append(len(symbols))
            self.readings.frombytes(utf_16_le_encode(symbols)[0])
        return offset

    def stored(self, offset: int) -> Iterator[str]:
        """The readings from an offset on."""
        while True:
            start, offset = offset + 1, offset + 1 + self.readings[offset]
            yield "".join(map(chr, self.readings[start:offset]))

    def lexicon(self, *layers: Iterable[Entry], stems: dict[str, int] | None = None) -> Listing:
        """A layer's entries replace those of earlier layers for the same words."""
        found: dict[tuple[str, bool], list[str]] = {}
        for entries in layers:
            layer: dict[tuple[str, bool], list[str]] = {}
            for spelling, phonemes in entries:
                key = self._language.script.is_word(spelling) and self._key(self._fold(spelling))
                readings = layer.setdefault((key or spelling, bool(key)), [])
                if (reading := self._alphabet.encode(phonemes)) not in readings:
                    readings.append(reading)
            found |= layer
        offsets = {key: self.store(*readings, "") for (key, _), readings in found.items()}
        others = {key: offsets[key] for key, is_word in found if not is_word}
        return Listing(Trie(offsets, stems or {}), others)

    def stems(self, entries: Iterable[Entry], model: Stage) -> dict[str, int]:
        """A stem mends the start of what the model gives, up to the last phoneme that differs."""
        stems = {}
        for spelling, phonemes in entries:
            letters = self._fold(spelling)
            old, new = model.run(letters, len(self._alphabet)), self._alphabet.encode(phonemes)
            while old and old[-1] == new[-1:]:
                old, new = old[:-1], new[:-1]
            stems[self._key(letters)] = self.store(old, new)
        return stems

    def misspellings(self, rows: Iterable[Sequence[str]]) -> Trie:
        """A row has what is written, with a `*` after it if it is a stem, and what is meant."""
        words: dict[str, int] = {}
        stems: dict[str, int] = {}
        for written, meant in rows:
            letters = self._fold(written.removesuffix("*"))
            listed = stems if written.endswith("*") else words
            listed[self._key(letters)] = self.store(letters, self._fold(meant))
        return Trie(words, stems)

    def _key(self, letters: str) -> str:
        return "".join(self._alphabet.decode(letters))
