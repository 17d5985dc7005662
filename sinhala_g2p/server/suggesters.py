"""Suggests which word to review next, and its likely readings.

`ModelSuggester` asks a model that exists. `LearningSuggester` is for a new language, and learns a
model from the answers as they come.
"""

import heapq
import math
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.key_values import KeyValueRow
from sinhala_g2p.learning.default_refine import DefaultRefineLearner
from sinhala_g2p.learning.selection import WordSelector
from sinhala_g2p.learning.training_lexicon import is_learnable, visible_letters
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.language import Language, other_language
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.lexicon_entries import PhraseEntry, UserEntryParser
from sinhala_g2p.words.models.chains import ChainModel, Chains, ContextRule, rank_readings
from sinhala_g2p.words.settings import Settings

MAX_CANDIDATES = 5
# A model of rules is sure of every word. With this floor, its words are still ranked by count.
MIN_ERROR_PROBABILITY = 0.02


class CandidateReading(NamedTuple):
    """A reading that the reviewer can choose."""

    phonemes: tuple[str, ...]
    confidence: float  # The estimated probability that it is right.


class Suggester(Protocol):
    """Decides the order of a review, and offers the readings of each word."""

    language: Language
    counts: Counter[str]  # The corpus's words, each under one spelling.
    inventory: Collection[str]  # The phonemes that an answer may have.
    offered_phonemes: list[str]  # The phonemes that the page has a button for.

    def key(self, word: str) -> str:
        """Return a string that is the same for all the spellings of a word."""

    def restart(self, entries: Sequence[LexiconEntry], skipped: Collection[str]) -> None:
        """Forget all the answers so far, and take these in their place."""

    def record_answer(self, word: str, entry: LexiconEntry | None) -> None:
        """Take note of a word's usual reading, or that it was skipped if `entry` is None."""

    def next_word(self) -> str | None:
        """Return the most useful word that has no answer, or None if all have one."""

    def candidates(self, word: str) -> list[CandidateReading]:
        """Return a word's likely readings, the best first."""

    def untaught_letters(self) -> list[str]:
        """Return the corpus's letters whose sounds are only guessed, since no answer has them."""

    def parse_entry(self, row: KeyValueRow) -> LexiconEntry | PhraseEntry:
        """Parse a row of a user's lexicon, in any of the ways that the language allows."""

    def make_reader(self, answers_path: str | None, options: Mapping[str, Any]) -> Reader:
        """Return a reader that knows the answers, which are in this file if there are any.

        `options` are settings to change. A language leaves out those that it cannot honour.
        """


class _QueuedWord(NamedTuple):
    """A word in a min-heap, which gives first the word with the most expected errors."""

    negated_errors: float
    word: str


class ModelSuggester(Suggester):
    """Suggests first the word whose count, times the chance that the model is wrong, is greatest.

    Asking the model about every word would delay the start. So a word is queued as if the model
    were surely wrong, and gets its true rank only when it comes to the front.
    """

    def __init__(self, reader: Reader, counts: Counter[str]) -> None:
        self._reader = reader
        self.language = reader.language
        self.inventory = reader.pronouncer.inventory
        self.offered_phonemes = [
            phoneme for phoneme in self.inventory if phoneme not in self.language.aspirates
        ]
        self.counts = self._merge_spellings(counts)
        self._error_probabilities: dict[str, float] = {}
        self._queue: list[_QueuedWord] = []
        self._answered_keys: set[str] = set()

    def _merge_spellings(self, counts: Counter[str]) -> Counter[str]:
        """Return the counts of the language's words, each under its commonest spelling."""
        merged: Counter[str] = Counter()
        commonest_spellings: dict[str, str] = {}
        for token, count in counts.most_common():
            for word in self.language.script.word.findall(token):
                if key := self.key(word):
                    spelling = commonest_spellings.setdefault(key, word)
                    merged[spelling] += count
        return merged

    def key(self, word: str) -> str:
        return self._reader.pronouncer.fold(word) if self.language.script.is_word(word) else word

    def restart(self, entries: Sequence[LexiconEntry], skipped: Collection[str]) -> None:
        self._answered_keys = {self.key(entry.spelling) for entry in entries}
        self._answered_keys.update(map(self.key, skipped))
        self._queue = [self._ranked(word) for word in self.counts]
        heapq.heapify(self._queue)

    def record_answer(self, word: str, entry: LexiconEntry | None) -> None:
        self._answered_keys.add(self.key(word))

    def next_word(self) -> str | None:
        while self._queue:
            word = self._queue[0].word
            if self.key(word) in self._answered_keys:
                heapq.heappop(self._queue)
            elif word in self._error_probabilities:
                return word
            else:
                best = self.candidates(word)[0]
                self._error_probabilities[word] = max(1 - best.confidence, MIN_ERROR_PROBABILITY)
                heapq.heapreplace(self._queue, self._ranked(word))
        return None

    def _ranked(self, word: str) -> _QueuedWord:
        expected_errors = self.counts[word] * self._error_probabilities.get(word, 1)
        return _QueuedWord(-expected_errors, word)

    def candidates(self, word: str) -> list[CandidateReading]:
        alternatives = self._reader.pronouncer.alternatives(word, MAX_CANDIDATES)
        readings = [self._reader.pronunciation(reading, word) for reading in alternatives]
        return [CandidateReading(reading.phonemes, reading.confidence or 0) for reading in readings]

    def untaught_letters(self) -> list[str]:
        return []

    def parse_entry(self, row: KeyValueRow) -> LexiconEntry | PhraseEntry:
        return self._entry_parser.parse(row)

    @cached_property
    def _entry_parser(self) -> UserEntryParser:
        """Return a parser to which a respelling means just what its letters say."""
        settings = self._reader.settings._replace(lexicon=None, respell=False, english=False)
        pronouncer = Reader(settings, FileLoader(self._reader.files.contents)).pronouncer

        def say(word: str) -> tuple[str, ...]:
            return pronouncer.alphabet.decode(pronouncer.native.say(word))

        return UserEntryParser(self.language, self.inventory, say)

    def make_reader(self, answers_path: str | None, options: Mapping[str, Any]) -> Reader:
        settings = self._reader.settings._replace(**options)
        if not self.language.code:  # A language with no data cannot say English.
            settings = settings._replace(english=False)
        contents = dict(self._reader.files.contents)
        if answers_path:  # As the last lexicon, the file does here what it will do for the user.
            settings = settings._replace(lexicon=[*settings.lexicons, answers_path])
            contents[answers_path] = FileLoader().read(answers_path)
        return Reader(settings, FileLoader(contents))


