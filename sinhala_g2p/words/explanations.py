"""Retraces in Python the steps by which the extension pronounced a word among its neighbours.

`pronouncer.py` lists those steps. Tests check that the last one ends in what the extension says.
"""

from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.phoneset import LINK
from sinhala_g2p.words.pronouncer import Pronouncer
from sinhala_g2p.words.transcriber import PRIMARY_MARK, SECONDARY_MARK, SYLLABLE_MARK

MAX_EXPLAINED_LENGTH = 200  # In characters. The rule interpreter can take quadratic time.

_WITHOUT_MARKS = str.maketrans("", "", SYLLABLE_MARK + PRIMARY_MARK + SECONDARY_MARK)

# A generator of steps, which returns the symbols of the phonemes that they end in.
_Steps = Generator[Change, None, str]


class Choice(NamedTuple):
    """The grammar rule that chose a word's reading, and the neighbours that it needed."""

    rule: str  # Its location and its text.
    # The words and marks on each side, in text order. An empty one stands for an end of the line.
    before: tuple[str, ...]
    after: tuple[str, ...]


class SpokenWord(NamedTuple):
    """A word of a text, with all that its neighbours and its markup have done to it."""

    key: str  # What the pronouncer knows it by.
    symbols: str  # The phonemes that the extension gave it.
    is_given: bool  # Whether markup gave those.
    reading: int  # The offset of the reading that the grammar gave it, or 0.
    choice: Choice | None
    joined_before: str  # The word before it if the two are joined, or else an empty string.
    joined_after: str


