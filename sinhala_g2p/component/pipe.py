"""The pipeline component: how it reads a Doc, and how it is saved and loaded."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import srsly
from spacy.tokens import Doc

from sinhala_g2p._native.component import TokenPacker
from sinhala_g2p.component import user_data
from sinhala_g2p.component.extensions import register_extensions, resolve_names
from sinhala_g2p.component.shared_pass import (
    SharedPass,
    make_packer,
    render_tokens,
    token_attributes,
)
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.phonemizer import Phonemizer, reader_of, wrap_reader
from sinhala_g2p.text.reader import Reader, restore
from sinhala_g2p.words.settings import Settings, make_settings

SAVED_FILE = "phonemizer.msgpack"


class PhonemizerPipe:
    """Attaches phonemes, syllables, stress and spoken words to tokens, and never retokenises.

    `extensions` renames attributes, and the other options are those of `Phonemizer`. `is_loading`
    says that they are the options of a saved pipeline, whose files `from_disk` will bring.
    `shared_pass` is that of the pipeline's tokenizer, if that is ours.
    """

    def __init__(
        self,
        *,
        extensions: Mapping[str, str],
        is_loading: bool = False,
        shared_pass: SharedPass | None = None,
        **options: Any,
    ) -> None:
        self._settings = make_settings(**options)
        self._is_loading = is_loading
        self._shared_pass = shared_pass
        self._renamed_extensions = dict(extensions)
        self._packer: TokenPacker | None = None  # It is made when it is first needed.
        self._phonemizer: Phonemizer | G2PError
        try:
            self._phonemizer = wrap_reader(Reader(self._settings, FileLoader()))
        except G2PError as error:
            # spaCy calls the factory before `from_disk` or `from_bytes` brings the saved copies
            # of the files, so an error in a file has to wait for the first use.
            if not is_loading and not _may_name_a_file(self._settings):
                raise
            self._phonemizer = error
        self._namespace = register_extensions(extensions)

    @property
    def phonemizer(self) -> Phonemizer:
        """Return the `Phonemizer` that this component runs."""
        if isinstance(self._phonemizer, G2PError):
            raise G2PError(str(self._phonemizer))
        return self._phonemizer

    @property
    def extension_names(self) -> dict[str, str]:
        """Return the name that each attribute is registered under, by its default name."""
        return resolve_names(self._renamed_extensions)

    def __call__(self, doc: Doc) -> Doc:
        """Read a Doc, and store its tokens' records in place of any from an earlier run."""
        reader = reader_of(self.phonemizer)
        if len(doc) == 0:
            return doc
        packed, tag, unsaid_count = self._read(reader, doc)
        if unsaid_count and reader.settings.foreign == "error":
            reader.refuse_foreign(doc.text)
        user_data.store_packed(doc.user_data, self._namespace, packed, tag)
        return doc

    def _read(self, reader: Reader, doc: Doc) -> tuple[str, str, int]:
        """Return a Doc's packed string, its tag and its count of unsaid items."""
        attributes = token_attributes(doc)
        if self._shared_pass and (tokenized := self._shared_pass.find(reader, attributes)):
            return tokenized.records
        if self._packer is None:
            self._packer = make_packer(reader)
        return self._packer.read(doc, attributes, render_tokens(reader, doc))

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Return the settings, with copies of the user's files that they name."""
        return bytes(srsly.msgpack_dumps(self.phonemizer.__getstate__()))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "PhonemizerPipe":
        """Load what `to_bytes` returned, and return this component."""
        try:
            reader = restore(srsly.msgpack_loads(data), self._settings_from_config())
        except G2PError:
            raise
        except (ValueError, KeyError, TypeError):
            raise G2PError(f"{SAVED_FILE}: the saved component is damaged") from None
        self._phonemizer = wrap_reader(reader)
        self._packer = None
        return self

    def _settings_from_config(self) -> dict[str, Any]:
        """Return the settings that win over the saved ones.

        Under `spacy.load` that is the whole config. In a pipeline that the user made, it is only
        what differs from the defaults.
        """
        settings = self._settings._asdict()
        if self._is_loading:
            return settings
        defaults = Settings(self._settings.lang)._asdict()
        return {name: value for name, value in settings.items() if value != defaults[name]}

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the component in a folder, which is made if need be."""
        Path(path).mkdir(parents=True, exist_ok=True)
        Path(path, SAVED_FILE).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "PhonemizerPipe":
        """Load a folder that `to_disk` wrote, and return this component."""
        return self.from_bytes(Path(path, SAVED_FILE).read_bytes())

    def __getstate__(self) -> dict[str, Any]:
        return {
            "phonemizer": self.phonemizer,
            "extensions": self._renamed_extensions,
            "shared_pass": self._shared_pass,
        }

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self._settings = Settings()
        self._is_loading = False
        self._renamed_extensions = state["extensions"]
        self._packer = None
        self._phonemizer = state["phonemizer"]
        self._shared_pass = state.get("shared_pass")  # Versions 1 and 2 lack it.
        # A new process has no extensions yet.
        self._namespace = register_extensions(self._renamed_extensions)


def _may_name_a_file(settings: Settings) -> bool:
    """Return whether any setting may be a path, for which a saved copy could still come."""
    tables = *settings.lexicons, settings.abbreviations, settings.units
    if any(isinstance(table, str) for table in tables):
        return True
    return _looks_like_path(settings.model) or _looks_like_path(settings.phoneset)


def _looks_like_path(name: str) -> bool:
    """Return whether a model or a phone set is given by a path, and not by a bare name."""
    return "." in name or bool(os.path.dirname(name)) or os.path.exists(name)
