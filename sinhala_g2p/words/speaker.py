"""Pronounces single words: repair, lexicon or model, syllables and phone set."""

from collections.abc import Iterable
from functools import cached_property, lru_cache

from sinhala_g2p._native.pronouncer import Pronouncer
from sinhala_g2p._native.vocabulary import Vocabulary
from sinhala_g2p.normalizer.cues import Cues
from sinhala_g2p.results import Pronunciation, Step, make_pronunciation
from sinhala_g2p.rules.syntax import Alphabet, Entry, RuleSet
from sinhala_g2p.words.files import Files
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.models.loading import load_model, reporting_damage
from sinhala_g2p.words.models.rules import Rules, read_own_rules, spelling_rules
from sinhala_g2p.words.phoneset import LINK, MARKS, load_phoneset
from sinhala_g2p.words.settings import Settings
from sinhala_g2p.words.tables import load_table
from sinhala_g2p.words.writer import Writer

CACHED_WORDS = 1 << 15
LONGEST_EXPLAINED = 200  # The interpreter can take quadratic time.
DOUBTED = 0.05  # The odds on each doubt about written rules. They are a guess, not learned.


class Speaker:
    """`set_cues` completes it, since the cues are found with its `fold`."""

    def __init__(self, settings: Settings, files: Files, further: Iterable[Entry]) -> None:
        self.model = model = load_model(settings.model, settings.lang, files)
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
        self._joining = Rules(joining, alphabet)
        self._characters = language.script.table(alphabet)
        self.pronouncer = self._assemble(Vocabulary({}, {}, {}, {}))
        self.fold = self.pronouncer.letters
        self.writer = Writer(settings, phoneset, syllables, finishing, alphabet)

        self.words: dict[str, list[str]] = {}  # Every listed reading, by a word's letters.
        self.others: dict[str, list[str]] = {}  # The same, for entries that are not plain words.
        self._add(model.exceptions.words)
        parse = entry_parser(language, self.inventory)
        self._add(load_table(settings.lexicon, "lexicon", files, parse))
        self._add(further)
        self._stems = dict(map(self._stem, model.exceptions.stems))
        self.pronounce = lru_cache(CACHED_WORDS)(self._pronounce)

    def set_cues(self, cues: Cues) -> None:
        words = {letters: readings[0] for letters, readings in self.words.items()}
        self.pronouncer = self._assemble(Vocabulary(words, self._stems, cues.words, cues.stems))

    def _assemble(self, vocabulary: Vocabulary) -> Pronouncer:
        return Pronouncer(
            self._characters,
            self.repair.stage,
            vocabulary,
            self.converter.stage,
            self._joining.stage,
            self.alphabet.numbers[LINK],
            len(self.alphabet),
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

    def _pronounce(self, word: str, joins: int = 0) -> Pronunciation:
        if word in self.others:
            return self.from_symbols(self.others[word][0], "lexicon")
        marked, is_listed = self.pronouncer.say(word, self.writer.marked, joins)
        text, _ = self.pronouncer.say(word, self.writer.alone, joins)
        return make_pronunciation(marked, text, "lexicon" if is_listed else self.model.source)

    def from_symbols(
        self, symbols: str, source: str, confidence: float | None = None
    ) -> Pronunciation:
        notations = self.writer.marked, self.writer.alone
        marked, text = (self.pronouncer.spell(symbols, notation) for notation in notations)
        return make_pronunciation(marked, text, source, confidence)

    def alternatives(self, word: str, most: int) -> list[Pronunciation]:
        letters = self.fold(word)
        if listed := self.others.get(word) or self.words.get(letters):
            # A lexicon ranks its readings but does not weigh them, so each gets half the last.
            total = 2 - 0.5 ** (len(listed) - 1)
            ranked = [(reading, 0.5**rank / total) for rank, reading in enumerate(listed)]
            return [self.from_symbols(s, "lexicon", share) for s, share in ranked[:most]]
        readings = self.converter.readings(letters, most)
        if (mended := self._mend(letters, readings[0][0])) is not None:
            return [self.from_symbols(mended, "lexicon", 1.0)]
        if self.model.source == "rules":
            best = readings[0][0]
            others = dict.fromkeys(rule.run(best) for rule in self._doubts)
            odds = dict.fromkeys([best, *others], DOUBTED) | {best: 1.0}
            readings = [(reading, odd / sum(odds.values())) for reading, odd in odds.items()][:most]
        return [self.from_symbols(s, self.model.source, share) for s, share in readings]

    @cached_property
    def _doubts(self) -> list[Rules]:
        rules = read_own_rules("doubts.rules", self.language, self.inventory).rules
        return [Rules(RuleSet([rule], [], []), self.alphabet) for rule in rules]

    def _mend(self, letters: str, phonemes: str) -> str | None:
        """The phonemes as the word's longest stem has them, if it has one that fits."""
        stems = [stem for stem in self._stems if letters.startswith(stem)]
        if not stems:
            return None
        old, new = self._stems[max(stems, key=len)]
        return new + phonemes[len(old) :] if phonemes.startswith(old) else None

    def explain(self, word: str) -> list[Step]:
        if len(word) > LONGEST_EXPLAINED:
            return [Step("Too long to trace", (word,), self.pronounce(word).phonemes)]
        decode, table = self.alphabet.decode, self.language.script.letters
        if word in self.others:
            steps, before, phonemes = [], tuple(word), self.others[word][0]
        else:
            typed = self.alphabet.encode(table[letter] for letter in word if letter in table)
            steps, letters = list(self.repair.explain(typed)), self.fold(word)
            before, phonemes = decode(letters), self.words.get(letters, [""])[0]
        if phonemes:
            steps.append(Step("Lexicon", before, decode(phonemes)))
        else:
            steps += self.converter.explain(letters)
            phonemes = self.converter.stage.run(letters, len(self.alphabet))
            if (mended := self._mend(letters, phonemes)) is not None:
                steps.append(Step("A stem in the lexicon", decode(phonemes), decode(mended)))
                phonemes = mended
        return [*steps, *self.writer.explain(phonemes)]
