"""Pronounces single words.

A word goes through these steps, of which a language may leave out all but the model:

    1. `spelling.rules` repairs its letters, so that all the ways to type it become one.
    2. `misspellings.tsv` respells it.
    3. The user's lexicon or the model's exceptions give its phonemes, or else the model does. A
       word in the lexicon also gives the start of its inflected forms.
    4. `joining.rules` changes its edges, where the grammar joins it to a neighbour.
    5. A phone set that tells apart the letters of one phoneme puts in its symbols for them.
    6. The transcriber finds its syllables, and writes it in the phone set.

The extension takes these steps, in `pronouncer.pxi`. This module builds the tables for it, and
retraces the steps in Python to rank a word's alternative readings. `explanations.py` retraces
them to explain a reading.
"""

import os
import warnings
from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from sinhala_g2p._native import words as native
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.models.loading import load_exceptions, reporting_damage
from sinhala_g2p.words.models.protocols import Model
from sinhala_g2p.words.models.rule_files import read_language_rules, spelling_rules
from sinhala_g2p.words.models.rules import CompiledRules
from sinhala_g2p.words.phoneset import LINK, MARKS, compile_distinctions, load_phoneset
from sinhala_g2p.words.prebuilt import prebuilt
from sinhala_g2p.words.settings import Settings
from sinhala_g2p.words.transcriber import Transcriber
from sinhala_g2p.words.word_lists import CompiledLexicon, UserWordLists, WordListCompiler

if TYPE_CHECKING:
    from sinhala_g2p.words.latin import LatinPronouncer

# The weight of each reading that an alternative rule gives, against 1 for the model's own. It is
# also the probability that a misspelling is meant as it is written. It is a guess, not learned.
ALTERNATIVE_WEIGHT = 0.05
MAX_READINGS = 512  # `alternatives` returns no more, whatever limit it is given.

_ALTERNATIVE_RULES = "alternatives.rules"
_LATIN_RULES = "latin.rules"
_REPLACEMENT_CHARACTER = "\ufffd"


class Reading(NamedTuple):
    """One way to say a word, before it is written in any notation."""

    symbols: str  # The phonemes, as symbols of the pronouncer's alphabet.
    source: str  # As in `Pronunciation.source`.
    confidence: float | None = None


def open_script(language: Language, signs: str) -> native.Script:
    """Return the extension's script for a language, to cut and repair text without a model."""
    alphabet = Alphabet(language.script.letters.values())
    return _bind_script(
        language, signs, alphabet, CompiledRules(spelling_rules(language), alphabet)
    )


def _bind_script(
    language: Language, signs: str, alphabet: Alphabet, repair: CompiledRules
) -> native.Script:
    """Return the extension's script, in which the letters are symbols of this alphabet."""
    # Only letters need a code point, and the name of a letter is one character.
    characters = [name if len(name) == 1 else _REPLACEMENT_CHARACTER for name in alphabet.names]
    code_points = array("I", map(ord, characters))
    table = language.script.character_table(alphabet, signs)
    return native.Script(table, code_points, repair.stage)


