"""Finds the other ways in which a phrase of a user's lexicon may be written."""

from collections.abc import Callable, Iterable, Iterator

from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.lexicon_entries import Phonemes, PhraseEntry
from sinhala_g2p.words.name_endings import NameEnding


def capitalized_forms(phrase: PhraseEntry) -> Iterator[PhraseEntry]:
    """Yield a phrase with each usual choice of capitals, if it is in small letters."""
    written, words = phrase
    if not written.islower():
        return
    is_spelt_as_written = written.split() == [word.spelling for word in words]
    for cased in dict.fromkeys([written.capitalize(), written.title(), written.upper()]):
        if is_spelt_as_written:
            readings = [word.phonemes for word in words]
            yield PhraseEntry(cased, tuple(map(LexiconEntry, cased.split(), readings)))
        elif len(words) == 1:  # Its phonemes were given as those of one word.
            yield PhraseEntry(cased, (LexiconEntry(cased, words[0].phonemes),))
        else:
            yield PhraseEntry(cased, words)


def inflected_forms(
    phrase: PhraseEntry,
    endings: Iterable[NameEnding],
    inflect: Callable[[LexiconEntry, str], Phonemes],
    key_of: Callable[[str], str],
) -> Iterator[PhraseEntry]:
    """Yield a phrase with its last word inflected in each way that suits that word.

    `inflect` gives the phonemes of an inflected form of a word, and `key_of` repairs a spelling.
    """
    written, words = phrase
    *first_words, last = words
    key = key_of(written)
    for removed, added in endings:
        if not (written.endswith(removed) and last.spelling.endswith(removed)):
            continue
        inflected = written.removesuffix(removed) + added
        # Repair drops a vowel sign that follows another, which leaves some other word.
        if key_of(inflected) != key.removesuffix(removed) + added:
            continue
        last_word = last.spelling.removesuffix(removed) + added
        if phonemes := inflect(last, last_word):
            yield PhraseEntry(inflected, (*first_words, LexiconEntry(last_word, phonemes)))
