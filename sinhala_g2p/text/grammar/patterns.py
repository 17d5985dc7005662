"""Parses one pattern of the grammar notation, by recursive descent.

sequence  =  element*
element   =  ("!" | "&") element  |  primary postfix*
postfix   =  ":" name  |  ("*" | "+") count?  |  "^" element
primary   =  "~"  |  "␣"  |  "(" sequence ")"  |  "{" sequence ("," sequence)* "}"
             |  /regex/  |  "spelling"  |  <kinds>  |  Name <kinds>?
"""

import re
from collections.abc import Callable, Iterable

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.diagnostics import suggest_name
from sinhala_g2p.text.grammar.syntax import (
    KIND,
    REGEX,
    SPELLING,
    Alternation,
    AtomTest,
    Capture,
    FormLookup,
    FusedLookup,
    Lookaround,
    Pattern,
    PhraseCall,
    Repetition,
    Spacing,
    atom_with,
)
from sinhala_g2p.text.kinds import KINDS

MAX_TOKENS = 160  # This also bounds the nesting.
MAX_REPEAT_COUNT = 32

_END = ""  # The token after the last.
_TOKEN = re.compile(
    r"""
      /(?:\\.|[^/\s\\])+/                  # A regular expression.
    | "[^"\s]+" | '"'                      # A spelling.
    | [A-Za-z][\w.\[\]]*(?:<[a-z ]+>)?     # A name, with any argument and kinds.
    | <[a-z ]+>                            # Kinds alone.
    | :[a-z]+                              # The name of a capture.
    | [*+][0-9]{0,4}                       # A repetition, with any limit.
    | \S
    """,
    re.VERBOSE,
)


def parse_pattern(text: str, resolve: Callable[[str], Pattern]) -> Pattern:
    """Parse a pattern. `resolve` returns what a name in it stands for."""
    tokens = _TOKEN.findall(text)
    if len(tokens) > MAX_TOKENS:
        raise G2PError("the pattern is too long; name a part of it")
    return _PatternParser(tokens, resolve).parse()


class _PatternParser:
    def __init__(self, tokens: list[str], resolve: Callable[[str], Pattern]) -> None:
        self._tokens = tokens
        self._index = 0
        self._resolve = resolve

    def parse(self) -> Pattern:
        pattern = self._sequence()
        self._expect(_END)
        return pattern

    def _peek(self) -> str:
        return self._tokens[self._index] if self._index < len(self._tokens) else _END

    def _take(self) -> str:
        token = self._peek()
        self._index += 1
        return token

    def _expect(self, expected: str) -> None:
        found = self._take()
        if found != expected:
            raise G2PError(f"expected {expected or 'the end'}, not {found or 'the end'}")

    def _sequence(self) -> Pattern:
        pattern: Pattern = ()
        while self._peek() not in (_END, ",", "}", ")"):
            pattern += self._element()
        return pattern

    def _element(self) -> Pattern:
        if self._peek() in ("!", "&"):
            is_negative = self._take() == "!"
            return (Lookaround(self._element(), is_negative),)
        pattern = self._primary()
        while self._peek().startswith((":", "*", "+", "^")):
            token = self._take()
            if token == "^":
                pattern = _fuse(pattern, self._element())
            elif token.startswith(":"):
                pattern = _capture(pattern, token.removeprefix(":"))
            else:
                pattern = _repeat(pattern, token)
        return pattern

    def _primary(self) -> Pattern:
        token = self._take()
        if token in ("~", "␣"):
            return (Spacing(has_space=token == "␣"),)
        if token == "(":
            pattern = self._sequence()
            self._expect(")")
            return (Repetition(pattern, 0, 1),)
        if token == "{":
            return self._alternation()
        if quoted := token[1:-1]:
            if token.startswith("/"):
                return (atom_with(REGEX, quoted),)
            if token.startswith(('"', "'")):
                return (atom_with(SPELLING, quoted),)
        return self._name_with_kinds(token)

    def _alternation(self) -> Pattern:
        options = [self._sequence()]
        while self._peek() == ",":
            self._take()
            options.append(self._sequence())
        self._expect("}")
        return any_of(options)

    def _name_with_kinds(self, token: str) -> Pattern:
        """Parse a token such as `Digits`, `Expression<number date>` or `<number>`."""
        name, _, kind_list = token.removesuffix(">").partition("<")
        kinds = tuple(kind_list.split())
        for kind in kinds:
            if kind not in KINDS:
                raise G2PError(f"there is no kind {kind!r}{suggest_name(kind, KINDS)}")
        if kinds and not name:
            return (atom_with(KIND, *kinds),)
        if not re.match("[A-Za-z]", name):
            raise G2PError(f"did not expect {token or 'the end'}")
        pattern = self._resolve(name)
        if not kinds:
            return pattern
        match pattern:
            case (PhraseCall() as call,):
                return (call._replace(kinds=kinds),)
        raise G2PError(f"{name} is not a phrase, so it has no kind")


def any_of(options: Iterable[Pattern]) -> Pattern:
    """Return a pattern that tries some options in order.

    Neighbouring options that differ only in the test of their first atom become one, so that
    `{"." Digits, "," Digits}` needs no backtracking.
    """
    merged: list[Pattern] = []
    for option in options:
        for inner in _options_of(option):
            both = _merge_options(merged[-1], inner) if merged else None
            if both is None:
                merged.append(inner)
            else:
                merged[-1] = both
    return merged[0] if len(merged) == 1 else (Alternation(tuple(merged)),)


def _options_of(pattern: Pattern) -> tuple[Pattern, ...]:
    match pattern:
        case (Alternation(options),):
            return options
    return (pattern,)


def _merge_options(one: Pattern, other: Pattern) -> Pattern | None:
    """Return one option that stands for two, or None if they differ in more than the first test."""
    match one, other:
        case (AtomTest(traits), *rest), (AtomTest(other_traits), *other_rest):
            is_plain = all(isinstance(element, AtomTest | Spacing) for element in rest)
            if is_plain and rest == other_rest:
                return (AtomTest(traits | other_traits), *rest)
    return None


def _capture(pattern: Pattern, name: str) -> Pattern:
    """Capture a pattern: a phrase or a form as what it says, and all else as it is written."""
    if not name:
        raise G2PError("expected the name of a capture after the colon")
    match pattern:
        case (PhraseCall() | FormLookup() as element,):
            return (element._replace(capture=name),)
        case (Alternation(options),):
            return (Alternation(tuple(_capture(option, name) for option in options)),)
    return (Capture(pattern, name),)


def _repeat(pattern: Pattern, token: str) -> Pattern:
    """Repeat a pattern as a token such as `*`, `+` or `*3` says."""
    min_count = 1 if token.startswith("+") else 0
    limit = token[1:]
    if not limit:
        return (Repetition(pattern, min_count, None),)
    if not 1 <= int(limit) <= MAX_REPEAT_COUNT:
        raise G2PError(f"a count of repeats is from 1 to {MAX_REPEAT_COUNT}")
    return (Repetition(pattern, min_count, int(limit)),)


def _fuse(left: Pattern, right: Pattern) -> Pattern:
    match left, right:
        case (FormLookup() as form,), (FormLookup() as suffix,) if form.capture and suffix.capture:
            return (FusedLookup(form, suffix),)
    raise G2PError("^ stands between two gazetteers, each with a capture")
