"""Compiles a user's lexicons: their words, their phrases and the endings that a name can take."""

from collections.abc import Callable, Collection, Iterator, Sequence
from copy import copy
from itertools import chain

from sinhala_g2p._native import words as native
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.loading import stream_table
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.lexicon_entries import Phonemes, PhraseEntry, UserEntryParser
from sinhala_g2p.words.name_endings import read_name_endings
from sinhala_g2p.words.phrases import capitalized_forms, inflected_forms
from sinhala_g2p.words.settings import Table
from sinhala_g2p.words.word_lists import (
    END_OF_READINGS,
    StoredPhrase,
    UserWordLists,
    WordListCompiler,
)


class UserLexicons:
    """Compiles the lexicons of a pronouncer that is being built.

    `make_native` makes the extension's pronouncer from the word lists that it is given.
    """

    def __init__(
        self,
        word_lists: WordListCompiler,
        inventory: Collection[str],
        make_native: Callable[..., native.Pronouncer],
    ) -> None:
        self._language = word_lists.language
        self._alphabet = word_lists.alphabet
        self._fold = word_lists.fold
        self._key_of = word_lists.key_of
        self._word_lists = word_lists
        self._parser = UserEntryParser(self._language, inventory, self._say)
        self._phrases: dict[str, PhraseEntry] = {}  # By their keys, with the later ones last.
        self._phrase_words: dict[int, str] = {}
        # This says respellings, which mean just what their letters say. It takes a copy of the
        # readings, because an array cannot grow while the extension points into it.
        empty = native.Trie({}, {})
        self._unlisted = make_native(
            lexicon=empty, misspellings=empty, readings=copy(word_lists.readings), latin=None
        )

    def compile(self, tables: Sequence[Table], files: FileLoader) -> UserWordLists:
        """Compile lexicons, of which the later wins."""
        word_lists = self._word_lists
        layers = [self._read_words(table, files) for table in tables]
        words = word_lists.compile_lexicon(*layers)
        phrases = self._store_phrases(words.trie)
        endings = read_name_endings(self._language, with_clitics=True)
        return UserWordLists(
            words, phrases, self._phrase_words, word_lists.compile_name_endings(endings)
        )

    def _read_words(self, table: Table, files: FileLoader) -> Iterator[LexiconEntry]:
        """Yield a lexicon's single words, and set its phrases aside."""
        own_keys: set[str] = set()  # Those of this lexicon's phrases.
        for entry in stream_table(table, "lexicon", files, self._parser.parse):
            if isinstance(entry, LexiconEntry):
                # The word replaces an earlier lexicon's entry that said it as several words.
                if len(self._phrases) > len(own_keys):
                    key = self._key_of(entry.spelling)
                    if key not in own_keys:
                        self._phrases.pop(key, None)
                yield entry
            elif (key := self._key_of(entry.written)) not in own_keys:  # The first reading is said.
                own_keys.add(key)
                self._phrases.pop(key, None)
                self._phrases[key] = entry

    def _store_phrases(self, listed_words: native.Trie) -> dict[str, StoredPhrase]:
        """Store the phrases that have been read, and return each way to write one.

        A form with capitals or an ending gives way to any entry that is itself spelt so.
        """
        endings = read_name_endings(self._language, with_clitics=False)
        forms = {}
        for phrase in self._phrases.values():
            inflected = inflected_forms(phrase, endings, self._inflect, self._key_of)
            for form in chain(capitalized_forms(phrase), inflected):
                key = self._key_of(form.written)
                if key not in listed_words:
                    forms[key] = form
        forms.update(self._phrases)
        return {form.written: self._store_phrase(form) for form in forms.values()}

    def _store_phrase(self, phrase: PhraseEntry) -> StoredPhrase:
        offsets = [
            self._word_lists.store(self._alphabet.encode(word.phonemes), END_OF_READINGS)
            for word in phrase.words
        ]
        spellings = [word.spelling for word in phrase.words]
        self._phrase_words.update(zip(offsets, spellings, strict=True))
        return StoredPhrase("\n".join(spellings), offsets[0])

    def _say(self, word: str) -> Phonemes:
        return self._alphabet.decode(self._unlisted.say(word))

    def _inflect(self, base: LexiconEntry, form: str) -> Phonemes:
        """Return the phonemes of a form of a listed word, or none if it is not in our letters."""
        if not self._language.script.is_word(base.spelling):
            return ()
        listed = self._alphabet.encode(base.phonemes)
        symbols = self._unlisted.inflect(self._fold(base.spelling), listed, self._fold(form))
        return self._alphabet.decode(symbols)
