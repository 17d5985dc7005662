"""Pronounces single words: repair, lexicon or model, syllables and phone set."""

from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from sinhala_g2p._native import words as native
from sinhala_g2p._native.words import Script, Trie
from sinhala_g2p.rules.syntax import Alphabet, Entry, RuleSet
from sinhala_g2p.words.files import Files
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.models.loading import reporting_damage
from sinhala_g2p.words.models.protocols import Change, Model
from sinhala_g2p.words.models.rules import Rules, read_own_rules, spelling_rules
from sinhala_g2p.words.phoneset import LINK, MARKS, load_phoneset
from sinhala_g2p.words.settings import Settings
from sinhala_g2p.words.tables import load_table
from sinhala_g2p.words.transcriber import Transcriber

LONGEST_EXPLAINED = 200  # The interpreter can take quadratic time.
DOUBTED = 0.05  # The odds on each doubt about written rules. They are a guess, not learned.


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
    """`further` entries win even over the lexicon. `chosen` readings are a grammar's to give."""

    def __init__(
        self,
        model: Model,
        settings: Settings,
        files: Files,
        *,
        further: Iterable[Entry],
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

        self.words: dict[str, list[str]] = {}  # Every listed reading, by a word's letters.
        self.others: dict[str, list[str]] = {}  # The same, for entries that are not plain words.
        self._add(model.exceptions.words)
        parse = entry_parser(language, self.inventory)
        self._add(load_table(settings.lexicon, "lexicon", files, parse))
        self._add(further)
        self._stems = dict(map(self._stem, model.exceptions.stems))

        self._readings = array("H", [0, 0])  # Two that are empty, as `pronouncer.pxd` expects.
        self.chosen = array("i", [self._store(alphabet.encode(each)) for each in chosen])
        self.listed = {key: self._store(found[0]) for key, found in self.others.items()}
        spelling = dict(enumerate(alphabet.names))
        words = {
            key.translate(spelling): self._store(found[0]) for key, found in self.words.items()
        }
        stems = {key.translate(spelling): self._store(*pair) for key, pair in self._stems.items()}
        self.native = native.Pronouncer(
            self.script,
            Trie(self.listed | words, stems),
            self._readings,
            self.converter.stage,
            Rules(joining, alphabet).stage,
            alphabet.numbers[LINK],
        )

    def _add(self, entries: Iterable[Entry]) -> None:
        """These entries replace any earlier ones for the same words."""
        words: dict[str, list[str]] = {}
        others: dict[str, list[str]] = {}
        for spelling, phonemes in entries:
            key = self.language.script.is_word(spelling) and self.fold(spelling)
            readings = words.setdefault(key, []) if key else others.setdefault(spelling, [])
            if (reading := self.alphabet.encode(phonemes)) not in readings:
                readings.append(reading)
        self.words |= words
        self.others |= others

    def _stem(self, entry: Entry) -> tuple[str, tuple[str, str]]:
        """A stem mends the start of what the model gives, up to the last phoneme that differs."""
        letters = self.fold(entry.spelling)
        old = self.converter.stage.run(letters, len(self.alphabet))
        new = self.alphabet.encode(entry.phonemes)
        while old and old[-1] == new[-1:]:
            old, new = old[:-1], new[:-1]
        return letters, (old, new)

    def _store(self, *readings: str) -> int:
        offset = len(self._readings)
        for symbols in readings:
            self._readings.append(len(symbols))
            self._readings.frombytes(symbols.encode("utf-16-le"))
        return offset

    def alternatives(self, word: str, most: int) -> list[Reading]:
        letters = self.fold(word)
        if listed := self.others.get(word) or self.words.get(letters):
            # A lexicon ranks its readings but does not weigh them, so each gets half the last.
            total = 2 - 0.5 ** (len(listed) - 1)
            return [Reading(s, "lexicon", 0.5**n / total) for n, s in enumerate(listed[:most])]
        readings = self.converter.readings(letters, most)
        if (mended := self._mend(letters, readings[0][0])) is not None:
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
        return [Rules(RuleSet([rule], [], []), self.alphabet) for rule in rules]

    @cached_property
    def _all_stems(self) -> tuple[str, ...]:
        return tuple(sorted(self._stems, key=len, reverse=True))

    def _mend(self, letters: str, phonemes: str) -> str | None:
        """The phonemes as the word's longest stem has them, if it has one that fits."""
        if not letters.startswith(self._all_stems):
            return None
        old, new = self._stems[next(filter(letters.startswith, self._all_stems))]
        return new + phonemes[len(old) :] if phonemes.startswith(old) else None

    def explain(self, word: str) -> list[Change]:
        decode, table = self.alphabet.decode, self.language.script.letters
        if len(word) > LONGEST_EXPLAINED:
            return [Change("Too long to trace", (word,), decode(self.native.say(word)[0]))]
        if word in self.others:
            steps, before, phonemes = [], tuple(word), self.others[word][0]
        else:
            typed = self.alphabet.encode(table[letter] for letter in word if letter in table)
            steps, letters = list(self.repair.explain(typed)), self.fold(word)
            before, phonemes = decode(letters), self.words.get(letters, [""])[0]
        if phonemes:
            steps.append(Change("Lexicon", before, decode(phonemes)))
        else:
            steps += self.converter.explain(letters)
            phonemes = self.converter.stage.run(letters, len(self.alphabet))
            if (mended := self._mend(letters, phonemes)) is not None:
                steps.append(Change("A stem in the lexicon", decode(phonemes), decode(mended)))
                phonemes = mended
        return [*steps, *self.transcriber.explain(phonemes)]
