"""Compiles what is listed word by word: lexicons, a model's exceptions, and misspellings."""

from array import array
from bisect import bisect_right
from codecs import utf_16_le_encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p._native.rules import Stage
from sinhala_g2p._native.words import Trie, TrieBuilder
from sinhala_g2p.rules.syntax import Alphabet, LexiconEntry
from sinhala_g2p.words.language import Language


class Listing(NamedTuple):
    """Its values are offsets in the `Lister`'s readings, which `pronouncer.pxd.pxi` describes."""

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

    def lexicon(
        self, *layers: Iterable[LexiconEntry], stems: dict[str, int] | None = None
    ) -> Listing:
        """Compile entries. Those of a layer replace those of earlier layers for the same words.

        Each entry is stored as it comes and then let go, because a lexicon can have millions.
        """
        builder = TrieBuilder()
        others: dict[str, int] = {}
        layer_starts = []
        for entries in layers:
            layer_starts.append(len(self.readings))
            for spelling, phonemes in entries:
                offset = self.store(self._alphabet.encode(phonemes), "")
                is_word = self._language.script.is_word(spelling)
                if is_word and (key := self._key(self._fold(spelling))):
                    builder.add(key, offset)
                else:
                    builder.add(spelling, offset)
                    others[spelling] = offset

        def merge(key: str, offsets: list[int]) -> int:
            """Store together the distinct readings that a word has in its last layer."""
            start = layer_starts[bisect_right(layer_starts, offsets[-1]) - 1]
            readings = dict.fromkeys(next(self.stored(at)) for at in offsets if at >= start)
            merged = self.store(*readings, "")
            if key in others:
                others[key] = merged
            return merged

        return Listing(builder.build(merge, stems or {}), others)

    def stems(self, entries: Iterable[LexiconEntry], model: Stage) -> dict[str, int]:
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
        return letters.translate(self._alphabet.names)
