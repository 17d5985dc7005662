"""A lexicon as a learner needs it: its language known, and its spellings repaired."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tablefiles import read_table
from sinhala_g2p.rules.syntax import BOUNDARY, Alphabet, LexiconEntry
from sinhala_g2p.words.language import Language, as_ipa, load_language
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.models.rules import Rules, spelling_rules
from sinhala_g2p.words.script import INVISIBLE

OTHER = "other"
LONGEST_WORD = 100
MOST_PER_LETTER = 6  # Phonemes.

_VISIBLE = str.maketrans("", "", INVISIBLE)


class Examples(NamedTuple):
    lang: str  # Empty for a language that has no folder.
    entries: list[LexiconEntry]
    skipped: list[str]  # The words that cannot be learned from.


def read_entries(paths: Iterable[str], files: FileLoader) -> Iterator[LexiconEntry]:
    """Yield the rows as they stand, in whatever notation."""
    parse = entry_parser(None, None)
    for path in paths:
        entries = read_table(path, files, parse, files.problems)
        if not (first := next(entries, None)):
            raise G2PError(f"{path}: the lexicon has no entries")
        # The rows below are read a second time only if the first could be a header.
        below = islice(read_table(path, files, parse, []), 1, None)
        if _is_header(first, below):
            message = f"left out the first row, {first.spelling!r}, whose phonemes are not spaced"
            warnings.warn(f"{path}: {message}; if it is a header, put # before it", stacklevel=2)
        else:
            yield first
        yield from entries


def _is_header(first: LexiconEntry, below: Iterable[LexiconEntry]) -> bool:
    """In any language, a header has a whole word where the rows below have short phonemes."""
    length = len(first.phonemes[0])
    if len(first.phonemes) > 1 or length <= 3:
        return False
    lengths = (len(phoneme) for entry in below for phoneme in entry.phonemes)
    return length > max(lengths, default=LONGEST_WORD)


def detect_language(words: Sequence[str], lang: str | None = None) -> Language | None:
    """The language that was asked for, or else the one whose letters most of the words have."""
    if lang:
        return None if lang == OTHER else load_language(lang)
    for language in map(load_language, language_codes()):
        if 2 * sum(map(language.script.is_word, words)) > len(words):
            return language
    return None


def speller(language: Language | None) -> Callable[[str], str]:
    """Gives the letters that a model sees for a word, or none if it would not see one word."""
    if language is None:
        return lambda word: (
            "" if BOUNDARY in word or max(word) > "\uffff" else word.translate(_VISIBLE)
        )
    letters = language.script.letters
    alphabet = Alphabet(letters)
    repair = Rules(spelling_rules(language), alphabet)

    def spell(word: str) -> str:
        if not language.script.is_word(word):
            return ""
        typed = alphabet.encode(filter(letters.__contains__, word))
        return "".join(alphabet.decode(repair.run(typed)))

    return spell


def in_notation_of(language: Language, entries: list[LexiconEntry]) -> list[LexiconEntry] | None:
    """The entries in the language's own phonemes, unless they are in another notation."""
    aliases, known = language.mapping("aliases"), {*language.phonemes, *language.aspirates}
    typed = {phoneme for entry in entries for phoneme in entry.phonemes}
    meant = {p: p if p in known else aliases.get(as_ipa(p), as_ipa(p)) for p in typed}
    unchanged = {phoneme for phoneme in typed if meant[phoneme] == phoneme}

    def convert(entry: LexiconEntry) -> LexiconEntry:
        if unchanged.issuperset(entry.phonemes):
            return entry
        return LexiconEntry(entry.spelling, tuple([meant[phoneme] for phoneme in entry.phonemes]))

    converted = list(map(convert, entries))
    strange = sum(not known.issuperset(entry.phonemes) for entry in converted)
    return converted if 20 * strange <= len(entries) else None


def prepare(entries: list[LexiconEntry], lang: str | None = None) -> Examples:
    language = detect_language([entry.spelling for entry in entries], lang)
    if language:
        if 2 * sum(language.script.is_in(entry.phonemes[0]) for entry in entries) > len(entries):
            raise G2PError("this looks like text, not a word, a tab and its phonemes on each line")
        entries = in_notation_of(language, entries) or entries
    spell = speller(language)
    kept, skipped = [], []
    for word, phonemes in entries:
        letters = spell(word)
        fits = len(letters) <= LONGEST_WORD and len(phonemes) <= MOST_PER_LETTER * len(letters)
        if fits and BOUNDARY not in phonemes and "∅" not in phonemes:
            kept.append(LexiconEntry(letters, phonemes))
        else:
            skipped.append(word)
    if not kept:
        raise G2PError("no entry of the lexicon is a word that can be learned from; check --lang")
    return Examples(language.code if language else "", list(dict.fromkeys(kept)), skipped)
