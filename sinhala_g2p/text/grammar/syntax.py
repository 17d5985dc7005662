"""The syntax tree of a grammar, in which every class and named pattern has been expanded."""

from typing import NamedTuple

from sinhala_g2p.text.grammar.constants import CATEGORIES


class Trait(NamedTuple):
    """Something that can be true of one atom. Every class of atoms is a set of traits."""

    type: str  # One of the seven below.
    value: str


CATEGORY = "category"  # The atom is of a category, such as Digits.
KIND = "kind"  # It is in an item of a kind, such as date.
REGEX = "regex"  # Its spelling matches a regular expression.
SPELLING = "spelling"  # It has exactly this spelling.
STEM = "stem"  # Its spelling starts with this.
FORM_START = "form start"  # It starts a form of a gazetteer, given as `Unit.` or `Unit.measure`.
USER_CUE = "user cue"  # It names a user's unit, and so is a cue of a role such as `before.measure`.

Traits = frozenset[Trait]
ANY_ATOM: Traits = frozenset(Trait(CATEGORY, name) for name in CATEGORIES)
NO_ATOM: Traits = frozenset()


class AtomTest(NamedTuple):
    """One atom that has any of these traits."""

    traits: Traits


class Spacing(NamedTuple):
    """`␣`, which requires a space before the next atom, or `~`, which requires none."""

    has_space: bool


class PhraseCall(NamedTuple):
    """The match of a phrase, as in `Expression<number>:amount`."""

    phrase: str
    kinds: tuple[str, ...] = ()  # The kinds of item that it may give. If empty, it may give any.
    capture: str = ""


class FormLookup(NamedTuple):
    """The longest form of a gazetteer, as in `Unit.measure:unit`."""

    gazetteer: str
    tag: str = ""  # If empty, the form may have any.
    capture: str = ""


class FusedLookup(NamedTuple):
    """A form whose last word runs on into a suffix, as in `Abbreviation:x ^ Suffix:y`."""

    form: FormLookup
    suffix: FormLookup


class Capture(NamedTuple):
    """A pattern whose atoms are captured as they are written."""

    pattern: "Pattern"
    name: str


class Alternation(NamedTuple):
    """`{A, B}`, whose options are tried in order."""

    options: tuple["Pattern", ...]


class Repetition(NamedTuple):
    """`(A)`, `A*` or `A+`, which takes as many as it can."""

    pattern: "Pattern"
    min_count: int
    max_count: int | None


class Lookaround(NamedTuple):
    """`&A` or `!A`: what must be next, or must not, and is not taken."""

    pattern: "Pattern"
    is_negative: bool


Element = (
    AtomTest
    | Spacing
    | PhraseCall
    | FormLookup
    | FusedLookup
    | Capture
    | Alternation
    | Repetition
    | Lookaround
)
Pattern = tuple[Element, ...]  # Its elements match one after another.


class Condition(NamedTuple):
    """A test of a rule's captures, such as `!below(low, high)`."""

    name: str
    captures: tuple[str, ...]
    is_negative: bool


class GrammarRule(NamedTuple):
    """`kind  left _ target _ right  if conditions  -> action`"""

    kind: str
    left: Pattern
    target: Pattern
    right: Pattern
    conditions: tuple[Condition, ...]
    action: str  # A template, the name of one, or phonemes between slashes.
    location: str
    text: str  # As it is written, with any parameter of its phrase left in place.


def atom_with(trait_type: str, *values: str) -> AtomTest:
    """Return the test for an atom that has a trait of one type with any of some values."""
    return AtomTest(frozenset(Trait(trait_type, value) for value in values))


def reverse_pattern(pattern: Pattern) -> Pattern:
    """Return the pattern that matches the same atoms from right to left."""
    return tuple(_reverse_element(element) for element in reversed(pattern))


def _reverse_element(element: Element) -> Element:
    if isinstance(element, Alternation):
        return Alternation(tuple(reverse_pattern(option) for option in element.options))
    if isinstance(element, Capture | Repetition | Lookaround):
        return element._replace(pattern=reverse_pattern(element.pattern))
    return element
