"""Prepares a lexicon for the learners: finds its language, and repairs its spellings."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.key_value_files import read_table
from sinhala_g2p.rules.alphabet import BOUNDARY, Alphabet
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.characters import INVISIBLE
from sinhala_g2p.words.ipa import as_ipa
from sinhala_g2p.words.language import Language, load_language
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.models.rule_files import spelling_rules
from sinhala_g2p.words.models.rules import CompiledRules

OTHER_LANGUAGE = "other"  # The value of `--lang` for a language that has no folder.
MAX_WORD_LENGTH = 100
MAX_PHONEMES_PER_LETTER = 6
MAX_PHONEME_LENGTH = 3  # In characters. Anything longer may be the word of a header.
MAX_LETTER = "\uffff"  # A model's letters are 16-bit symbols.
# A lexicon is in another notation if more of its entries have phonemes that the language lacks.
MAX_PERCENT_UNKNOWN = 5

_REMOVE_INVISIBLE = str.maketrans("", "", INVISIBLE)


class TrainingLexicon(NamedTuple):
    """A lexicon that is ready to learn from."""

    lang: str  # Empty for a language that has no folder.
    entries: list[LexiconEntry]
    skipped: list[str]  # The words that cannot be learned from.


def read_entries(paths: Iterable[str], files: FileLoader) -> Iterator[LexiconEntry]:
    """Yield the entries of lexicon files as they stand, in whatever notation."""
    parse = entry_parser(None, None)
    for path in paths:
        entries = read_table(path, files, parse, files.problems)
        first = next(entries, None)
        if first is None:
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
    """Return whether the first row has one long word where the rows below have short phonemes."""
    length = len(first.phonemes[0])
    if len(first.phonemes) > 1 or length <= MAX_PHONEME_LENGTH:
        return False
    lengths_below = (len(phoneme) for entry in below for phoneme in entry.phonemes)
    return length > max(lengths_below, default=MAX_WORD_LENGTH)


def detect_language(words: Sequence[str], lang: str | None = None) -> Language | None:
    """Return the language that `lang` names, or else the one that most of the words are in."""
    if lang == OTHER_LANGUAGE:
        return None
    if lang:
        return load_language(lang)
    for code in language_codes():
        language = load_language(code)
        own_words = [word for word in words if language.script.is_word(word)]
        if len(own_words) > len(words) / 2:
            return language
    return None


def make_spelling_repairer(language: Language | None) -> Callable[[str], str]:
    """Return a function that gives the letters that a model sees for a word.

    The function gives an empty string for text that the model would not see as one word.
    """
    if language is None:
        return visible_letters
    letters = language.script.letters
    alphabet = Alphabet(letters)
    repair_rules = CompiledRules(spelling_rules(language), alphabet)

    def repaired_letters(word: str) -> str:
        if not language.script.is_word(word):
            return ""
        symbols = alphabet.encode(character for character in word if character in letters)
        return "".join(alphabet.decode(repair_rules.run(symbols)))

    return repaired_letters


def visible_letters(word: str) -> str:
    """Return a word without its invisible characters, or "" if a model cannot hold its letters."""
    if BOUNDARY in word or max(word, default="") > MAX_LETTER:
        return ""
    return word.translate(_REMOVE_INVISIBLE)


def in_notation_of(language: Language, entries: list[LexiconEntry]) -> list[LexiconEntry] | None:
    """Return the entries in a language's own phonemes, or None if they are in another notation."""
    aliases = language.mapping("aliases")
    inventory = {*language.phonemes, *language.aspirates}
    replacements = {}
    for phoneme in {phoneme for entry in entries for phoneme in entry.phonemes} - inventory:
        ipa = as_ipa(phoneme)
        replacements[phoneme] = aliases.get(ipa, ipa)

    converted = []
    unknown_count = 0
    for entry in entries:
        if not inventory.issuperset(entry.phonemes):
            phonemes = tuple([replacements.get(phoneme, phoneme) for phoneme in entry.phonemes])
            entry = LexiconEntry(entry.spelling, phonemes)
            if not inventory.issuperset(phonemes):
                unknown_count += 1
        converted.append(entry)
    return converted if 100 * unknown_count <= MAX_PERCENT_UNKNOWN * len(entries) else None


def prepare_lexicon(entries: list[LexiconEntry], lang: str | None = None) -> TrainingLexicon:
    """Return the distinct entries that can be learned from, with their spellings repaired."""
    language = detect_language([entry.spelling for entry in entries], lang)
    if language:
        _refuse_running_text(language, entries)
        entries = in_notation_of(language, entries) or entries
    letters_of = make_spelling_repairer(language)
    kept = []
    skipped = []
    for word, phonemes in entries:
        entry = LexiconEntry(letters_of(word), phonemes)
        if is_learnable(entry):
            kept.append(entry)
        else:
            skipped.append(word)
    if not kept:
        raise G2PError("no entry of the lexicon is a word that can be learned from; check --lang")
    return TrainingLexicon(language.code if language else "", list(dict.fromkeys(kept)), skipped)


def _refuse_running_text(language: Language, entries: list[LexiconEntry]) -> None:
    """Raise an error if most rows have more of the language's script in place of phonemes."""
    text_rows = [entry for entry in entries if language.script.is_in(entry.phonemes[0])]
    if len(text_rows) > len(entries) / 2:
        raise G2PError("this looks like text, not a word, a tab and its phonemes on each line")


def is_learnable(entry: LexiconEntry) -> bool:
    """Return whether an entry can be aligned, and has no symbol that a model's file reserves."""
    return (
        len(entry.spelling) <= MAX_WORD_LENGTH
        and len(entry.phonemes) <= MAX_PHONEMES_PER_LETTER * len(entry.spelling)
        and BOUNDARY not in entry.phonemes
        and "∅" not in entry.phonemes
    )
