"""One person's review of a corpus: the current word, their answers, and how far they have come."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import regex

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.tables.key_values import KeyValueRow, single_spaced
from sinhala_g2p.phonemizer import Phonemizer, wrap_reader
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.server.concordance import find_concordance
from sinhala_g2p.server.review_file import ReviewFile
from sinhala_g2p.server.suggesters import Suggester

MIN_CANDIDATE_CONFIDENCE = 0.001  # A less likely reading is left out, unless it is the best.
MAX_RECENT_ANSWERS = 8

# What a correction can be for. The file would give a meaning of its own to a quote or a #.
_CORRECTABLE_WORD = regex.compile(r"\p{L}[\p{L}\p{M}\p{N}\p{Cf}.'’-]*")


class Review:
    """Offers one word at a time, and passes each answer to the file and to the suggester.

    `known_entries` are those of the user's lexicon, which need no review. `text` is what the words
    were taken from, and `searched_text` is the same with any letters hidden that are not words.
    """

    def __init__(
        self,
        suggester: Suggester,
        file: ReviewFile,
        known_entries: Sequence[LexiconEntry],
        text: str,
        searched_text: str | None = None,
    ) -> None:
        self.suggester = suggester
        self.file = file
        self._known_entries = known_entries
        self._text = text
        self._searched_text = searched_text
        self._counts_by_key = {
            suggester.key(word): count for word, count in suggester.counts.items()
        }
        self._known_keys = self._keys_in_corpus(known_entries)
        self._phonemizers: dict[frozenset[tuple[str, Any]], Phonemizer] = {}  # By their options.
        suggester.restart(self._all_entries(), file.skipped)
        self._current_word = suggester.next_word()  # This is None when no word is left.

    def phonemizer(self, **options: Any) -> Phonemizer:
        """Return a phonemizer that says each word as it was answered, with some options changed."""
        key = frozenset(options.items())
        if key not in self._phonemizers:
            has_answers = self.file.entries and os.path.exists(self.file.path)
            answers_path = self.file.path if has_answers else None
            self._phonemizers[key] = wrap_reader(self.suggester.make_reader(answers_path, options))
        return self._phonemizers[key]

    def state(self) -> dict[str, Any]:
        """Return all that the page shows of the review, ready to be written as JSON."""
        word = self._current_word
        concordance = find_concordance(self._text, word, self._searched_text) if word else []
        recent_entries = reversed(self.file.entries[-MAX_RECENT_ANSWERS:])
        return {
            "word": word,
            "count": self.suggester.counts[word] if word else 0,
            "examples": [list(line) for line in concordance],
            "candidates": self._candidates_as_json(word) if word else [],
            "words": len(self._counts_by_key),
            "reviewed": len(self._keys_in_corpus(self.file.entries)),
            "skipped": len(self.file.skipped),
            "skipped_words": [word for word in self.file.skipped if word in self.suggester.counts],
            "untaught_letters": self.suggester.untaught_letters(),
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

    def return_to(self, word: str) -> None:
        """Offer a word again that was skipped."""
        if word not in self.file.skipped or word not in self.suggester.counts:
            raise G2PError(f"{word!r} is not a skipped word; another tab may have answered it")
        self.file.unskip(word)
        self.suggester.restart(self._all_entries(), self.file.skipped)
        self._go_to(word)

    def parse_reading(self, word: str, typed: str) -> tuple[str, ...]:
        """Return the phonemes that are meant by a typed reading, which may be a respelling."""
        if not typed.strip():
            raise G2PError(f"{word}: type how the word is said")
        entry = self.suggester.parse_entry(KeyValueRow(word, word, single_spaced(typed)))
        said_words = [entry] if isinstance(entry, LexiconEntry) else entry.words
        return tuple(phoneme for said in said_words for phoneme in said.phonemes)

    def correct(self, word: str, reading: str) -> None:
        """Save the reading of any word, in place of those that the file has for it."""
        if not _CORRECTABLE_WORD.fullmatch(word):
            raise G2PError(f"{word!r} is not one word, so it cannot be corrected here")
        self.file.accept(word, [reading])
        self.suggester.restart(self._all_entries(), self.file.skipped)
        current = self._current_word
        is_answered = current and self.suggester.key(current) == self.suggester.key(word)
        self._go_to(self.suggester.next_word() if is_answered else current)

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
        # Taking back a correction brings back any answer that it replaced.
        is_answered = word in [*self.file.skipped, *(entry.spelling for entry in self.file.entries)]
        self._go_to(word if is_in_corpus and not is_answered else self.suggester.next_word())

    def _check_is_current(self, word: str) -> None:
        if word != self._current_word:
            raise G2PError(
                f"nothing was saved, because {word!r} is not the word under review; "
                "another tab may have answered it"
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