class Pronouncer:
    """A model with its word lists and rules, all compiled over one alphabet.

    Only a language's default model respells words and takes the grammar's readings. Any other
    model is left to say what its author meant it to.

    Args:
        model: Gives the phonemes of the words that are not listed.
        settings: The phonemizer's options.
        files: Reads the user's lexicon and phone set.
        chosen: The phonemes of each reading that a grammar rule can choose for a word.
        signs: The characters that the grammar needs to be atoms by themselves.

    Attributes:
        inventory: The phonemes that a word can have.
        fold: Returns the symbols of a word's repaired letters.
        chosen: The offset of each of the grammar's readings, or 0 if the model does not take it.
        non_words: The offset of each lexicon entry that is no word of the language, by spelling.
        phrases: The lexicon's entries of several words, by each way to write one.
        phrase_words: The spelling of each word of those, by the offset of its reading.
        word_lists: Holds the readings that all these offsets point to.
        joining: The rules that change a word where it is joined to a neighbour.
        latin: The pronouncer of words in Latin letters, or None if they are not said.
        native: The extension's pronouncer.
    """

    def __init__(
        self,
        model: Model,
        settings: Settings,
        files: FileLoader,
        *,
        chosen: Iterable[Sequence[str]],
        signs: str,
    ) -> None:
        language = model.language
        self.model = model
        self.language = language
        self.inventory = [*language.phonemes, *language.aspirates]
        self.inventory += sorted(model.phonemes.difference(self.inventory))
        phoneset = load_phoneset(
            settings.phoneset, language, self.inventory, settings.aspirates, files
        )
        joining_rules = self._read_rules(phoneset.joining_file)
        distinguished = [distinction.symbol for distinction in phoneset.distinctions]
        sounds = list(dict.fromkeys([*self.inventory, *distinguished]))
        syllable_rules = read_language_rules("syllables.rules", language, sounds)
        phoneset_rules = read_language_rules(phoneset.rule_file, language, sounds)

        letters = language.script.letters.values()
        alphabet = Alphabet(
            [
                *letters,
                *sounds,
                *model.symbols,
                *phoneset_rules.output_symbols,
                *MARKS,
                LINK,
            ]
        )
        self.alphabet = alphabet
        with reporting_damage(settings.model):
            self.converter = model.bind(alphabet)
        self.repair = CompiledRules(spelling_rules(language), alphabet)
        self.script = _bind_script(language, signs, alphabet, self.repair)
        self.fold = self.script.fold
        self.transcriber = Transcriber(settings, phoneset, syllable_rules, phoneset_rules, alphabet)

        # Readings that are stored later win, so the order of these steps sets their priority.
        self.word_lists = WordListCompiler(language, alphabet, self.fold)
        exceptions, misspellings = self._load_model_lists(settings.model)
        self.chosen = self._store_grammar_readings(chosen, settings.model)
        self.joining = CompiledRules(joining_rules, alphabet)
        make_native = partial(
            native.Pronouncer,
            script=self.script,
            exceptions=exceptions.trie,
            model=self.converter.stage,
            joining=self.joining.stage,
            link=alphabet.numbers[LINK],
        )
        first_users_offset = len(self.word_lists.readings)
        if settings.lexicons:
            from sinhala_g2p.words.user_lexicons import UserLexicons  # Most runs have none.

            lexicons = UserLexicons(self.word_lists, self.inventory, make_native)
            user = lexicons.compile(settings.lexicons, files)
        else:
            user = UserWordLists(self.word_lists.compile_lexicon(), {}, {}, None)
        self._users_offsets = range(first_users_offset, len(self.word_lists.readings))
        self.phrases = user.phrases
        self.phrase_words = user.phrase_words
        self.non_words = exceptions.non_words | user.words.non_words
        for written in self.phrases:
            self.non_words.pop(written, None)
        self.latin = self._load_latin(user.words) if settings.english else None

        self.native = make_native(
            lexicon=user.words.trie,
            misspellings=misspellings if settings.respell else native.Trie({}, {}),
            readings=self.word_lists.readings,
            latin=self.latin.native if self.latin else None,
            name_endings=user.name_endings,
            distinctions=compile_distinctions(phoneset, alphabet),
        )

    def _read_rules(self, name: str) -> RuleSet:
        return read_language_rules(name, self.language, self.inventory)

    def _load_model_lists(self, model_name: str) -> "tuple[CompiledLexicon, native.Trie]":
        """Return the model's exceptions and the misspellings, and store their readings."""
        word_lists = self.word_lists

        def compile_lists() -> "tuple[CompiledLexicon, native.Trie, array[int]]":
            entries = load_exceptions(self.model, model_name)
            stems = word_lists.compile_stems(entries.stems, self.converter.stage)
            exceptions = word_lists.compile_lexicon(entries.words, stems=stems)
            rows = []
            if model_name == "default":
                rows = self.language.rows("misspellings.tsv", columns=2)
            return exceptions, word_lists.compile_misspellings(rows), word_lists.readings

        code, rules_name = self.model.exceptions.origin or ("", "")
        key = " ".join(["word lists", rules_name, *self.alphabet.names])
        exceptions, misspellings, readings = prebuilt(code, key, compile_lists)
        word_lists.readings = readings
        return exceptions, misspellings

    def _store_grammar_readings(
        self, readings: Iterable[Sequence[str]], model_name: str
    ) -> "array[int]":
        """Store the readings that the grammar can choose, and return their offsets."""
        offsets = [self.word_lists.store(self.alphabet.encode(phonemes)) for phonemes in readings]
        if model_name != "default":
            offsets = [0] * len(offsets)
        return array("i", offsets)

    def _load_latin(self, lexicon: CompiledLexicon) -> "LatinPronouncer | None":
        """Return the pronouncer of Latin letters, or warn if the language has no rules for it."""
        if not os.path.exists(self.language.path(_LATIN_RULES)):
            warnings.warn(f"English words cannot be said in {self.language.name}", stacklevel=1)
            return None
        from sinhala_g2p.words.latin import LatinPronouncer  # Most runs can start without it.

        return LatinPronouncer(
            self.language, _LATIN_RULES, self.alphabet, self.word_lists, lexicon.trie
        )

    def is_users(self, offset: int) -> bool:
        """Return whether the readings at an offset come from the user."""
        return offset in self._users_offsets

    def run_model(self, letters: str) -> str:
        """Return the phonemes that the model alone gives for some repaired letters."""
        return self.converter.stage.run(letters, len(self.alphabet))

    def alternatives(self, word: str, limit: int) -> list[Reading]:
        """Return a word's likeliest readings, best first, each with its probability."""
        limit = min(limit, MAX_READINGS)
        if word in self.non_words:
            return self._listed_readings(self.non_words[word], limit)
        if word in self._foreign_phrase_words:
            return self._listed_readings(self._foreign_phrase_words[word], limit)
        if self.latin and not self.language.script.is_word(word):
            ranked = self.latin.readings(word, limit)
            return [Reading(symbols, "model", probability) for symbols, probability in ranked]

        written = self.fold(word)
        meant, word_offset, stem_offset = self.native.look_up(written)
        if self.native.is_inflected(meant):
            readings = [Reading(self.native.say(word), "lexicon", 1.0)]
        elif word_offset:
            readings = self._listed_readings(word_offset, limit)
        else:
            readings = self._model_readings(meant, stem_offset, limit)
        if meant != written:
            readings = self._add_literal_reading(readings, written)[:limit]
        return readings

    @cached_property
    def _foreign_phrase_words(self) -> dict[str, int]:
        """Return the offsets of the words in other letters that only a listed phrase has."""
        is_word = self.language.script.is_word
        return {word: offset for offset, word in self.phrase_words.items() if not is_word(word)}

    def _listed_readings(self, offset: int, limit: int) -> list[Reading]:
        """Return the readings that are listed at an offset.

        A lexicon ranks its readings but does not weigh them, so each gets half the weight of the
        one before.
        """
        listed = list(islice(self.word_lists.readings_at(offset), MAX_READINGS))
        total_weight = 2 - 0.5 ** (len(listed) - 1)
        return [
            Reading(symbols, "lexicon", 0.5**rank / total_weight)
            for rank, symbols in enumerate(listed[:limit])
        ]

    def _model_readings(self, letters: str, stem_offset: int, limit: int) -> list[Reading]:
        """Return the readings of a word that is not listed, though its stem may be."""
        ranked = self.converter.readings(letters, limit)
        best, _ = ranked[0]
        if stem_offset:
            corrected = self.word_lists.apply_stem(stem_offset, best)
            if corrected is not None:
                return [Reading(corrected, "lexicon", 1.0)]
        if self.model.source == "rules":
            ranked = self._apply_alternative_rules(best)[:limit]
        return [Reading(symbols, self.model.source, probability) for symbols, probability in ranked]

    def _apply_alternative_rules(self, best: str) -> list[tuple[str, float]]:
        """Return the reading that written rules give and its alternatives, with probabilities."""
        weights = {best: 1.0}
        for rule in self.alternative_rules:
            weights.setdefault(rule.run(best), ALTERNATIVE_WEIGHT)
        total_weight = sum(weights.values())
        return [(symbols, weight / total_weight) for symbols, weight in weights.items()]

    @cached_property
    def alternative_rules(self) -> list[CompiledRules]:
        """Return the rules that each turn a reading into an alternative, compiled one by one."""
        rules = self._read_rules(_ALTERNATIVE_RULES).rules
        return [CompiledRules(RuleSet([rule]), self.alphabet) for rule in rules]

    def _add_literal_reading(self, readings: list[Reading], written: str) -> list[Reading]:
        """Return the readings of a respelt word with that of its written letters, best first.

        The reading that is said stays first, even if the model is less sure of it than the weight
        of the written letters.
        """
        combined = [
            reading._replace(confidence=(reading.confidence or 0) * (1 - ALTERNATIVE_WEIGHT))
            for reading in readings
        ]
        literal = self.run_model(written)
        if all(reading.symbols != literal for reading in readings):
            confidence = min(ALTERNATIVE_WEIGHT, combined[0].confidence or 0)
            combined.append(Reading(literal, self.model.source, confidence))
        return sorted(combined, key=lambda reading: reading.confidence or 0, reverse=True)
