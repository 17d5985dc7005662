"""Writes a word's phonemes as text, with its syllables, stress, phone set and separators."""

from collections.abc import Iterator
from functools import cached_property

from sinhala_g2p._native import words as native
from sinhala_g2p._native.rules import ComposedStage, Stage
from sinhala_g2p._native.text import Layout
from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.alphabet import BOUNDARY, Alphabet
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.models.rules import CompiledRules
from sinhala_g2p.words.phoneset import IPA, LINK, MARKS, PRIMARY, SECONDARY, SYLLABLE, PhoneSet
from sinhala_g2p.words.settings import Settings

# The control characters that the marked notation has among its phonemes.
SYLLABLE_MARK = chr(native.MARK_BYTES["syllable"])
PRIMARY_MARK = chr(native.MARK_BYTES["primary"])
SECONDARY_MARK = chr(native.MARK_BYTES["secondary"])

# No word has either of these symbols, so a `Notation` writes their spellings around each word.
_WORD_START = ""
_WORD_END = BOUNDARY
_UNSEPARATED = (PRIMARY, SECONDARY, _WORD_START, _WORD_END)  # No separator follows these.
_MAX_SYMBOL_LENGTH = native.MAX_SPELLING_BYTES // 3  # In characters, of up to three bytes each.


class Transcriber:
    """Builds the notations in which a phonemizer's outputs write a word.

    Attributes:
        alone: The notation that the settings ask for, for a word by itself.
        running: The notation for a word in running text. It differs from `alone` only if there is
            a layout, for which it marks where each word starts and ends.
        layout: What stands between words, or None if the input's own spacing and marks are kept.
        separator: What stands between phonemes.
    """

    def __init__(
        self,
        settings: Settings,
        phoneset: PhoneSet,
        syllable_rules: RuleSet,
        phoneset_rules: RuleSet,
        alphabet: Alphabet,
    ) -> None:
        self.phoneset = phoneset
        self._alphabet = alphabet
        self._syllable_rules = syllable_rules
        self._phoneset_rules = phoneset_rules

        # The user's separators win over those of the phone set.
        self.separator = phoneset.options.get("phonemes", "")
        if settings.phoneme_separator is not None:
            self.separator = settings.phoneme_separator
        word_separator = phoneset.options.get("words")
        if settings.word_separator is not None:
            word_separator = settings.word_separator
        separators = self.separator + settings.syllable_separator + (word_separator or "")
        if "\n" in separators or "\r" in separators:
            raise G2PError("a separator cannot hold a line break")
        _check_unicode(separators)

        marks = self._spell_marks(settings)
        # If no mark is written and the phone set has no rules, finding syllables would be wasted.
        needs_rules = any(marks.values()) or phoneset_rules.rules
        stage = self._chain_rules() if needs_rules else Stage()
        self.alone = self._make_notation(stage, marks, self.separator)
        self.running = self.alone
        self.layout: Layout | None = None
        if word_edges := self._set_layout(settings.punctuation, word_separator):
            self.running = self._make_notation(stage, marks | word_edges, self.separator)

    def _spell_marks(self, settings: Settings) -> dict[str, str]:
        """Return how each of `MARKS` is written, which is not at all unless it is asked for."""
        marks = {SYLLABLE: settings.syllable_separator, PRIMARY: "", SECONDARY: ""}
        if settings.stress or "stress" in self.phoneset.options:
            marks[PRIMARY] = self.phoneset.symbols[PRIMARY]
            marks[SECONDARY] = self.phoneset.symbols[SECONDARY]
        return marks

    def _set_layout(self, punctuation_policy: str, word_separator: str | None) -> dict[str, str]:
        """Set `layout` if one is needed, and return how it needs the edges of a word written."""
        options = self.phoneset.options
        boundaries = [options.get(name, "") for name in ("start", "end", "phrase", "sentence")]
        allowed_marks = options.get("marks", "")
        has_separators = word_separator is not None or any(boundaries)
        if not has_separators and not allowed_marks and punctuation_policy == "keep":
            return {}
        from sinhala_g2p.words import layout  # Most runs can start without it.

        between_words = " " if word_separator is None else word_separator
        self.layout = layout.make_layout(
            (between_words, self.separator, *boundaries, punctuation_policy, allowed_marks)
        )
        return {
            _WORD_START: layout.WORD_OPENS,
            _WORD_END: layout.WORD_CLOSES,
            LINK: layout.WORDS_JOIN if has_separators else "",
        }

    @property
    def inventory(self) -> dict[str, str]:
        """Return each symbol that a written word can have, by the IPA that it stands for."""
        symbols = self.phoneset.symbols
        distinguished = {distinction.symbol for distinction in self.phoneset.distinctions}
        phonemes = [*symbols, *sorted(self._phoneset_rules.output_symbols | distinguished)]
        return {name: symbols.get(name, name) for name in phonemes if name not in MARKS}

    @cached_property
    def marked(self) -> native.Notation:
        """Return the notation from which outputs take a word's phonemes, syllables and stress.

        It has spaces between the phonemes, and a control character for each mark.
        """
        marks = {SYLLABLE: SYLLABLE_MARK, PRIMARY: PRIMARY_MARK, SECONDARY: SECONDARY_MARK}
        return self._make_notation(self._chain_rules(), marks, " ")

    @cached_property
    def spaced(self) -> native.Notation:
        """Return the notation that has spaces between the phonemes, and no marks."""
        stage = self._chain_rules() if self._phoneset_rules.rules else Stage()
        return self._make_notation(stage, dict.fromkeys(MARKS, ""), " ")

    @cached_property
    def _rules(self) -> list[CompiledRules]:
        """Return the compiled rules for syllables and stress, and then those of the phone set."""
        rule_sets = self._syllable_rules, self._phoneset_rules
        return [CompiledRules(rule_set, self._alphabet) for rule_set in rule_sets]

    def _chain_rules(self) -> Stage:
        return ComposedStage(*(rules.stage for rules in self._rules))

    def _make_notation(
        self, stage: Stage, marks: dict[str, str], separator: str
    ) -> native.Notation:
        """Return a notation that applies a stage, and writes the phone set's symbols and marks."""
        written = self.phoneset.symbols | {LINK: "", _WORD_END: ""} | marks
        spellings = []
        separators = []
        for name in self._alphabet.names:
            spelling = written.get(name, name)
            following = separator if spelling and name not in _UNSEPARATED else ""
            _check_spelling(spelling + following)
            spellings.append(spelling)
            separators.append(following)
        return native.Notation(stage, spellings, separators)

    def explain(self, phonemes: str) -> Iterator[Change]:
        """Yield the steps that take the symbols of a word's phonemes to their written form."""
        for rules in self._rules:
            yield from rules.explain(phonemes)
            phonemes = rules.run(phonemes)
        names = self._alphabet.decode(phonemes)
        written = tuple(self.phoneset.symbols.get(name, name) for name in names)
        if written != names:
            title = f"The sounds are written in the phone set “{self.phoneset.name}”"
            if self.phoneset.name == IPA:  # It writes every other phoneme as it is.
                title = "An aspirated stop is said as a plain one"
            yield Change(title, names, written)


def _check_unicode(text: str) -> None:
    """Raise an error if a text has a lone surrogate, which UTF-8 cannot encode."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raise G2PError(f"cannot write {text!r}: it is not valid Unicode") from None


def _check_spelling(text: str) -> None:
    """Raise an error if a `Notation` cannot hold a symbol with its separator."""
    _check_unicode(text)
    if len(text.encode()) > native.MAX_SPELLING_BYTES:
        limit = f"a symbol with its separator may have {_MAX_SYMBOL_LENGTH} characters"
        raise G2PError(f"cannot write {text!r}: {limit}")
