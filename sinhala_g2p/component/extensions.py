"""Registers the `._.` attributes of tokens, spans and Docs.

spaCy keeps extensions for the whole process, so all pipelines share them. Each attribute therefore
has one getter, which knows the namespace of every component that has registered that attribute.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span, Token

from sinhala_g2p._native.component import AttributeFinder
from sinhala_g2p.component import user_data, values
from sinhala_g2p.component.index import find_exact_key
from sinhala_g2p.component.table import PhonemeTable
from sinhala_g2p.errors import G2PError
from sinhala_g2p.results import Pronunciation, make_pronunciation


class _Extension(NamedTuple):
    """An attribute that the component registers."""

    owner: Any  # Token, Span or Doc.
    name: str  # Before any renaming by the config.
    is_optional: bool = False  # If so, a program that has its own of this name keeps it.


_EXTENSIONS = (
    _Extension(Token, "phonemes"),
    _Extension(Token, "syllables"),
    _Extension(Token, "stress"),
    _Extension(Token, "spoken"),
    _Extension(Token, "kind", is_optional=True),
    _Extension(Token, "phoneme_string", is_optional=True),
    _Extension(Span, "phonemes"),
    _Extension(Span, "spoken", is_optional=True),
    _Extension(Span, "utterances"),
    _Extension(Span, "phoneme_table"),
    _Extension(Doc, "phonemes"),
    _Extension(Doc, "spoken", is_optional=True),
    _Extension(Doc, "utterances"),
    _Extension(Doc, "phoneme_table"),
    _Extension(Doc, "as_docs", is_optional=True),
)
_NAMES = tuple(dict.fromkeys(extension.name for extension in _EXTENSIONS))


class _Getter(AttributeFinder):
    """Gives one attribute, from the records of every component that has registered it.

    A pickle of spaCy's extensions names this class, the key of its state, and each method that
    `extension_options` returns. Those names must not change.
    """

    def __init__(self, name: str, owner: type) -> None:
        super().__init__(name, make_pronunciation)
        self._owner = owner
        self._searched_data: object = None  # The `user_data` that `find_slowly` last tried to open.

    def __reduce__(self) -> tuple[object, ...]:
        return _Getter, (self.name, self._owner), {"stores": self.namespaces}

    def __setstate__(self, state: Mapping[str, list[str]]) -> None:
        self.namespaces = state["stores"]

    def extension_options(self, registered_name: str) -> dict[str, Callable[..., object]]:
        """Return the keyword arguments that `set_extension` needs for this attribute."""
        if self._owner is Token:
            if self.name in ("spoken", "kind", "phoneme_string"):
                return {"getter": getattr(self, self.name)}
            if self.name == "phonemes":
                return {"getter": self.value_of, "setter": self.choose}
            return {"getter": self.value_of}
        if self.name == "as_docs":
            return {"method": self.as_docs}
        if self.name == "utterances":
            return {"getter": self.utterances}
        if self.name == "phoneme_table":
            return {"getter": self.table}
        return {"getter": partial(self.text, registered_name)}

    def open_if_untouched(self, data: dict[Any, Any]) -> None:
        """Open the only string in a Doc's data, if the Doc is as the component left it."""
        [key] = data
        if user_data.is_untouched_key(key, self.namespaces):
            self.open(data, key)

    def find_slowly(self, token: Token) -> object:
        """Return a token's phonemes, syllables or stress, when the open string does not have it."""
        data = user_data.data_of(token.doc)
        if data is not self._searched_data:
            # A Doc that was saved, or that has other data too, may still have a string to open.
            self._searched_data = data
            if key := find_exact_key(token.doc, self.namespaces):
                self.open(data, key)
        value = self.find_in_open_string(token)
        if value is None:
            return getattr(values.token_pronunciation(self.namespaces, token), self.name)
        return value

    def spoken(self, token: Token) -> str:
        """Return `token._.spoken`."""
        return values.token_spoken(self.namespaces, token)

    def kind(self, token: Token) -> str:
        """Return `token._.kind`."""
        return values.token_kind(self.namespaces, token)

    def phoneme_string(self, token: Token) -> str:
        """Return `token._.phoneme_string`."""
        return values.token_phoneme_string(self.namespaces, token)

    def choose(self, token: Token, value: Pronunciation | Sequence[str] | str) -> None:
        """Set `token._.phonemes`."""
        values.override_reading(self.namespaces, token, value)

    def text(self, registered_name: str, span: Span | Doc) -> object:
        """Return `._.phonemes` or `._.spoken` of a span or a Doc."""
        if self.name == "phonemes":
            text = values.span_phonemes(self.namespaces, span)
        else:
            text = values.span_spoken(self.namespaces, span)
        if text or isinstance(span, Span):
            return text
        # A Doc that `from_json` made has no records, but can have the value under spaCy's own key.
        key = user_data.EXTENSION_MARKER, registered_name, None, None
        return user_data.data_of(span).get(key, "")

    def utterances(self, span: Span | Doc) -> Iterator[Span]:
        """Return `._.utterances` of a span or a Doc."""
        return values.utterances(self.namespaces, span)

    def table(self, span: Span | Doc) -> PhonemeTable:
        """Return `._.phoneme_table` of a span or a Doc."""
        return values.phoneme_table(self.namespaces, span)

    def as_docs(self, doc: Doc, spans: Iterable[Span] | None = None) -> Iterator[Doc]:
        """Return a Doc for each span, or else for each sentence, with only its own readings."""
        return values.split_into_docs(self.namespaces, doc, spans)


def resolve_names(renamed: Mapping[str, str]) -> dict[str, str]:
    """Return the name to register each attribute under, given those that the config renames."""
    unknown = [name for name in renamed if name not in _NAMES]
    if unknown:
        raise G2PError(
            f"extensions: there is no {unknown[0]!r} to rename; choose {', '.join(_NAMES)}"
        )
    return {name: renamed.get(name, name) for name in _NAMES}


def register_extensions(renamed: Mapping[str, str]) -> str:
    """Set a component's extensions, and return the namespace to store its records in.

    If a name that it needs is taken, none is set.
    """
    names = resolve_names(renamed)
    getters = {}
    for extension in _EXTENSIONS:
        name = extension.name
        if getter := _getter_for(extension, names[name]):
            getters[extension] = getter
        elif not extension.is_optional:
            raise G2PError(
                f"the extension {names[name]!r} is taken; "
                f'add the pipe with config={{"extensions": {{"{name}": "g2p_{name}"}}}}'
            )

    namespace = names["phonemes"]
    for extension, getter in getters.items():
        earlier = [other for other in getter.namespaces if other != namespace]
        getter.namespaces = [namespace, *earlier]
        registered_name = names[extension.name]
        options = getter.extension_options(registered_name)
        extension.owner.set_extension(registered_name, **options, force=True)
    return namespace


def _getter_for(extension: _Extension, registered_name: str) -> _Getter | None:
    """Return the getter that is already registered or a new one, or None if the name is taken."""
    if not extension.owner.has_extension(registered_name):
        return _Getter(extension.name, extension.owner)
    _default, method, getter, _setter = extension.owner.get_extension(registered_name)
    function = getter or method
    if isinstance(function, partial):
        function = function.func
    instance = getattr(function, "__self__", None)
    if isinstance(instance, _Getter) and instance.name == extension.name:
        return instance
    return None
