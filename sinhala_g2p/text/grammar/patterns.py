"""Reads one pattern of the grammar notation."""

import re
from collections.abc import Callable
from itertools import chain

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.syntax import (
    KIND,
    NAME,
    SHAPE,
    Call,
    Capture,
    Choice,
    Element,
    Fuse,
    Gap,
    Look,
    LookUp,
    Pattern,
    Repeat,
    Test,
)
from sinhala_g2p.text.kinds import KINDS

LONGEST = 160  # In tokens, which also bounds the nesting.
MOST_REPEATS = 32

_TOKEN = re.compile(
    r"""/(?:\\.|[^/\s\\])+/|"[^"\s]+"|'"'|[A-Za-z][\w.\[\]]*(?:<[a-z ]+>)?|<[a-z ]+>"""
    r"|:[a-z]+|[*+][0-9]{0,4}|\S"
)


class PatternReader:
    """`resolve` gives what a name stands for."""

    def __init__(self, text: str, resolve: Callable[[str], Pattern]) -> None:
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        self._resolve = resolve
        if len(self._tokens) > LONGEST:
            raise G2PError("the pattern is too long; name a part of it")

    def read(self) -> Pattern:
        pattern = self._sequence()
        self._expect("")
        return pattern

    def _expect(self, token: str) -> None:
        if (found := self._tokens.pop()) != token:
            raise G2PError(f"expected {token or 'the end'}, not {found or 'the end'}")

    def _sequence(self) -> Pattern:
        pattern: Pattern = ()
        while self._tokens[-1] not in ("", ",", "}", ")"):
            pattern += self._element()
        return pattern

    def _element(self) -> Pattern:
        if self._tokens[-1] in ("!", "&"):
            is_negative = self._tokens.pop() == "!"
            return (Look(self._element(), is_negative),)
        pattern = self._primary()
        while self._tokens[-1][:1] in (":", "*", "+", "^"):
            token = self._tokens.pop()
            if token == "^":
                pattern = _fuse(pattern, self._element())
            elif token[0] == ":":
                pattern = _capture(pattern, token[1:])
            elif token[1:] and not 0 < int(token[1:]) <= MOST_REPEATS:
                raise G2PError(f"a count of repeats is from 1 to {MOST_REPEATS}")
            else:
                most = int(token[1:]) if token[1:] else None
                pattern = (Repeat(pattern, int(token[0] == "+"), most),)
        return pattern

    def _primary(self) -> Pattern:
        token = self._tokens.pop()
        if token in ("~", "␣"):
            return (Gap(token == "~"),)
        if token == "(":
            pattern = self._sequence()
            self._expect(")")
            return (Repeat(pattern, 0, 1),)
        if token == "{":
            options = [self._sequence()]
            while self._tokens[-1] == ",":
                self._tokens.pop()
                options.append(self._sequence())
            self._expect("}")
            return choose(options)
        if token[:1] in ("/", '"', "'") and token[2:]:
            return (Test(frozenset({(SHAPE if token[0] == "/" else NAME, token[1:-1])})),)
        name, _, listed = token.removesuffix(">").partition("<")
        kinds = tuple(listed.split())
        for kind in sorted(set(kinds) - set(KINDS)):
            raise G2PError(f"there is no kind {kind!r}")
        if kinds and not name:
            return (Test(frozenset((KIND, kind) for kind in kinds)),)
        if not (name[:1].isascii() and name[:1].isalpha()):
            raise G2PError(f"did not expect {token or 'the end'}")
        match self._resolve(name):
            case (Call() as call,):
                return (call._replace(kinds=kinds or call.kinds),)
            case pattern if not kinds:
                return pattern
        raise G2PError(f"{name} is not a phrase, so it has no kind")


def choose(options: list[Pattern]) -> Pattern:
    """Neighbouring options that differ only in the test of their first atom become one."""
    merged: list[Pattern] = []
    for option in chain.from_iterable(map(_options_of, options)):
        match merged[-1:], option:
            case [(Test(one), *rest)], (Test(other), *same) if _are_same(rest, same):
                merged[-1] = (Test(one | other), *rest)
            case _:
                merged.append(option)
    return merged[0] if len(merged) == 1 else (Choice(tuple(merged)),)


def _options_of(pattern: Pattern) -> tuple[Pattern, ...]:
    match pattern:
        case (Choice(options),):
            return options
    return (pattern,)


def _are_same(one: list[Element], other: list[Element]) -> bool:
    return one == other and all(isinstance(element, Test | Gap) for element in one)


def _capture(pattern: Pattern, name: str) -> Pattern:
    """A phrase or a form is captured as what it says, and anything else as it is written."""
    if not name:
        raise G2PError("expected the name of a capture after the colon")
    match pattern:
        case (Call() | LookUp() as element,):
            return (element._replace(capture=name),)
        case (Choice(options),):
            return (Choice(tuple(_capture(option, name) for option in options)),)
    return (Capture(pattern, name),)


def _fuse(form: Pattern, suffix: Pattern) -> Pattern:
    match *form, *suffix:
        case LookUp() as first, LookUp() as second if first.capture and second.capture:
            return (Fuse(first, second),)
    raise G2PError("^ stands between two glossaries, each with a capture")
