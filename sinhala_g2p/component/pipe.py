"""The pipeline component."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import srsly
from spacy.tokens import Doc

from sinhala_g2p.component import extensions as token_extensions
from sinhala_g2p.component.alignment import Aligner
from sinhala_g2p.component.records import replace_all
from sinhala_g2p.errors import G2PError
from sinhala_g2p.phonemizer import Phonemizer
from sinhala_g2p.text.reader import restore

SAVED_FILE = "phonemizer.msgpack"


class PhonemizerPipe:
    """Attaches phonemes, syllables, stress and spoken words to tokens, and never retokenises."""

    def __init__(self, *, extensions: Mapping[str, str], **options: Any) -> None:
        self._extensions = dict(extensions)
        self._store = token_extensions.register(extensions)
        self._aligner: Aligner | None = None
        self._phonemizer: Phonemizer | G2PError
        try:
            self._phonemizer = Phonemizer(**options)
        except G2PError as error:
            # `spacy.load` calls the factory before `from_disk` brings the saved copies of the
            # files, so a file's fault has to wait for the first use.
            paths = [options[name] for name in ("model", "lexicon", "phoneset", "abbreviations")]
            if all(path in ("default", "ipa", None) or isinstance(path, dict) for path in paths):
                raise
            self._phonemizer = error

    @property
    def phonemizer(self) -> Phonemizer:
        """The `Phonemizer` that this component runs."""
        if isinstance(self._phonemizer, G2PError):
            raise G2PError(str(self._phonemizer))
        return self._phonemizer

    def __call__(self, doc: Doc) -> Doc:
        if self._aligner is None:
            self._aligner = Aligner(self.phonemizer._reader)
        if len(doc):
            replace_all(doc, self._store, self._aligner.predict(doc))
        return doc

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return bytes(srsly.msgpack_dumps(self.phonemizer.__getstate__()))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "PhonemizerPipe":
        try:
            phonemizer = Phonemizer._of(restore(srsly.msgpack_loads(data)))
        except G2PError:
            raise
        except (ValueError, KeyError, TypeError):
            raise G2PError(f"{SAVED_FILE}: the saved component is damaged") from None
        self._phonemizer, self._aligner = phonemizer, None
        return self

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
        self._aligner = None
