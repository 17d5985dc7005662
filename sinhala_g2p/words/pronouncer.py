"""Pronounces single words: repair, respelling, lexicon or model, syllables and phone set."""

import sys
import warnings
from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from sinhala_g2p._native import words as native
from sinhala_g2p._native.words import Script, Trie
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.syntax import Alphabet, LexiconEntry, RuleSet
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.listings import Lister, Listing
from sinhala_g2p.words.models.loading import exceptions_of, reporting_damage
from sinhala_g2p.words.models.protocols import Change, Model
from sinhala_g2p.words.models.rules import Rules, read_own_rules, spelling_rules
from sinhala_g2p.words.phoneset import LINK, MARKS, load_phoneset
from sinhala_g2p.words.prebuilt import prebuilt
from sinhala_g2p.words.settings import Settings
from sinhala_g2p.words.transcriber import Transcriber

LONGEST_EXPLAINED = 200  # The interpreter can take quadratic time.
# The odds on each doubt about written rules, and on a misspelling's being meant as it is written.
# They are a guess, not learned.
DOUBTED = 0.05
# A word's listed readings after so many weigh too little to change the total, as a float.
MOST_WEIGHED = 64


class Reading(NamedTuple):
    """One way to say a word, before it is written in any notation."""

    symbols: str
    source: str
    confidence: float | None = None


def open_script(language: Language, signs: str) -> Script:
    """For cutting and spelling a language's text without a model."""
    alphabet = Alphabet(language.script.letters.values())
    return _bind_script(language, signs, alphabet, Rules(spelling_rules(language), alphabet))


def _bind_script(language: Language, signs: str, alphabet: Alphabet, repair: Rules) -> Script:
    points = array("I", [ord(name) if len(name) == 1 else 0xFFFD for name in alphabet.names])
    return Script(language.script.table(alphabet, signs), points, repair.stage)


