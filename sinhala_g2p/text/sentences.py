"""Cuts text that arrives in chunks into sentences, each as soon as it is certain.

A stop does not always end a sentence: `රු.` and `10.` wait on what follows. So the stream reads the
text that it holds only at a *checkpoint*: at a line break, or two whole words after a stop. It then
gives out the sentences that end before those two words.

    held text:   context | the sentence so far . | two words ahead | not yet looked at
                         start                 settled           checkpoint

Where the checkpoints are depends on the text alone, and nothing after one is looked at. That is
why the sentences are the same wherever the chunks are cut. The last few items that were given out
stay as context, since a grammar rule can look to its left.

For a marked-up source, all this is done on its visible text, which `held_text.py` provides.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple, TypeVar

from sinhala_g2p._native.text import Excerpt, Output
from sinhala_g2p.errors import G2PError
from sinhala_g2p.results import Item, Sentence
from sinhala_g2p.text.held_text import HeldMarkedUpText, HeldPlainText
from sinhala_g2p.text.phrasing import MIN_PHRASE_WORDS, count_syllables
from sinhala_g2p.text.reader import MAX_QUOTED_LENGTH, Reader
from sinhala_g2p.words.characters import STOPS

MAX_SENTENCE_LENGTH = 2000  # In characters. A longer one is cut, so that nothing waits for ever.
MAX_LOOKAHEAD = 200  # In characters, for two words that never end.
MAX_CHUNK_LENGTH = 2048  # A longer chunk is taken in pieces, so that the held text stays short.
CONTEXT_ITEMS, MAX_CONTEXT_LENGTH = 4, 200
# With a limit on syllables, the held text is also read when it is likely to have passed that limit.
# These guesses bear on how soon a phrase comes out and on the work, but not on where it is cut.
CHARACTERS_PER_SYLLABLE, LENGTH_CHECK_STEP = 2, 24

_STOP_MARKS = re.escape("".join(sorted(STOPS)))
_STOP_OR_LINE_BREAK = re.compile(rf"[\r\n{_STOP_MARKS}]")
_LINE_BREAK = re.compile(r"[\r\n]")
# The rest of a word, two more, and the white space that shows the second to be whole.
_LOOKAHEAD = re.compile(r"(\S*)\s+\S+\s+\S+\s")
_QUESTION_MARKS, _EXCLAMATION_MARKS = frozenset("?？⁇⁈⁉"), frozenset("!！‼")

_Result = TypeVar("_Result")


class Checkpoint(NamedTuple):
    """A position at which the held text is read. Both fields are offsets in the whole text."""

    settled: int  # No later text is expected to change an item that ends by here.
    end: int  # The text is read up to here.


class Window(NamedTuple):
    """The part of the text that is read at a checkpoint."""

    span: range  # Its offsets in the whole text, to which the items' offsets also refer.
    items: list[Item]


def check_max_syllables(max_syllables: int | None) -> None:
    if max_syllables is not None and max_syllables < 1:
        raise G2PError(f"max_syllables is {max_syllables}; it must be at least 1")


class SentenceStream:
    """Takes a text a chunk at a time, and gives out its sentences. Use one for each text."""

    def __init__(self, reader: Reader, max_syllables: int | None) -> None:
        check_max_syllables(max_syllables)
        self._reader = reader
        self._phraser = reader.phraser
        self._max_syllables = max_syllables
        self._items_output = reader.new_items_output()
        self._items_output.needs_source = False
        self._normalized_output = reader.running_text(has_phonemes=False)
        self._is_closed = False
        self._unread: deque[str | None] = deque()  # Chunks, and then None for the text's end.
        self._has_all_text = False
        self._error: G2PError | None = None  # In the markup, just after the held text.
        self._held = HeldPlainText(reader)
        if reader.settings.markup:
            self._held = HeldMarkedUpText(reader, reader.make_renderer())
        # These are offsets in the whole text.
        self._context_start = 0
        self._start = 0  # Of what has not been given out.
        self._settled = 0  # Of the last checkpoint.
        self._length_check = self._next_length_check([])  # Where to look if no stop comes.
        self._latest: tuple[Window, Sequence[Item]] | None = None  # The last sentence given out.

    def feed(self, chunk: str) -> list[Sentence]:
        """Add a chunk of text, and return the sentences that it has finished."""
        self._add(chunk)
        sentences: list[Sentence] = []
        try:
            sentences.extend(self._finished_sentences())
        except G2PError:
            if not sentences:  # Or else they come first, and the next call meets the error again.
                raise
        return sentences

    def close(self) -> list[Sentence]:
        """End the text, and return the sentences that were still held back."""
        self._add_end()
        return list(self._finished_sentences())

    def read_all(self, chunks: Iterable[str]) -> Iterator[Sentence]:
        """Yield each sentence of a whole text, taking a chunk only when it is needed."""
        for index, chunk in enumerate(chunks):
            self._add(chunk, index)
            yield from self._finished_sentences()
        self._add_end()
        yield from self._finished_sentences()

    def _add(self, chunk: str, index: int | None = None) -> None:
        if not isinstance(chunk, str):
            place = "" if index is None else f"item {index} of the chunks: "
            raise TypeError(f"{place}a chunk must be a str, not {type(chunk).__name__}")
        if self._is_closed:
            raise G2PError("the stream is closed; make a new one for each text")
        for start in range(0, len(chunk), MAX_CHUNK_LENGTH):
            self._unread.append(chunk[start : start + MAX_CHUNK_LENGTH])

    def _add_end(self) -> None:
        if not self._is_closed:
            self._unread.append(None)
        self._is_closed = True

    def _finished_sentences(self) -> Iterator[Sentence]:
        while True:
            while checkpoint := self._next_checkpoint():
                yield from self._read_up_to(checkpoint)
            if self._error:
                raise self._error
            if not self._unread:
                return
            self._hold(self._unread.popleft())

    def _hold(self, chunk: str | None) -> None:
        """Add a chunk or the end to the held text. An error waits for the sentences before it."""
        try:
            if chunk is None:
                self._held.close()
                self._has_all_text = True
            else:
                self._held.add(chunk, keep_from=self._context_start)
        except G2PError as error:
            self._error = error

    def _next_checkpoint(self) -> Checkpoint | None:
        """Return the next checkpoint, or None if the text has not come that far."""
        held, offset = self._held.text, self._held.start
        position, length_check = self._settled - offset, self._length_check - offset
        if position >= len(held):
            return None
        mark = _STOP_OR_LINE_BREAK.search(held, position, length_check)
        position = mark.start() if mark else length_check

        # No grammar rule looks past a line break, so one settles all that is before it.
        limit = position + MAX_LOOKAHEAD
        lookahead = _LOOKAHEAD.match(held, position, limit)
        line_break = _LINE_BREAK.search(held, position, lookahead.end() if lookahead else limit)
        if line_break:
            return Checkpoint(offset + line_break.end(), offset + line_break.end())
        if lookahead:
            word_end = max(lookahead.end(1), position + 1)
            return Checkpoint(offset + word_end, offset + lookahead.end())
        if len(held) >= limit:
            return Checkpoint(offset + position + MAX_LOOKAHEAD // 2, offset + limit)
        if self._has_all_text:
            return Checkpoint(offset + len(held), offset + len(held))
        return None

    def _read_up_to(self, checkpoint: Checkpoint) -> Iterator[Sentence]:
        """Yield each sentence and phrase that is certain at a checkpoint."""
        is_line_end = checkpoint.settled == checkpoint.end
        window = self._read_window(checkpoint.end)
        waiting = [item for item in window.items if self._start < item.end <= checkpoint.settled]
        while waiting:
            ends = (index for index, item in enumerate(waiting, 1) if item.boundary == "sentence")
            length = next(ends, len(waiting) if is_line_end else None)
            count = self._count_ready(waiting[:length], is_whole=length is not None)
            if count == 0:
                break
            ready, waiting = waiting[:count], waiting[count:]
            ending = _ending_of(ready) if count == length else "phrase"
            pause = None
            if is_line_end and not waiting:
                line_break = checkpoint.end - 1
                pause = self._held.pause_at(line_break)
                if ready[-1].boundary != "sentence" and not self._held.ends_sentence_at(line_break):
                    ending = "phrase"
            yield self._give_out(window, ready, ending, pause)

        if is_line_end:
            self._context_start = self._start = checkpoint.end
        elif checkpoint.settled - self._start >= MAX_SENTENCE_LENGTH:
            yield from self._cut_anywhere(checkpoint.settled)
            waiting = []
        else:
            self._keep_context(window.items)
        self._settled = max(checkpoint.settled, self._start)
        self._length_check = self._next_length_check(waiting)

    def _read_window(self, end: int) -> Window:
        """Read the held text up to an offset, with its context."""
        start = self._context_start
        self._items_output.first_offset = start
        items = self._held.read(self._items_output, start, end)
        if any(item.start < self._start < item.end for item in items):
            # More text has joined what was given out to what follows it. That cannot be taken back.
            self._context_start = self._start
            return self._read_window(end)
        return Window(range(start, end), items)

    def _count_ready(self, items: Sequence[Item], *, is_whole: bool) -> int:
        """Return how many items at the start of a sentence can be given out as one, or 0."""
        limit = self._max_syllables
        if is_whole:
            return self._phraser.choose_cut(items, limit) if limit else len(items)
        if limit and _words_beyond(items, limit) >= MIN_PHRASE_WORDS:
            count = self._phraser.choose_cut(items, limit)  # The rest cannot change the choice.
            return count if count < len(items) else 0
        if items[-1].end - self._start >= MAX_SENTENCE_LENGTH:
            return self._phraser.choose_cut(items, sum(map(count_syllables, items)) - 1)
        return 0

    def _cut_anywhere(self, end: int) -> Iterator[Sentence]:
        """Give out all up to an offset, for an item or white space that goes on and on."""
        window = self._read_window(end)
        if items := [item for item in window.items if item.end > self._start]:
            yield self._give_out(window, items, "phrase", pause=None)
        self._context_start = self._start = max(end, self._start)

    def _give_out(
        self, window: Window, items: Sequence[Item], ending: str, pause: float | None
    ) -> Sentence:
        """Return the sentence that some items make, and move past it."""
        passage = self._held.locate(items, window.span)
        if self._reader.settings.foreign == "error":
            _refuse_foreign(passage.items)
        first, last = items[0].start - window.span.start, items[-1].end - window.span.start
        excerpt = Excerpt(self._normalized_output, self._reader.phonemes, first, last)
        spoken, phonemes = self._held.read(excerpt, window.span.start, window.span.stop)
        self._start = items[-1].end
        self._latest = window, items
        start, end, text, source_items = passage
        return Sentence(start, end, text, spoken, phonemes, tuple(source_items), ending, pause)

    def _keep_context(self, items: Sequence[Item]) -> None:
        """Let go of what has been given out, but for its last few items."""
        earliest = self._start - MAX_CONTEXT_LENGTH
        starts = [item.start for item in items if earliest <= item.start < self._start]
        self._context_start = starts[-CONTEXT_ITEMS:][0] if starts else self._start

    def _next_length_check(self, waiting: Sequence[Item]) -> int:
        """Return the offset by which the sentence may have grown too long, if no stop comes."""
        latest = self._start + MAX_SENTENCE_LENGTH
        if self._max_syllables is None:
            return latest
        room = max(0, self._max_syllables - sum(map(count_syllables, waiting)))
        return min(latest, self._settled + CHARACTERS_PER_SYLLABLE * room + LENGTH_CHECK_STEP)


def read_latest(stream: SentenceStream, output: "Output[_Result]") -> tuple[_Result, slice]:
    """Return what an output makes of the sentence that `read_all` has just yielded, in its context.

    The slice says which of the items that the output saw are the sentence's own. Only the package
    itself may call this.
    """
    assert stream._latest is not None
    window, items = stream._latest
    first = window.items.index(items[0])
    result = stream._held.read(output, window.span.start, window.span.stop)
    return result, slice(first, first + len(items))


def _refuse_foreign(items: Sequence[Item]) -> None:
    for item in items:
        if item.kind == "foreign":
            text = item.text[:MAX_QUOTED_LENGTH]
            raise G2PError(f"cannot say {text!r} at character {item.start + 1}")


def _words_beyond(items: Sequence[Item], max_syllables: int) -> int:
    """Count the spoken words of the items that do not fit within so many syllables."""
    syllables = words = 0
    for item in items:
        syllables += count_syllables(item)
        if syllables > max_syllables:
            words += len(item.words)
    return words


def _ending_of(items: Sequence[Item]) -> str:
    """Return the kind of a whole sentence, by the punctuation at its end."""
    closing = takewhile(lambda item: item.kind == "punctuation", reversed(items))
    marks = "".join([item.text for item in closing if len(item.text) == 1])
    if not _QUESTION_MARKS.isdisjoint(marks):
        return "question"
    return "statement" if _EXCLAMATION_MARKS.isdisjoint(marks) else "exclamation"