class WordExplainer:
    """Gives the steps from a word's letters to its phonemes, as a phone set writes them."""

    def __init__(self, pronouncer: Pronouncer) -> None:
        self._pronouncer = pronouncer
        self._native = pronouncer.native
        self._word_lists = pronouncer.word_lists
        self._decode = pronouncer.alphabet.decode
        self._link = pronouncer.alphabet.encode([LINK])

    def explain(self, word: SpokenWord) -> list[Change]:
        if len(word.key) > MAX_EXPLAINED_LENGTH:
            symbols = self._native.distinguished(word.key, word.symbols)
            marked = self._pronouncer.transcriber.marked.spell(symbols)
            phonemes = tuple(marked.translate(_WITHOUT_MARKS).split())
            return [Change("Too long to trace", (word.key,), phonemes)]
        return list(self._all_steps(word))

    def _all_steps(self, word: SpokenWord) -> Iterator[Change]:
        phonemes = yield from self._find_phonemes(word)
        if word.joined_before or word.joined_after:
            phonemes = yield from self._join(word, phonemes)
        yield from _without_links(self._write(word.key, phonemes))

    def _find_phonemes(self, word: SpokenWord) -> _Steps:
        """Yield the steps to a word's phonemes as they are before any join."""
        pronouncer = self._pronouncer
        letters = tuple(word.key)
        if word.is_given:
            yield Change("The markup gives the word's sounds", letters, self._decode(word.symbols))
            return word.symbols
        if word.reading in pronouncer.phrase_words:
            phonemes = self._word_lists.reading_at(word.reading)
            yield Change("The word is in a phrase of your lexicon", letters, self._decode(phonemes))
            return phonemes
        if word.key in pronouncer.non_words:
            return (yield from self._look_up(word, letters, pronouncer.non_words[word.key]))
        if pronouncer.latin and not pronouncer.language.script.is_word(word.key):
            yield from pronouncer.latin.explain(word.key)
            return self._native.say(word.key)
        return (yield from self._read_letters(word))

    def _read_letters(self, word: SpokenWord) -> _Steps:
        """Yield the steps for a word in the language's own letters."""
        pronouncer = self._pronouncer
        letters = pronouncer.language.script.letters
        typed = [letters[character] for character in word.key if character in letters]
        yield from pronouncer.repair.explain(pronouncer.alphabet.encode(typed))
        written = pronouncer.fold(word.key)
        meant, word_offset, stem_offset = self._native.look_up(written)
        spelling = self._decode(meant)
        if meant != written:
            yield Change("A common misspelling", self._decode(written), spelling)

        is_inflected = self._native.is_inflected(meant)
        if word.reading or (word_offset and not is_inflected):
            return (yield from self._look_up(word, spelling, word_offset))

        yield from pronouncer.converter.explain(meant)
        unlisted = pronouncer.run_model(meant)
        if is_inflected:
            title = "The word is a form of one in your lexicon"
            corrected: str | None = self._native.say(word.key)
        else:
            title = "The start of the word is listed"
            corrected = self._word_lists.apply_stem(stem_offset, unlisted) if stem_offset else None
        if corrected is None:
            return unlisted
        yield Change(title, self._decode(unlisted), self._decode(corrected))
        return corrected

    def _look_up(self, word: SpokenWord, spelling: tuple[str, ...], offset: int) -> _Steps:
        """Yield the step for a word whose readings are listed at an offset, or else chosen."""
        listed = list(self._word_lists.readings_at(offset))
        is_users = self._pronouncer.is_users(offset)
        if word.choice and word.reading:
            chosen = self._word_lists.reading_at(word.reading)
            if not is_users or (len(listed) > 1 and chosen in listed):
                title = _describe_choice(word.choice, is_users=is_users)
                yield Change(title, spelling, self._decode(chosen), (word.choice.rule,))
                return chosen

        source = "Your lexicon" if is_users else "The built-in word list"
        if len(listed) == 1:
            title = f"{source} gives the word's sounds"
        else:
            title = f"{source} has {len(listed)} readings of the word, and the first is said"
        yield Change(title, spelling, self._decode(listed[0]))
        return listed[0]

    def _join(self, word: SpokenWord, phonemes: str) -> _Steps:
        """Yield the one step that joins a word to its neighbours, with the rules as its reasons."""
        linked = phonemes
        neighbours = []
        if word.joined_before:
            linked = self._link + linked
            neighbours.append(f"“{word.joined_before}” before it")
        if word.joined_after:
            linked += self._link
            neighbours.append(f"“{word.joined_after}” after it")
        rules = self._pronouncer.joining
        reasons = [line for step in rules.explain(linked) for line in (step.rule, *step.reasons)]
        joined = rules.run(linked)
        yield Change(
            f"The word is joined to {' and '.join(neighbours)}",
            self._decode(phonemes),
            self._decode(joined.replace(self._link, "")),
            tuple(reasons),
        )
        return joined

    def _write(self, key: str, phonemes: str) -> Iterator[Change]:
        """Yield the steps that take a word's phonemes to their written form."""
        symbols = self._native.distinguished(key, phonemes)
        if symbols != phonemes:
            title = "The phone set tells letters apart"
            yield Change(title, self._decode(phonemes), self._decode(symbols))
        yield from self._pronouncer.transcriber.explain(symbols)


def _describe_choice(choice: Choice, *, is_users: bool) -> str:
    """Return the title of the step in which the grammar chooses a reading."""
    reading = "reading in your lexicon" if is_users else "reading"
    neighbours = [
        *_describe_side(choice.before, "before it", "the start of the line"),
        *_describe_side(choice.after, "after it", "the end of the line"),
    ]
    if not neighbours:
        return f"The grammar says which {reading} is meant"
    return f"The words beside it show which {reading} is meant: {' and '.join(neighbours)}"


def _describe_side(neighbours: tuple[str, ...], side: str, line_end: str) -> Iterator[str]:
    if quoted := " ".join(filter(None, neighbours)):
        yield f"“{quoted}” {side}"
    if "" in neighbours:
        yield line_end


def _without_links(steps: Iterable[Change]) -> Iterator[Change]:
    """Yield steps without the symbol for a joined edge, which no pronunciation has."""
    for step in steps:
        before = tuple(symbol for symbol in step.before if symbol != LINK)
        after = tuple(symbol for symbol in step.after if symbol != LINK)
        if before != after:
            yield step._replace(before=before, after=after)
