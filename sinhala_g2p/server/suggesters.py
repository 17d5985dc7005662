"""What proposes the words and their candidates: a model that exists, or one that is learning."""

import heapq
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Protocol

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.learning.examples import OTHER, prepare, speller
from sinhala_g2p.learning.refining import Learner
from sinhala_g2p.learning.selection import Selector
from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.models.chains import ChainModel, Chains, ContextRule, rank_readings
from sinhala_g2p.words.models.contexts import Output
from sinhala_g2p.words.settings import Settings

CANDIDATES = 5
LEAST_DOUBT = 0.02  # Rules are always sure, so among their words frequency decides.


class Tutor(Protocol):
    counts: Counter[str]  # The corpus, with each word under its commonest spelling.
    phonemes: list[str]

    def key(self, word: str) -> str:
        """The same for all the spellings of a word."""

    def restart(self, entries: Sequence[LexiconEntry], skipped: Collection[str]) -> None: ...

    def note(self, word: str, entry: LexiconEntry | None) -> None:
        """An answer, or a skip."""

    def next_word(self) -> str | None: ...

    def candidates(self, word: str) -> list[tuple[Output, float]]: ...

    def reader(self, entries: Sequence[LexiconEntry], english: bool) -> Reader:
        """One that knows these answers, and says English if it is asked to and can."""


class ModelTutor:
    """Offers first the words whose count times doubt is greatest."""

    def __init__(self, reader: Reader, counts: Counter[str]) -> None:
        self._base = reader
        inventory = reader.pronouncer.inventory
        self.phonemes = [p for p in inventory if p not in reader.language.aspirates]
        self.counts: Counter[str] = Counter()
        spellings: dict[str, str] = {}
        for text, count in counts.most_common():
            for word in reader.language.script.word.findall(text):
                if key := self.key(word):
                    self.counts[spellings.setdefault(key, word)] += count
        self._doubts: dict[str, float] = {}
        self._queue: list[tuple[float, str]] = []
        self._done: set[str] = set()

    def key(self, word: str) -> str:
        return self._base.pronouncer.fold(word)

    def restart(self, entries: Sequence[LexiconEntry], skipped: Collection[str]) -> None:
        self._done = {*map(self.key, skipped), *(self.key(entry.spelling) for entry in entries)}
        # Until its doubt is worked out, a word ranks as high as it could.
        self._queue = [(-n * self._doubts.get(word, 1), word) for word, n in self.counts.items()]
        heapq.heapify(self._queue)

    def note(self, word: str, entry: LexiconEntry | None) -> None:
        self._done.add(self.key(word))

    def next_word(self) -> str | None:
        while self._queue:
            word = self._queue[0][1]
            if self.key(word) in self._done:
                heapq.heappop(self._queue)
            elif word in self._doubts:
                return word
            else:
                self._doubts[word] = max(1 - self.candidates(word)[0][1], LEAST_DOUBT)
                heapq.heapreplace(self._queue, (-self.counts[word] * self._doubts[word], word))
        return None

    def candidates(self, word: str) -> list[tuple[Output, float]]:
        found = map(self._base.pronunciation, self._base.pronouncer.alternatives(word, CANDIDATES))
        return [(said.phonemes, said.confidence or 0) for said in found]

    def reader(self, entries: Sequence[LexiconEntry], english: bool) -> Reader:
        settings = self._base.settings
        if english and self._base.language.code:
            settings = settings._replace(english=True)
        return Reader(settings, FileLoader(self._base.files.contents), entries)


class LearningTutor:
    """Starts from nothing, learns rule chains from each answer, and chooses words actively."""

    def __init__(self, phonemes: list[str], counts: Counter[str]) -> None:
        self.phonemes = phonemes
        self.counts: Counter[str] = Counter()
        for word, count in counts.items():
            if key := speller(None)(self.key(word)):
                self.counts[key] += count
        # Until it is taught, a letter is the phoneme that is written as it is, if there is one.
        self._guesses = {
            letter: [ContextRule("", "", (letter,) * (letter in phonemes), 0)]
            for letter in sorted(set("".join(self.counts)))
        }
        self._learner, self._selector = Learner(), Selector(list(self.counts))

    def key(self, word: str) -> str:
        return word.lower()

    def restart(self, entries: Sequence[LexiconEntry], skipped: Collection[str]) -> None:
        self._learner = Learner(self._learnable(entries))
        self._selector.reset()
        for entry in entries:
            self._selector.take(self.key(entry.spelling))
        for word in skipped:
            self._selector.take(self.key(word), is_seen=False)

    def _learnable(self, entries: Sequence[LexiconEntry]) -> list[LexiconEntry]:
        try:
            return prepare(
                [LexiconEntry(self.key(word), said) for word, said in entries], OTHER
            ).entries
        except G2PError:  # There is none yet.
            return []

    def note(self, word: str, entry: LexiconEntry | None) -> None:
        self._selector.take(word, is_seen=entry is not None)
        for example in self._learnable([entry] if entry else []):
            self._learner.add(example)

    def next_word(self) -> str | None:
        return self._selector.next_active(self._learner.chains) or self._selector.next_greedy()

    @property
    def _chains(self) -> Chains:
        return self._guesses | self._learner.chains

    def candidates(self, word: str) -> list[tuple[Output, float]]:
        shares: dict[Output, float] = {}
        for said, share in rank_readings(self._chains, word, 2 * CANDIDATES):
            shares[said] = shares.get(said, 0) + share
        return [(said, share) for said, share in shares.items() if said][:CANDIDATES]

    def reader(self, entries: Sequence[LexiconEntry], english: bool) -> Reader:
        model = ChainModel("", self._chains).to_bytes()
        return Reader(Settings(model="learned"), FileLoader({"learned": model}))
