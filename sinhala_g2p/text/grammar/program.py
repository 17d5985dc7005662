"""A language's compiled grammar, as plain data that the extension reads and the build stores.

A field of bytes is an array of the C struct that its comment names. `grammar.pxd.pxi` and
`classes.pxd.pxi`, under `_ext/sinhala_g2p/_native/text/`, define those and say how each is indexed.
"""

from typing import NamedTuple

from sinhala_g2p._native.words import Trie
from sinhala_g2p.rules.tables import IntArray


class Wording(NamedTuple):
    """All that the verbaliser says, apart from the meanings of the gazetteers."""

    strings: bytes  # The pool that the other fields point into.
    parts: bytes  # TemplatePart, for every template and condition.
    digit_template: dict[str, int]  # A PartRange.
    numerals: bytes  # Numeral
    numeral_words: bytes  # PooledString
    form_count: int
    leading_form: int
    month_names: bytes  # PooledString
    letter_names: bytes  # PooledString
    sandhi_rules: bytes  # SandhiRule
    lookalikes: bytes  # Lookalike


class RegexAutomata(NamedTuple):
    """Two automata that between them match all the regular expressions of a grammar."""

    character_classes: dict[str, int]  # Any other character is in class 0.
    transitions: IntArray  # [state * number of character classes + class]: the next state
    anchored_start: int
    unanchored_start: int


class RulePrefilter(NamedTuple):
    """For each test, the rules that an atom which passes it allows."""

    masks: bytes  # PrefilterMask
    starts: IntArray  # [test]: the index of its first mask. One more follows the last test.


class GazetteerTables(NamedTuple):
    """The part of a compiled grammar that a user's abbreviations and lexicon can add to."""

    test_sets: IntArray  # Bit masks of tests, each `words_per_set` long.
    words_per_set: int
    first_category_set: int
    first_kind_set: int
    names: Trie  # By spelling: its name, and the set of tests of its longest stem.
    name_sets: IntArray  # [name]: its set of tests
    state_sets: IntArray  # [state of the automata]: its set of tests
    forms: Trie  # By a gazetteer's number and the names of a form's atoms: its first meaning.
    meanings: bytes  # Meaning
    strings: bytes  # The pool of the meanings.


class RuleDescription(NamedTuple):
    """The description of a rule that `explain` shows."""

    phrase: str
    location: str
    text: str


class Program(NamedTuple):
    instructions: bytes  # Instruction
    rules: bytes  # CompiledRule
    phrases: IntArray  # Phrase, as 64-bit words: its group of rules, and a bit for each of its own.
    prefilter: RulePrefilter
    automata: RegexAutomata
    wording: Wording
    gazetteer: GazetteerTables
    # The `GazetteerBuilder` that made those tables, pickled and compressed. It is kept so because
    # only a user's own forms need it, and to unpickle it at every start would be slow.
    packed_gazetteer_builder: bytes
    user_cue_masks: dict[str, int]  # By role: the tests that the name of a user's unit passes.
    signs: str  # The symbols that start some form, each of which the scanner must make an atom.
    readings: list[tuple[str, ...]]  # The phonemes that the rules of Words give.
    # [rule]: the fields of its `RuleDescription`, with line feeds between them, since strings are
    # the quickest to load. It is empty for the padding at the end of a group of rules.
    rule_descriptions: list[str]

    def describe_rule(self, index: int) -> RuleDescription:
        return RuleDescription(*self.rule_descriptions[index].split("\n"))
