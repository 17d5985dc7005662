"""Registers the `._.` attributes. They belong to the process, so pipelines share them."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from spacy.tokens import Doc, Span, Token

from sinhala_g2p._native.component import Finder
from sinhala_g2p.component import values
from sinhala_g2p.component.index import own_key
from sinhala_g2p.component.records import START, data_of
from sinhala_g2p.errors import G2PError
from sinhala_g2p.results import make_pronunciation

NAMES = ("phonemes", "syllables", "stress", "spoken", "utterances", "phoneme_table", "as_docs")


class _Getter(Finder):
    """One attribute, which reads the records of every component that has its name."""

    def __init__(self, name: str, owner: type) -> None:
        super().__init__(name, make_pronunciation, START)
        self._owner = owner
        self._tried: object = None  # The last data that was searched for a string.

    def __reduce__(self) -> tuple[object, ...]:
        return _Getter, (self.name, self._owner), {"stores": self.stores}

    def __setstate__(self, state: Mapping[str, list[str]]) -> None:
        self.stores = state["stores"]

    def find_again(self, token: Token) -> object:
        doc = token.doc
        data = data_of(doc)
        if data is not self._tried:
            self._tried = data
            if key := own_key(doc, self.stores):
                self.open(data, key)
        value = self.find_here(token)
        if value is None:
            return getattr(values.pronunciation(self.stores, token), self.name)
        return value

    def spoken(self, token: Token) -> str:
        return values.token_spoken(self.stores, token)

    def text(self, registered: str, span: Span | Doc) -> object:
        """A Doc that `from_json` made has no records, but can have the text itself."""
        write = values.span_phonemes if self.name == "phonemes" else values.span_spoken
        if (text := write(self.stores, span)) or isinstance(span, Span):
            return text
        return data_of(span).get(("._.", registered, None, None), "")

    def as_docs(self, doc: Doc, spans: Any = None) -> object:
        return values.as_docs(self.stores, doc, spans)

    def options(self, registered: str) -> dict[str, Callable[..., object]]:
        """For `set_extension`."""
        if self.name == "as_docs":
            return {"method": self.as_docs}
        if self._owner is not Token:
            if self.name in ("phonemes", "spoken"):
                return {"getter": partial(self.text, registered)}
            return {"getter": self.utterances if self.name == "utterances" else self.table}
        if self.name == "phonemes":
            return {"getter": self.value_of, "setter": self.choose}
        return {"getter": self.spoken if self.name == "spoken" else self.value_of}

    def utterances(self, span: Span | Doc) -> object:
        return values.utterances(self.stores, span)

    def table(self, span: Span | Doc) -> object:
        return values.table(self.stores, span)

    def choose(self, token: Token, value: Any) -> None:
        values.choose(self.stores, token, value)


_ATTRIBUTES: list[tuple[Any, str]] = [
    *((Token, name) for name in ("phonemes", "syllables", "stress", "spoken")),
    *(
        (owner, name)
        for owner in (Span, Doc)
        for name in ("phonemes", "utterances", "phoneme_table")
    ),
]
# A program that has its own attribute of one of these names keeps it.
_OPTIONAL: list[tuple[Any, str]] = [(Span, "spoken"), (Doc, "spoken"), (Doc, "as_docs")]


def resolve_names(renamed: Mapping[str, str]) -> dict[str, str]:
    for name in renamed.keys() - NAMES:
        raise G2PError(f"extensions: there is no {name!r} to rename; choose {', '.join(NAMES)}")
    return {name: name for name in NAMES} | dict(renamed)


def register(renamed: Mapping[str, str]) -> str:
    """Set the extensions, and return the name that their records are stored under."""
    names = resolve_names(renamed)
    store = names["phonemes"]
    getters = []
    for owner, name in _ATTRIBUTES + _OPTIONAL:
        if getter := _getter_for(owner, name, names[name]):
            getters.append((owner, getter))
        elif (owner, name) in _ATTRIBUTES:
            raise G2PError(
                f"the extension {names[name]!r} is taken; "
                f'add the pipe with config={{"extensions": {{"{name}": "g2p_{name}"}}}}'
            )
    for owner, getter in getters:
        getter.stores = list(dict.fromkeys([store, *getter.stores]))
        owner.set_extension(names[getter.name], **getter.options(names[getter.name]), force=True)
    return store


def _getter_for(owner: Any, name: str, registered: str) -> _Getter | None:
    """The one that is there or a new one, or None if something else has the name."""
    if not owner.has_extension(registered):
        return _Getter(name, owner)
    _, method, function, _ = owner.get_extension(registered)
    function = function or method
    present = getattr(getattr(function, "func", function), "__self__", None)
    return present if isinstance(present, _Getter) and present.name == name else None
