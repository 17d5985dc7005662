"""The pipeline component."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import srsly
from spacy.tokens import Doc

from sinhala_g2p._native.component import Tokens
from sinhala_g2p.component import extensions as token_extensions
from sinhala_g2p.component import records
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.phonemizer import Phonemizer, reader_of, wrap_reader
from sinhala_g2p.text.reader import Reader, restore
from sinhala_g2p.words.settings import Settings, make_settings

SAVED_FILE = "phonemizer.msgpack"


class PhonemizerPipe:
    """Attaches phonemes, syllables, stress and spoken words to tokens, and never retokenises.

    If it `is_loading`, its options are those of a saved pipeline, whose files are yet to come.
    """

    def __init__(
        self, *, extensions: Mapping[str, str], is_loading: bool = False, **options: Any
    ) -> None:
        self._settings, self._is_loading = make_settings(**options), is_loading
        self._extensions = dict(extensions)
        self._tokens: Tokens | None = None
        self._phonemizer: Phonemizer | G2PError
        try:
            self._phonemizer = wrap_reader(Reader(self._settings, FileLoader()))
        except G2PError as error:
            # spaCy calls the factory before `from_disk` or `from_bytes` brings the saved copies
            # of the files, so a file's fault has to wait for the first use.
            if not is_loading and not _may_need_a_saved_file(self._settings):
                raise
            self._phonemizer = error
        self._store = token_extensions.register(extensions)

    @property
    def phonemizer(self) -> Phonemizer:
        """The `Phonemizer` that this component runs."""
        if isinstance(self._phonemizer, G2PError):
            raise G2PError(str(self._phonemizer))
        return self._phonemizer

    @property
    def extension_names(self) -> dict[str, str]:
        return token_extensions.resolve_names(self._extensions)

    def __call__(self, doc: Doc) -> Doc:
        if self._tokens is None:
            reader = reader_of(self.phonemizer)
            heading = records.heading(reader.transcriber.layout)
            self._tokens = Tokens(reader.engine, reader.phonemes, reader.sounds, heading)
        if len(doc):
            packed, tag, unsaid = self._tokens.read(doc)
            if unsaid and (reader := reader_of(self.phonemizer)).settings.foreign == "error":
                reader.refuse_foreign(doc.text)
            records.replace_all(doc.user_data, self._store, packed, tag)
        return doc

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return bytes(srsly.msgpack_dumps(self.phonemizer.__getstate__()))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "PhonemizerPipe":
        try:
            reader = restore(srsly.msgpack_loads(data), self._overrides())
        except G2PError:
            raise
        except (ValueError, KeyError, TypeError):
            raise G2PError(f"{SAVED_FILE}: the saved component is damaged") from None
        self._phonemizer, self._tokens = wrap_reader(reader), None
        return self

    def _overrides(self) -> dict[str, Any]:
        """The config wins over what was saved. For a new pipeline, only what it sets does."""
        given, defaults = self._settings._asdict(), Settings(self._settings.lang)._asdict()
        return {
            name: given[name] for name in given if self._is_loading or given[name] != defaults[name]
        }

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        Path(path, SAVED_FILE).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "PhonemizerPipe":
        return self.from_bytes(Path(path, SAVED_FILE).read_bytes())

    def __getstate__(self) -> dict[str, Any]:
        return {"phonemizer": self.phonemizer, "extensions": self._extensions}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        # A new process has no extensions yet.
        self._phonemizer, self._extensions = state["phonemizer"], state["extensions"]
        self._store = token_extensions.register(self._extensions)
        self._settings, self._is_loading = Settings(), False
        self._tokens = None


def _may_need_a_saved_file(settings: Settings) -> bool:
    """A model or a phone set that is a bare word is taken for a name."""
    tables = settings.lexicon, settings.abbreviations
    names = settings.model, settings.phoneset
    return any(isinstance(table, str) for table in tables) or any(
        "." in name or os.path.dirname(name) or os.path.exists(name) for name in names
    )
