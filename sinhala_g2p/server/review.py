"""One person's review: the word in hand, their answers, and how far they have come."""

from collections.abc import Mapping, Sequence
from typing import Any

from sinhala_g2p.errors import G2PError
from sinhala_g2p.phonemizer import Phonemizer, wrap_reader
from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.server.examples import find_examples
from sinhala_g2p.server.store import Store
from sinhala_g2p.server.tutors import Tutor

LEAST_LIKELY = 0.001


class Review:
    """`known` are the entries of the user's lexicon, which need no review.

    `text` is what the words were taken from.
    """

    def __init__(
        self, tutor: Tutor, store: Store, known: Sequence[LexiconEntry], text: str
    ) -> None:
        self.tutor, self._store, self._known, self._text = tutor, store, known, text
        self._counts = {tutor.key(word): count for word, count in tutor.counts.items()}
        self._phonemizers: dict[bool, Phonemizer] = {}
        tutor.restart(self._entries, store.skipped)
        self._word = tutor.next_word()

    @property
    def _entries(self) -> list[LexiconEntry]:
        return [*self._store.entries, *self._known]

    def phonemizer(self, english: bool) -> Phonemizer:
        """It says each reviewed word as it was answered."""
        if english not in self._phonemizers:
            reader = self.tutor.reader(self._store.entries, english)
            self._phonemizers[english] = wrap_reader(reader)
        return self._phonemizers[english]

    def state(self) -> dict[str, Any]:
        word, tutor = self._word, self.tutor
        checked = self._counts.keys() & {tutor.key(entry.spelling) for entry in self._entries}
        candidates = tutor.candidates(word) if word else []
        return {
            "word": word,
            "count": tutor.counts[word] if word else 0,
            "examples": find_examples(self._text, word) if word else [],
            "candidates": [
                {"phonemes": said, "confidence": share}
                for rank, (said, share) in enumerate(candidates)
                if share >= LEAST_LIKELY or not rank
            ],
            "words": len(self._counts),
            "reviewed": len({entry.spelling for entry in self._store.entries}),
            "skipped": len(self._store.skipped),
            "coverage": sum(map(self._counts.__getitem__, checked)) / (tutor.counts.total() or 1),
            "undoable": bool(self._store.last),
            "last": self._store.last,
            "recent": [
                {"word": spelling, "phonemes": said}
                for spelling, said in self._store.entries[:-9:-1]
            ],
            "file": self._store.path,
        }

    def answer(self, word: str, readings: Sequence[str]) -> None:
        """The usual reading comes first. With none, the word is skipped."""
        if word != self._word:
            raise G2PError(
                f"{word!r} is not the word under review; another tab may have answered it"
            )
        entry = None
        if readings:
            entry = self._store.accept(word, readings)
        else:
            self._store.skip(word)
        self.tutor.note(word, entry)
        self._word, self._phonemizers = self.tutor.next_word(), {}

    def undo(self, seen: Mapping[str, object]) -> None:
        """`seen` has the `word` and the `last` of the state that the user was looking at."""
        now = {"word": self._word, "last": self._store.last}
        if any(now[name] != value for name, value in seen.items()):
            raise G2PError("nothing was undone, because another tab has answered since")
        word = self._store.undo()
        self.tutor.restart(self._entries, self._store.skipped)
        is_in_corpus = word in self.tutor.counts
        self._word, self._phonemizers = word if is_in_corpus else self.tutor.next_word(), {}
