"""What spaCy finds by entry point. It imports this for every pipeline, so this stays light."""

import warnings
from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import registry

from sinhala_g2p.errors import G2PError

DEFAULT_CONFIG: dict[str, Any] = {
    "lang": None,
    "model": "default",
    "lexicon": None,
    "phoneset": "ipa",
    "abbreviations": None,
    "foreign": "keep",
    "aspirates": False,
    "stress": False,
    "phoneme_separator": None,
    "syllable_separator": "",
    "word_separator": None,
    "respell": True,
    "english": False,
    "punctuation": "keep",
    "extensions": {},
}
ASSIGNS = [
    *(f"token._.{name}" for name in ("phonemes", "syllables", "stress", "spoken")),
    *(f"{owner}._.{name}" for owner in ("span", "doc") for name in ("phonemes", "spoken")),
]


@Language.factory("sinhala_g2p", default_config=DEFAULT_CONFIG, assigns=ASSIGNS)
def make_component(
    nlp: Language,
    name: str,
    lang: str | None,
    model: Any,
    lexicon: Any,
    phoneset: Any,
    abbreviations: Any,
    foreign: str,
    aspirates: bool,
    stress: bool,
    phoneme_separator: str | None,
    syllable_separator: str,
    word_separator: str | None,
    respell: bool,
    english: bool,
    punctuation: str,
    extensions: dict[str, str],
) -> Callable[[Doc], Doc]:
    options = {key: value for key, value in locals().items() if key in DEFAULT_CONFIG}
    from sinhala_g2p.component.pipe import PhonemizerPipe

    # `spacy.load` gives the new pipeline its saved meta, which the public property would rewrite.
    is_loading = name in getattr(nlp, "_meta", {}).get("components", ())
    options["lang"] = lang or _language_of(nlp, model)
    pipe = PhonemizerPipe(is_loading=is_loading, **options)
    for other, component in nlp.components:
        if isinstance(component, PhonemizerPipe):
            _warn_of_shared(name, other, pipe.extension_names, component.extension_names)
    return pipe


def _language_of(nlp: Language, model: object) -> str:
    """A learned model brings its own language, so any code will do with one."""
    from sinhala_g2p.files.language_data import language_codes

    if model == "default" and nlp.lang not in (codes := language_codes()):
        raise G2PError(
            f"the pipeline's language is {nlp.lang!r}, which sinhala_g2p does not know; "
            f'add the pipe with config={{"lang": "{codes[0]}"}}, or choose {" or ".join(codes[1:])}'
        )
    return nlp.lang or ""


def _warn_of_shared(name: str, other: str, ours: dict[str, str], theirs: dict[str, str]) -> None:
    shared = [
        n for n in ("phonemes", "syllables", "stress", "spoken") if ours[n] in theirs.values()
    ]
    if shared:
        renamed = ", ".join(f'"{each}": "{name}_{each}"' for each in shared)
        warnings.warn(
            f"the component {name!r} hides these values of {other!r}: {', '.join(shared)}; "
            f'to keep both, add it with config={{"extensions": {{{renamed}}}}}',
            stacklevel=1,
        )


@Language.factory(
    "sinhala_g2p_sentencizer",
    default_config={"lang": None},
    assigns=["token.is_sent_start", "doc.sents"],
)
def make_sentencizer(nlp: Language, name: str, lang: str | None = None) -> Callable[[Doc], Doc]:
    from sinhala_g2p.component.segmentation import Sentencizer

    return Sentencizer(lang or _language_of(nlp, "default"))


def make_tokenizer() -> Callable[[Language], Callable[[str], Doc]]:
    from sinhala_g2p.component.segmentation import Tokenizer

    return Tokenizer


registry.tokenizers.register("sinhala_g2p.Tokenizer.v1", func=make_tokenizer)
