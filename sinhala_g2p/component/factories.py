"""The factories of the component, the sentencizer and the tokenizer.

spaCy finds them by entry point, and imports this module for every pipeline of any language. So the
rest of the package is imported only inside the factories.
"""

import warnings
from collections.abc import Callable
from functools import partial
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
    "markup": None,
    "spelling": "written",
    "units": None,
    "extensions": {},
}
TOKENIZER_NAME = "sinhala_g2p.Tokenizer.v1"
TOKEN_ATTRIBUTES = ("phonemes", "syllables", "stress", "spoken")
ASSIGNS = [
    *(f"token._.{name}" for name in TOKEN_ATTRIBUTES),
    "token._.kind",
    "token._.phoneme_string",
    "span._.phonemes",
    "span._.spoken",
    "doc._.phonemes",
    "doc._.spoken",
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
    markup: str | None = None,
    spelling: str = "written",
    units: Any = None,
) -> Callable[[Doc], Doc]:
    """Make the component. spaCy checks a config against this signature."""
    from sinhala_g2p.component.pipe import PhonemizerPipe
    from sinhala_g2p.component.segmentation import shared_pass_of

    # `spacy.load` gives the new pipeline its saved meta, which the public property would rewrite.
    is_loading = name in getattr(nlp, "_meta", {}).get("components", ())
    pipe = PhonemizerPipe(
        lang=lang or _language_of(nlp, model),
        model=model,
        lexicon=lexicon,
        phoneset=phoneset,
        abbreviations=abbreviations,
        foreign=foreign,
        aspirates=aspirates,
        stress=stress,
        phoneme_separator=phoneme_separator,
        syllable_separator=syllable_separator,
        word_separator=word_separator,
        respell=respell,
        english=english,
        punctuation=punctuation,
        markup=markup,
        spelling=spelling,
        units=units,
        extensions=extensions,
        is_loading=is_loading,
        shared_pass=shared_pass_of(nlp),
    )
    for other_name, other in nlp.components:
        if isinstance(other, PhonemizerPipe):
            _warn_of_hidden_values(name, pipe.extension_names, other_name, other.extension_names)
    return pipe


def _language_of(nlp: Language, model: object) -> str:
    """Return the pipeline's language code, which must be one of ours for the default model.

    A learned model brings its own language, so any code will do with one.
    """
    from sinhala_g2p.files.language_data import language_codes

    if model == "default" and nlp.lang not in language_codes():
        first, *others = language_codes()
        raise G2PError(
            f"the pipeline's language is {nlp.lang!r}, which sinhala_g2p does not know; "
            f'add the pipe with config={{"lang": "{first}"}}, or choose {" or ".join(others)}'
        )
    return nlp.lang or ""


def _warn_of_hidden_values(
    name: str, extensions: dict[str, str], other_name: str, other_extensions: dict[str, str]
) -> None:
    """Warn if a new component registers token attributes under names that another one uses."""
    taken = other_extensions.values()
    hidden = [attribute for attribute in TOKEN_ATTRIBUTES if extensions[attribute] in taken]
    if hidden:
        renamed = ", ".join(f'"{attribute}": "{name}_{attribute}"' for attribute in hidden)
        warnings.warn(
            f"the component {name!r} hides these values of {other_name!r}: {', '.join(hidden)}; "
            f'to keep both, add it with config={{"extensions": {{{renamed}}}}}',
            stacklevel=1,
        )


@Language.factory(
    "sinhala_g2p_sentencizer",
    default_config={"lang": None, "markup": None, "max_syllables": None},
    assigns=["token.is_sent_start", "doc.sents"],
)
def make_sentencizer(
    nlp: Language,
    name: str,
    lang: str | None = None,
    markup: str | None = None,
    max_syllables: int | None = None,
) -> Callable[[Doc], Doc]:
    """Make the sentencizer, for the pipeline's language unless `lang` names another."""
    from sinhala_g2p.component.segmentation import Sentencizer, shared_pass_of

    lang = lang or _language_of(nlp, "default")
    return Sentencizer(lang, markup, max_syllables, shared_pass_of(nlp))


def make_tokenizer(markup: str | None = None) -> Callable[[Language], Callable[[str], Doc]]:
    """Return the callable that makes a pipeline's tokenizer, as spaCy's registry expects."""
    from sinhala_g2p.component.segmentation import Tokenizer

    return partial(Tokenizer, markup=markup)


registry.tokenizers.register(TOKENIZER_NAME, func=make_tokenizer)
