"""Compiles the templates and the conditions of rules into the parts that the extension runs.

The template `{whole}+යි දශම {digits(decimals)}` has four parts: a capture, a literal suffix, a
literal word, and a primitive of a capture. Each has a link, which is the mark before it.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sinhala_g2p._native.text import pack_template_part
from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.constants import (
    CONDITIONS,
    INHERITED_FORM,
    LINKS,
    MAX_PART_SLOTS,
    NO_SLOT,
    PLAIN_FORM,
    PRIMITIVES,
    RESULT_SLOT,
    SAY_LITERAL,
)
from sinhala_g2p.text.grammar.data_files import DataColumn, DataFiles
from sinhala_g2p.text.grammar.diagnostics import locating_errors, nearest_name, suggest_name
from sinhala_g2p.text.grammar.string_pool import StringPool
from sinhala_g2p.text.grammar.syntax import Condition

# How many captures a primitive or a condition can take, if not just one.
_CAPTURE_COUNTS = {
    "inflected": (2,),
    "echoed": (2,),
    "below": (2,),
    "falls": (2,),
    "rises": (2,),
    "same": (2,),
    "echoes": (2,),
    "is_date": (2, 3),
}
_WORDING_COLUMNS = (DataColumn("name"), DataColumn("template"))
_TEMPLATE_NAME = re.compile("[a-z ]+")
_PART = re.compile(
    r"""
    (?P<link>[ +]?)
    (?: \{ (?: (?P<primitive>\w+) \( (?P<arguments>[a-z, ]+) \) | (?P<capture>[a-z]+) )
           (?: : (?P<form>\w+) )? \}
      | (?P<literal>[^ +{}]+)
    )
    """,
    re.VERBOSE,
)


class PartRange(NamedTuple):
    """A compiled template: the index of its first part, and how many it has."""

    first: int
    length: int


class _ParsedPart(NamedTuple):
    link: str  # The mark before it: a space, `+` or nothing.
    literal: str = ""  # If it has this, it has none of the fields below.
    primitive: str = ""
    captures: Sequence[str] = ()
    form: str = ""


class _NamedTemplate(NamedTuple):
    location: str
    parts: list[_ParsedPart]


class TemplateCompiler:
    """Collects the parts of every template and condition of one grammar.

    `forms` are those of `numbers.tsv`. `suffixes` has the form in which each suffix attaches.
    """

    def __init__(
        self, files: DataFiles, strings: StringPool, forms: list[str], suffixes: Mapping[str, str]
    ) -> None:
        self._strings = strings
        self._forms = forms
        self._suffixes = suffixes
        self._parts: list[bytes] = []
        self._named: dict[str, _NamedTemplate] = {}
        for row in files.read_own_table("wording.tsv", _WORDING_COLUMNS):
            with locating_errors(row.location):
                self._add_named_template(row.location, *row.cells)

    def add_template(self, action: str, slots: Mapping[str, int]) -> PartRange:
        """Compile a rule's template, which is given or named. `slots` are those of its captures."""
        if not _TEMPLATE_NAME.fullmatch(action):
            return self._add_parts(self._parse(action), slots)
        if action not in self._named:
            raise G2PError(f"wording.tsv has no template {action!r}{self._suggest(action)}")
        template = self._named[action]
        try:
            return self._add_parts(template.parts, slots)
        except G2PError as error:
            # The mistake can be in the rule or in the template, so both are named.
            raise G2PError(f"{error} (in the template at {template.location})") from None

    def add_digit_template(self) -> PartRange:
        """Compile the template `digit`, which is just the digit if the language has none."""
        slots = {"digit": RESULT_SLOT + 1}
        if "digit" not in self._named:
            return self.add_template("{digit}", slots)
        template = self._named["digit"]
        with locating_errors(template.location):
            return self._add_parts(template.parts, slots)

    def add_condition(self, condition: Condition, slots: Mapping[str, int]) -> int:
        """Compile a condition, and return the index of its part."""
        _check_call(condition.name, condition.captures, CONDITIONS)
        self._add_part(CONDITIONS[condition.name], _slots_of(condition.captures, slots))
        return len(self._parts) - 1

    def pack_parts(self) -> bytes:
        return b"".join(self._parts)

    def _add_named_template(self, location: str, name: str, text: str) -> None:
        if not _TEMPLATE_NAME.fullmatch(name):
            raise G2PError(f"a template's name has only small letters and spaces, unlike {name!r}")
        if name in self._named:
            raise G2PError(f"{name!r} is a template already, at {self._location(name)}")
        self._named[name] = _NamedTemplate(location, self._parse(text))

    def _location(self, name: str) -> str:
        return self._named[name].location

    def _suggest(self, name: str) -> str:
        nearest = nearest_name(name, self._named)
        return f"; did you mean {nearest!r}, as in {self._location(nearest)}?" if nearest else ""

    def _parse(self, text: str) -> list[_ParsedPart]:
        """Split a template into parts, and check all that does not depend on its rule."""
        if _PART.sub("", text):
            raise G2PError(f"cannot read the template {text!r}")
        parts = []
        for found in _PART.finditer(text):
            if found["literal"]:
                parts.append(_ParsedPart(found["link"], literal=found["literal"]))
                continue
            primitive = found["primitive"] or "say"
            captures = (found["arguments"] or found["capture"]).replace(",", " ").split()
            _check_call(primitive, captures, PRIMITIVES)
            form = found["form"] or ""
            if form and form not in self._forms:
                raise G2PError(f"numbers.tsv has no form {form!r}{suggest_name(form, self._forms)}")
            parts.append(_ParsedPart(found["link"], "", primitive, captures, form))
        return parts

    def _add_parts(self, parts: Sequence[_ParsedPart], slots: Mapping[str, int]) -> PartRange:
        first = len(self._parts)
        # The part that starts the last word takes the form that the whole template is asked for.
        last_word = max((index for index, part in enumerate(parts) if part.link == " "), default=0)
        for index, part in enumerate(parts):
            if part.literal:
                text = part.literal
                if part.link == "+":
                    text = self._suffixes.get(text, text)
                self._add_part(SAY_LITERAL, [], link=part.link, text=text)
                continue
            if part.form:
                form = self._forms.index(part.form)
            else:
                form = INHERITED_FORM if index == last_word else PLAIN_FORM
            primitive = PRIMITIVES[part.primitive]
            self._add_part(primitive, _slots_of(part.captures, slots), link=part.link, form=form)
        return PartRange(first, len(parts))

    def _add_part(
        self,
        primitive: int,
        slots: list[int],
        *,
        link: str = "",
        form: int = PLAIN_FORM,
        text: str = "",
    ) -> None:
        unused_slots = [NO_SLOT] * (MAX_PART_SLOTS - len(slots))
        self._parts.append(
            pack_template_part(
                primitive=primitive,
                link=LINKS[link],
                form=form,
                slots=slots + unused_slots,
                text=self._strings.add(text),
            )
        )


def _check_call(name: str, captures: Sequence[str], known: Mapping[str, int]) -> None:
    """Raise an error unless a primitive or a condition exists and takes so many captures."""
    if name not in known:
        raise G2PError(f"there is no {name}(){suggest_name(name, known)}")
    counts = _CAPTURE_COUNTS.get(name, (1,))
    if len(captures) not in counts:
        expected = " or ".join(map(str, counts))
        raise G2PError(f"the number of captures in {name}() is {expected}, not {len(captures)}")


def _slots_of(captures: Sequence[str], slots: Mapping[str, int]) -> list[int]:
    for capture in captures:
        if capture not in slots:
            raise G2PError(f"the rule has no capture {capture!r}{suggest_name(capture, slots)}")
    return [slots[capture] for capture in captures]