class Pronouncer:
    """`further` entries win even over the lexicon. `chosen` readings are a grammar's to give.

    Only a language's default model respells and takes those readings. Others say what they say.
    """

    def __init__(
        self,
        model: Model,
        settings: Settings,
        files: FileLoader,
        *,
        further: Iterable[LexiconEntry],
        chosen: Iterable[Sequence[str]],
        signs: str,
    ) -> None:
        self.model = model
        self.language = language = model.language
        self.inventory = [*language.phonemes, *language.aspirates]
        self.inventory += sorted(model.phonemes.difference(self.inventory))
        phoneset = load_phoneset(
            settings.phoneset, language, self.inventory, settings.aspirates, files
        )
        joining, syllables, finishing = (
            read_own_rules(name, language, self.inventory)
            for name in ("joining.rules", "syllables.rules", phoneset.rules)
        )
        letters = language.script.letters.values()
        self.alphabet = alphabet = Alphabet(
            [*letters, *self.inventory, *model.symbols, *finishing.written, *MARKS, LINK]
        )
        with reporting_damage(settings.model):
            self.converter = model.bind(alphabet)
        self.repair = Rules(spelling_rules(language), alphabet)
        self.script = _bind_script(language, signs, alphabet, self.repair)
        self.fold = self.script.fold
        self.transcriber = Transcriber(settings, phoneset, syllables, finishing, alphabet)

        is_default = settings.model == "default"
        self._lister = lister = Lister(language, alphabet, self.fold)
        code, name = model.exceptions.origin or ("", "")
        key = " ".join(["listings", name, *alphabet.names])
        exceptions, misspellings, lister.readings = prebuilt(
            code, key, lambda: self._list_own(settings.model)
        )
        self.chosen = array("i", [lister.store(alphabet.encode(c)) * is_default for c in chosen])
        lexicon = lister.lexicon(self._load_lexicon(settings, files), further)
        self.listed = exceptions.others | lexicon.others
        self._latin = None
        if settings.english and not language.code:
            warnings.warn(f"English words cannot be said in {language.name}", stacklevel=1)
        elif settings.english:
            from sinhala_g2p.words.latin import Latin  # Without it, the command starts sooner.

            self._latin = Latin(language, alphabet, lister, lexicon.trie)
        self.native = native.Pronouncer(
            self.script,
            lexicon.trie,
            misspellings if settings.respell else Trie({}, {}),
            exceptions.trie,
            lister.readings,
            self.converter.stage,
            Rules(joining, alphabet).stage,
            alphabet.numbers[LINK],
            self._latin.native if self._latin else None,
        )

    def _load_lexicon(self, settings: Settings, files: FileLoader) -> Iterable[LexiconEntry]:
        if settings.lexicon is None:
            return []
        from sinhala_g2p.files.tables import stream_table
        from sinhala_g2p.words.lexicon import entry_parser

        parse = entry_parser(self.language, self.inventory)
        return stream_table(settings.lexicon, "lexicon", files, parse)

    def _list_own(self, name: str) -> tuple[Listing, Trie, "array[int]"]:
        """What comes with the model: its exceptions, the misspellings, and their readings."""
        lister, rules = self._lister, exceptions_of(self.model, name)
        stems = lister.stems(rules.stems, self.converter.stage)
        rows = self.language.rows("misspellings.tsv") if name == "default" else []
        return lister.lexicon(rules.words, stems=stems), lister.misspellings(rows), lister.readings

    def alternatives(self, word: str, most: int) -> list[Reading]:
        if word in self.listed:
            return self._listed_readings(self.listed[word], most)
        if self._latin and not self.language.script.is_word(word):
            return [Reading(said, "model", p) for said, p in self._latin.readings(word, most)]
        letters = self.fold(word)
        meant, listed, stem = self.native.look_up(letters)
        readings = self._listed_readings(listed, most) if listed else self._guess(meant, stem, most)
        if meant == letters:
            return readings
        readings = [Reading(s, source, (p or 0) * (1 - DOUBTED)) for s, source, p in readings]
        written = self.converter.stage.run(letters, len(self.alphabet))
        if all(written != reading.symbols for reading in readings):
            readings.append(Reading(written, self.model.source, DOUBTED))
        return sorted(readings, key=lambda reading: -(reading.confidence or 0))[:most]

    def _listed_readings(self, offset: int, most: int) -> list[Reading]:
        """A lexicon ranks its readings but does not weigh them, so each gets half the last."""
        stored = takewhile(bool, self._lister.stored(offset))
        listed = list(islice(stored, min(max(most, MOST_WEIGHED), sys.maxsize)))
        total = 2 - 0.5 ** (len(listed) - 1)
        ranked = enumerate(listed[:most])
        return [Reading(symbols, "lexicon", 0.5**rank / total) for rank, symbols in ranked]

    def _guess(self, letters: str, stem: int, most: int) -> list[Reading]:
        readings = self.converter.readings(letters, most)
        if stem and (mended := self._mend(stem, readings[0][0])) is not None:
            return [Reading(mended, "lexicon", 1.0)]
        if self.model.source == "rules":
            best = readings[0][0]
            others = dict.fromkeys([rule.run(best) for rule in self._doubts])
            odds = dict.fromkeys([best, *others], DOUBTED) | {best: 1.0}
            readings = [(reading, odd / sum(odds.values())) for reading, odd in odds.items()][:most]
        source = self.model.source
        return [Reading(symbols, source, share) for symbols, share in readings]

    @cached_property
    def _doubts(self) -> list[Rules]:
        rules = read_own_rules("doubts.rules", self.language, self.inventory).rules
        return [Rules(RuleSet([rule]), self.alphabet) for rule in rules]

    def _mend(self, stem: int, phonemes: str) -> str | None:
        """The phonemes as the stem has them, if it fits."""
        old, new = islice(self._lister.stored(stem), 2)
        return new + phonemes[len(old) :] if phonemes.startswith(old) else None

    def explain(self, word: str, chosen: int = 0, line: str = "") -> list[Change]:
        """`chosen` is the reading that a `line` of the grammar gave the word, if one did."""
        decode, table = self.alphabet.decode, self.language.script.letters
        if len(word) > LONGEST_EXPLAINED:
            return [Change("Too long to trace", (word,), decode(self.native.say(word)[0]))]
        if self._latin and word not in self.listed and not self.language.script.is_word(word):
            return [*self._latin.explain(word), *self.transcriber.explain(self.native.say(word)[0])]
        if word in self.listed:
            steps, before, listed = [], tuple(word), self.listed[word]
        else:
            typed = self.alphabet.encode(table[letter] for letter in word if letter in table)
            steps, written = list(self.repair.explain(typed)), self.fold(word)
            letters, listed, stem = self.native.look_up(written)
            before = decode(letters)
            if letters != written:
                steps.append(Change("A common misspelling", decode(written), before))
        phonemes = next(self._lister.stored(max(listed, chosen)))
        if chosen > listed:
            steps.append(Change("By its neighbours", before, decode(phonemes), (line,)))
        elif listed:
            steps.append(Change("Lexicon", before, decode(phonemes)))
        else:
            steps += self.converter.explain(letters)
            phonemes = self.converter.stage.run(letters, len(self.alphabet))
            if stem and (mended := self._mend(stem, phonemes)) is not None:
                steps.append(Change("A stem in the lexicon", decode(phonemes), decode(mended)))
                phonemes = mended
        return [*steps, *self.transcriber.explain(phonemes)]
