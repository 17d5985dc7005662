"""What spaCy finds by entry point. It imports this for every pipeline, so this stays light."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import registry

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
    "extensions": {},
}


@Language.factory("sinhala_g2p", default_config=DEFAULT_CONFIG)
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
    extensions: dict[str, str],
) -> Callable[[Doc], Doc]:
    options = {key: value for key, value in locals().items() if key in DEFAULT_CONFIG}
    from sinhala_g2p.component.pipe import PhonemizerPipe

    options["lang"] = lang or nlp.lang
    return PhonemizerPipe(**options)


@Language.factory("sinhala_g2p_sentencizer", assigns=["token.is_sent_start", "doc.sents"])
def make_sentencizer(nlp: Language, name: str) -> Callable[[Doc], Doc]:
    from sinhala_g2p.component.segmentation import Sentencizer

    return Sentencizer(nlp.lang or "")


def make_tokenizer() -> Callable[[Language], Callable[[str], Doc]]:
    from sinhala_g2p.component.segmentation import Tokenizer

    return Tokenizer


registry.tokenizers.register("sinhala_g2p.Tokenizer.v1", func=make_tokenizer)