class LearningSuggester(Suggester):
    """Starts from nothing, learns rule chains from each answer, and chooses words actively."""

    def __init__(self, phonemes: list[str], counts: Counter[str]) -> None:
        self.language = other_language((), phonemes)
        self.inventory = phonemes
        self.offered_phonemes = phonemes
        self.counts = Counter()
        for word, count in counts.items():
            if spelling := self.key(word):
                self.counts[spelling] += count
        letters = sorted(set("".join(self.counts)))
        self._initial_chains = {letter: [self._initial_rule(letter)] for letter in letters}
        self._learner = DefaultRefineLearner()
        self._selector = WordSelector(list(self.counts))
        self._parse_entry = entry_parser(self.language, phonemes)

    def _initial_rule(self, letter: str) -> ContextRule:
        """Return the guess that a letter is the phoneme that looks like it, or else is silent."""
        phonemes = (letter,) if letter in self.inventory else ()
        return ContextRule(left="", right="", output=phonemes, uses=0)

    def key(self, word: str) -> str:
        # The file of answers is read as NFC, and some small letters compose though no capital does.
        return unicodedata.normalize("NFC", visible_letters(word).lower())

    def restart(self, entries: Sequence[LexiconEntry], skipped: Collection[str]) -> None:
        self._learner = DefaultRefineLearner(self._learnable(entries))
        self._selector.reset()
        for entry in entries:
            self._selector.mark_shown(self.key(entry.spelling))
        for word in skipped:
            self._selector.mark_shown(self.key(word), is_seen=False)

    def record_answer(self, word: str, entry: LexiconEntry | None) -> None:
        self._selector.mark_shown(word, is_seen=entry is not None)
        if entry is not None:
            for example in self._learnable([entry]):
                self._learner.add(example)

    def _learnable(self, entries: Sequence[LexiconEntry]) -> list[LexiconEntry]:
        """Return the entries that rules can be learned from, each spelt as its key."""
        keyed = (LexiconEntry(self.key(entry.spelling), entry.phonemes) for entry in entries)
        return list(filter(is_learnable, keyed))

    def next_word(self) -> str | None:
        return self._selector.next_active(self._learner.chains) or self._selector.next_greedy()

    def candidates(self, word: str) -> list[CandidateReading]:
        # Different rules can give the same phonemes, so more are ranked than will be kept.
        confidences: dict[tuple[str, ...], float] = {}
        for phonemes, confidence in rank_readings(self._chains(), word, 2 * MAX_CANDIDATES):
            if phonemes:
                confidences[phonemes] = confidences.get(phonemes, 0) + confidence
        trust = math.prod(map(self._trust_in, set(word)))
        candidates = [
            CandidateReading(phonemes, trust * confidence)
            for phonemes, confidence in confidences.items()
        ]
        return candidates[:MAX_CANDIDATES]

    def _trust_in(self, letter: str) -> float:
        """Return the chance that a letter has a sound that it has had before.

        This is Laplace's rule of succession. The chains alone are sure of a letter seen just once.
        """
        uses = sum(rule.uses for rule in self._learner.chains.get(letter, []))
        return (uses + 1) / (uses + 2)

    def untaught_letters(self) -> list[str]:
        return [letter for letter in self._initial_chains if letter not in self._learner.chains]

    def parse_entry(self, row: KeyValueRow) -> LexiconEntry:
        return self._parse_entry(row)

    def make_reader(self, answers_path: str | None, options: Mapping[str, Any]) -> Reader:
        # The chains have learned the answers, and reach the reader as if from a saved file.
        model_file = ChainModel("", self._chains()).to_bytes()
        settings = Settings(model="learned", **options)._replace(english=False)
        return Reader(settings, FileLoader({"learned": model_file}))

    def _chains(self) -> Chains:
        """Return each letter's learned rules, or its initial guess if it has none yet."""
        return self._initial_chains | self._learner.chains
