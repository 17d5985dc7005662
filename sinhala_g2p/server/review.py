"""One person's review of a corpus: the current word, their answers, and how far they have come."""

from collections.abc import Mapping, Sequence
from typing import Any

from sinhala_g2p.errors import G2PError
from sinhala_g2p.phonemizer import Phonemizer, wrap_reader
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.server.concordance import find_concordance
from sinhala_g2p.server.review_file import ReviewFile
from sinhala_g2p.server.suggesters import Suggester
from sinhala_g2p.words.settings import WRITTEN

MIN_CANDIDATE_CONFIDENCE = 0.001  # A less likely reading is left out, unless it is the best.
MAX_RECENT_ANSWERS = 8


class Review:
    """Offers one word at a time, and passes each answer to the file and to the suggester.

    `known_entries` are those of the user's lexicon, which need no review. `text` is what the words
    were taken from.
    """

    def __init__(
        self,
        suggester: Suggester,
        file: ReviewFile,
        known_entries: Sequence[LexiconEntry],
        text: str,
    ) -> None:
        self.suggester = suggester
        self.file = file
        self._known_entries = known_entries
        self._text = text
        self._counts_by_key = {
            suggester.key(word): count for word, count in suggester.counts.items()
        }
        self._known_keys = self._keys_in_corpus(known_entries)
        self._phonemizers: dict[tuple[bool, str], Phonemizer] = {}  # By `english` and `spelling`.
        suggester.restart(self._all_entries(), file.skipped)
        self._current_word = suggester.next_word()  # This is None when no word is left.

    def phonemizer(self, *, english: bool, spelling: str = WRITTEN) -> Phonemizer:
        """Return a phonemizer that says each reviewed word as it was answered."""
        key = english, spelling
        if key not in self._phonemizers:
            entries = self.file.entries
            reader = self.suggester.make_reader(entries, english=english, spelling=spelling)
            self._phonemizers[key] = wrap_reader(reader)
        return self._phonemizers[key]

    def state(self) -> dict[str, Any]:
        """Return all that the page shows of the review, ready to be written as JSON."""
        word = self._current_word
        concordance = find_concordance(self._text, word) if word else []
        recent_entries = reversed(self.file.entries[-MAX_RECENT_ANSWERS:])
        return {
            "word": word,
            "count": self.suggester.counts[word] if word else 0,
            "examples": [list(line) for line in concordance],
            "candidates": self._candidates_as_json(word) if word else [],
            "words": len(self._counts_by_key),
            "reviewed": len({entry.spelling for entry in self.file.entries}),
            "skipped": len(self.file.skipped),
            "coverage": self._coverage(),
            "undoable": bool(self.file.last),
            "last": self.file.last,
            "recent": [
                {"word": entry.spelling, "phonemes": entry.phonemes} for entry in recent_entries
            ],
            "file": self.file.path,
        }

    def accept(self, word: str, readings: Sequence[str]) -> None:
        """Save the readings of the current word, the usual one first, and go on to the next."""
        self._check_is_current(word)
        entry = self.file.accept(word, readings)
        self.suggester.record_answer(word, entry)
        self._go_to(self.suggester.next_word())

    def skip(self, word: str) -> None:
        """Mark the current word as skipped, and go on to the next."""
        self._check_is_current(word)
        self.file.skip(word)
        self.suggester.record_answer(word, None)
        self._go_to(self.suggester.next_word())

    def undo(self, seen_state: Mapping[str, object]) -> None:
        """Take back the last answer, and offer its word again.

        `seen_state` may have the `word` and the `last` of the state that the user was looking at.
        If those have changed since, the user would take back an answer that they have not seen.
        """
        current_state = {"word": self._current_word, "last": self.file.last}
        for name, value in current_state.items():
            if name in seen_state and seen_state[name] != value:
                raise G2PError("nothing was undone, because another tab has answered since")
        word = self.file.undo()
        self.suggester.restart(self._all_entries(), self.file.skipped)
        is_in_corpus = word in self.suggester.counts  # The answer may be from an earlier review.
        self._go_to(word if is_in_corpus else self.suggester.next_word())

    def _check_is_current(self, word: str) -> None:
        if word != self._current_word:
            raise G2PError(
                f"{word!r} is not the word under review; another tab may have answered it"
            )

    def _go_to(self, word: str | None) -> None:
        """Offer another word after the answers have changed, which makes the phonemizers stale."""
        self._current_word = word
        self._phonemizers.clear()

    def _all_entries(self) -> list[LexiconEntry]:
        return [*self.file.entries, *self._known_entries]

    def _candidates_as_json(self, word: str) -> list[dict[str, Any]]:
        return [
            candidate._asdict()
            for rank, candidate in enumerate(self.suggester.candidates(word))
            if rank == 0 or candidate.confidence >= MIN_CANDIDATE_CONFIDENCE
        ]

    def _coverage(self) -> float:
        """Return the share of the corpus's running words that have an entry."""
        keys = self._known_keys | self._keys_in_corpus(self.file.entries)
        covered = sum(self._counts_by_key[key] for key in keys)
        return covered / (self.suggester.counts.total() or 1)

    def _keys_in_corpus(self, entries: Sequence[LexiconEntry]) -> set[str]:
        """Return the keys of those entries whose words the corpus has."""
        keys = (self.suggester.key(entry.spelling) for entry in entries)
        return {key for key in keys if key in self._counts_by_key}
