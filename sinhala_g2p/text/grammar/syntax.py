"""What a grammar says, once it is parsed. docs/grammar.md describes the notation."""

from typing import NamedTuple

# What an atom is made of, in the order of `script.pxd.pxi`.
CATEGORIES = ("Foreign", "Word", "Digits", "Latin", "Punctuation", "Sign", "Invisible", "Break")
STAGES = ("Items", "Words", "Breaks")

# Any class is a set of these, each with a detail such as a spelling or a regular expression.
CATEGORY, KIND, SHAPE, NAME, STEM, OPENS = "category", "kind", "shape", "name", "stem", "opens"
Trait = tuple[str, str]
Traits = frozenset[Trait]
ANYTHING: Traits = frozenset((CATEGORY, name) for name in CATEGORIES)
NOTHING: Traits = frozenset()


class Test(NamedTuple):
    """One atom that has any of these traits."""

    traits: Traits


class Gap(NamedTuple):
    is_glued: bool


class Call(NamedTuple):
    phrase: str
    kinds: tuple[str, ...] = ()  # None of them stands for any.
    capture: str = ""


class LookUp(NamedTuple):
    gazetteer: str
    tag: str = ""
    capture: str = ""


class Fuse(NamedTuple):
    """A form whose last word runs on into a suffix."""

    form: LookUp
    suffix: LookUp


class Capture(NamedTuple):
    pattern: "Pattern"
    capture: str


class Choice(NamedTuple):
    options: tuple["Pattern", ...]


class Repeat(NamedTuple):
    pattern: "Pattern"
    least: int
    most: int | None


class Look(NamedTuple):
    """What must be next, or must not, without being taken."""

    pattern: "Pattern"
    is_negative: bool


Element = Test | Gap | Call | LookUp | Fuse | Capture | Choice | Repeat | Look
Pattern = tuple[Element, ...]


class Condition(NamedTuple):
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
    place: str
    text: str


def reverse(pattern: Pattern) -> Pattern:
    return tuple(
        Choice(tuple(map(reverse, element.options)))
        if isinstance(element, Choice)
        else element._replace(pattern=reverse(element.pattern))
        if isinstance(element, Capture | Repeat | Look)
        else element
        for element in reversed(pattern)
    )
