"""Compiles word lists to tries: lexicons, a model's exceptions and stems, and misspellings.

A trie maps a word to an offset in one shared array, `readings`. What stands there is one or more
strings of symbols, each after its length:

    a word         each of its readings, best first, and then an empty one
    a stem         the phonemes to remove from the start of the model's output, and those to insert
    a misspelling  the letters to remove from the start of the word, and those to insert

So a word that is said /k a/ or /k/ points to `2 k a 1 k 0`. Where a word has two offsets the higher
wins, so what is stored later takes priority. But the grammar may choose among a user's readings.
"""

from array import array
from bisect import bisect_right
from codecs import utf_16_le_encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p._native.rules import Stage
from sinhala_g2p._native.words import RESERVED_OFFSETS, Trie, TrieBuilder
from sinhala_g2p.rules.alphabet import BOUNDARY, Alphabet
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.language import Language

END_OF_READINGS = ""


class CompiledLexicon(NamedTuple):
    """A lexicon as offsets in the array of readings."""

    trie: Trie
    # The entries that are not a word of the language, such as `Zoom`. The trie has them too.
    non_words: dict[str, int]


class StoredPhrase(NamedTuple):
    """A phrase whose words' readings are stored one after another."""

    spoken: str  # Its words, with line feeds between them, since one may have a space in it.
    offset: int  # That of the first word's reading.


class UserWordLists(NamedTuple):
    """What a user's lexicons compile to."""

    words: CompiledLexicon
    phrases: dict[str, StoredPhrase]  # By each way to write one.
    phrase_words: dict[int, str]  # The spelling of each word of a phrase, by its reading's offset.
    name_endings: Trie | None  # As `pronouncer.pxd.pxi` describes it.


class WordListCompiler:
    """Compiles word lists, and owns the array of readings that their tries point into.

    `fold` gives the symbols of a word's repaired letters, by which the word is looked up.
    """

    def __init__(self, language: Language, alphabet: Alphabet, fold: Callable[[str], str]) -> None:
        self.readings = array("H", [0]) * RESERVED_OFFSETS
        self.language = language
        self.alphabet = alphabet
        self.fold = fold

    def store(self, *strings: str) -> int:
        """Append strings of symbols to the array, and return the offset of the first."""
        offset = len(self.readings)
        for symbols in strings:
            self.readings.append(len(symbols))
            encoded, _ = utf_16_le_encode(symbols)  # Much quicker than a loop over the symbols.
            self.readings.frombytes(encoded)
        return offset

    def reading_at(self, offset: int) -> str:
        """Return the string of symbols that is stored at an offset."""
        start = offset + 1
        return "".join(map(chr, self.readings[start : start + self.readings[offset]]))

    def readings_at(self, offset: int) -> Iterator[str]:
        """Yield each reading of the word that points to an offset."""
        while symbols := self.reading_at(offset):
            yield symbols
            offset += 1 + len(symbols)

    def apply_stem(self, offset: int, phonemes: str) -> str | None:
        """Return the phonemes with a stem's correction, or None if they start in another way."""
        removed = self.reading_at(offset)
        inserted = self.reading_at(offset + 1 + len(removed))
        if not phonemes.startswith(removed):
            return None
        return inserted + phonemes.removeprefix(removed)

    def compile_lexicon(
        self, *layers: Iterable[LexiconEntry], stems: dict[str, int] | None = None
    ) -> CompiledLexicon:
        """Compile entries. Those of a layer replace those of earlier layers for the same words.

        Each entry is stored as it comes and then let go, because a lexicon can have millions.
        `stems` are a result of `compile_stems`, and go into the same trie.
        """
        builder = TrieBuilder()
        non_words: dict[str, int] = {}
        layer_starts = []
        for entries in layers:
            layer_starts.append(len(self.readings))
            for spelling, phonemes in entries:
                offset = self.store(self.alphabet.encode(phonemes), END_OF_READINGS)
                is_word = self.language.script.is_word(spelling)
                if is_word and (key := self._trie_key(self.fold(spelling))):
                    builder.add(key, offset)
                else:
                    builder.add(spelling, offset)
                    non_words[spelling] = offset

        def merge(key: str, offsets: list[int]) -> int:
            """Store together the distinct readings that a word has in its last layer."""
            last_layer = bisect_right(layer_starts, offsets[-1]) - 1
            kept = [offset for offset in offsets if offset >= layer_starts[last_layer]]
            distinct = dict.fromkeys(map(self.reading_at, kept))
            merged = self.store(*distinct, END_OF_READINGS)
            if key in non_words:
                non_words[key] = merged
            return merged

        return CompiledLexicon(builder.build(merge, stems or {}), non_words)

    def compile_stems(self, entries: Iterable[LexiconEntry], model: Stage) -> dict[str, int]:
        """Store how each stem corrects the model's output, and return the offsets by trie key.

        The correction ends at the last phoneme that differs, so that it still applies where a
        suffix changes the end of the stem.
        """
        offsets = {}
        for spelling, phonemes in entries:
            letters = self.fold(spelling)
            removed = model.run(letters, len(self.alphabet))
            inserted = self.alphabet.encode(phonemes)
            while removed and inserted and removed[-1] == inserted[-1]:
                removed = removed[:-1]
                inserted = inserted[:-1]
            offsets[self._trie_key(letters)] = self.store(removed, inserted)
        return offsets

    def compile_misspellings(self, rows: Iterable[Sequence[str]]) -> Trie:
        """Compile rows of what is written, with a final `*` if it is a stem, and what is meant."""
        # A start with prebuilt tables does not need this module.
        from sinhala_g2p.words.misspellings import Misspellings, with_second_corrections

        listed = Misspellings(words={}, stems={})
        for written, meant in rows:
            table = listed.stems if written.endswith("*") else listed.words
            table[self.fold(written.removesuffix("*"))] = self.fold(meant)
        words, stems = (
            {self._trie_key(typed): self.store(typed, meant) for typed, meant in table.items()}
            for table in with_second_corrections(listed)
        )
        return Trie(words, stems)

    def compile_name_endings(self, endings: Iterable[tuple[str, str]]) -> Trie:
        """Compile distinct pairs of a name's last letters and an ending that replaces them.

        The trie maps each ending to those letters, which it stores after a boundary.
        """
        letters = self.language.script.letters

        def encode(text: str) -> str:  # Repair would move or drop a vowel sign that stands first.
            return self.alphabet.encode(letters[letter] for letter in text)

        replaced: dict[str, list[str]] = {}  # By the ending's key.
        for removed, added in endings:
            string = self.alphabet.encode([BOUNDARY]) + encode(removed)
            replaced.setdefault(self._trie_key(encode(added)), []).append(string)
        offsets = {key: self.store(*strings, END_OF_READINGS) for key, strings in replaced.items()}
        return Trie(offsets, {})

    def key_of(self, written: str) -> str:
        """Return the key of a word or a phrase, which is the same for all the ways to type it."""
        is_word = self.language.script.is_word
        return " ".join(
            self._trie_key(self.fold(word)) if is_word(word) else word for word in written.split()
        )

    def _trie_key(self, letters: str) -> str:
        """Return the characters that the symbols of some letters stand for."""
        return letters.translate(self.alphabet.names)
