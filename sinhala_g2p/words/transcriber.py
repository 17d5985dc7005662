"""Writes a word's phonemes: its syllables and stress, the phone set and the separators."""

from collections.abc import Iterator
from functools import cached_property

from sinhala_g2p._native.rules import Chain, Stage
from sinhala_g2p._native.text import Layout
from sinhala_g2p._native.words import Notation
from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.syntax import Alphabet, RuleSet
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.models.rules import Rules
from sinhala_g2p.words.phoneset import LINK, MARKS, PRIMARY, SECONDARY, SYLLABLE, PhoneSet
from sinhala_g2p.words.settings import Settings

# What the marked notation has among its phonemes, as in `notation.pxd.pxi`.
SYLLABLE_MARK, PRIMARY_MARK, SECONDARY_MARK = "\x01", "\x02", "\x03"


class Transcriber:
    """`syllables` are the language's rules, and `finishing` those of the phone set."""

    def __init__(
        self,
        settings: Settings,
        phoneset: PhoneSet,
        syllables: RuleSet,
        finishing: RuleSet,
        alphabet: Alphabet,
    ) -> None:
        self.phoneset = phoneset
        self._alphabet = alphabet
        self._rule_sets = syllables, finishing
        options = phoneset.options
        separator, words = settings.phoneme_separator, settings.word_separator
        separator = options.get("phonemes", "") if separator is None else separator
        self.separator = separator
        words = options.get("words") if words is None else words
        if {"\n", "\r"} & {*separator, *settings.syllable_separator, *(words or "")}:
            raise G2PError("a separator cannot hold a line break")
        marks = dict.fromkeys(MARKS, "") | {SYLLABLE: settings.syllable_separator}
        if settings.stress or "stress" in options:
            marks |= {mark: phoneset.symbols[mark] for mark in (PRIMARY, SECONDARY)}
        finish = self._finish if any(marks.values()) or finishing.rules else Stage()
        # For a word alone, and for words in running text.
        self.alone = self.running = self._notation(finish, marks, separator)

        self.layout: Layout | None = None
        ends = [options.get(name, "") for name in ("start", "end", "phrase", "sentence")]
        marking = settings.punctuation, options.get("marks", "")
        has_separators = words is not None or any(ends)
        if has_separators or marking != ("keep", ""):
            from sinhala_g2p.words import layout

            texts = " " if words is None else words, separator, *ends
            self.layout = layout.make_layout((*texts, *marking))
            link = layout.WORDS_JOIN * has_separators
            brackets = {"": layout.WORD_OPENS, "#": layout.WORD_CLOSES, LINK: link}
            self.running = self._notation(finish, marks | brackets, separator)

    @property
    def inventory(self) -> dict[str, str]:
        """Each symbol that a word can have, under the IPA that it stands for."""
        symbols = self.phoneset.symbols
        names = [*symbols, *sorted(self._rule_sets[1].written)]
        return {name: symbols.get(name, name) for name in names if name not in MARKS}

    @cached_property
    def _rules(self) -> list[Rules]:
        return [Rules(rules, self._alphabet) for rules in self._rule_sets]

    @property
    def _finish(self) -> Stage:
        return Chain(*(rules.stage for rules in self._rules))

    @cached_property
    def marked(self) -> Notation:
        """The notation from which outputs take a word's phonemes, syllables and stress."""
        marks = {SYLLABLE: SYLLABLE_MARK, PRIMARY: PRIMARY_MARK, SECONDARY: SECONDARY_MARK}
        return self._notation(self._finish, marks, " ")

    def _notation(self, finish: Stage, marks: dict[str, str], separator: str) -> Notation:
        symbols = self.phoneset.symbols | {LINK: "", "#": ""} | marks
        names = self._alphabet.names
        spellings = [symbols.get(name, name) for name in names]
        separators = [
            separator if spelling and name not in (PRIMARY, SECONDARY, "", "#") else ""
            for name, spelling in zip(names, spellings, strict=True)
        ]
        try:
            return Notation(finish, spellings, separators)
        except ValueError as error:
            raise G2PError(
                f"cannot write {str(error)!r}: a symbol with its separator may have 10 characters"
            ) from None

    def explain(self, phonemes: str) -> Iterator[Change]:
        for rules in self._rules:
            yield from rules.explain(phonemes)
            phonemes = rules.run(phonemes)
        names = self._alphabet.decode(phonemes)
        written = tuple(self.phoneset.symbols.get(name, name) for name in names)
        if written != names:
            yield Change(f"Phone set {self.phoneset.name}", names, written)
