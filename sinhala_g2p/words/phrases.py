"""Finds the other ways in which a phrase of a user's lexicon may be written."""

from collections.abc import Callable, Iterable, Iterator

from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.lexicon_entries import Phonemes, PhraseEntry
from sinhala_g2p.words.name_endings import NameEnding


def other_forms(
    phrase: PhraseEntry,
    endings: Iterable[NameEnding],
    inflect: Callable[[LexiconEntry, str], Phonemes],
) -> Iterator[PhraseEntry]:
    """Yield a phrase with capitals if it is in small letters, and with its last word inflected.

    `inflect` gives the phonemes of an inflected form of a word.
    """
    written, words = phrase
    is_spelt_as_written = written == " ".join(word.spelling for word in words)
    if written.islower():
        for cased in dict.fromkeys([written.capitalize(), written.title(), written.upper()]):
            spellings = cased.split()
            if is_spelt_as_written and len(spellings) == len(words):
                pairs = zip(spellings, words, strict=True)
                yield PhraseEntry(cased, tuple(word._replace(spelling=new) for new, word in pairs))
            else:
                yield PhraseEntry(cased, words)

    *first_words, last = words
    for removed, added in endings:
        if written.endswith(removed) and last.spelling.endswith(removed):
            form = last.spelling.removesuffix(removed) + added
            if phonemes := inflect(last, form):
                inflected = (*first_words, LexiconEntry(form, phonemes))
                yield PhraseEntry(written.removesuffix(removed) + added, inflected)
