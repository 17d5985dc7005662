"""Makes the whole pipeline in one call."""

from collections.abc import Mapping
from typing import Any

import spacy
from spacy.language import Language

from sinhala_g2p.component.factories import TOKENIZER_NAME
from sinhala_g2p.files.language_data import DEFAULT_LANGUAGE
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.settings import make_settings


def make_pipeline(
    lang: str = DEFAULT_LANGUAGE,
    *,
    max_syllables: int | None = None,
    extensions: Mapping[str, str] | None = None,
    **options: Any,
) -> Language:
    """Return a spaCy pipeline of our tokenizer, our sentencizer and the component.

    Args:
        lang: The language's code.
        max_syllables: If given, each phrase of a longer sentence counts as a sentence.
        extensions: Other names for some of the `._.` attributes.
        options: The other arguments of `Phonemizer`.

    Raises:
        G2PError: If an argument or a file cannot be used.
    """
    load_language(lang)  # spaCy's own error would not name the languages that we have.
    settings = make_settings(lang=lang, **options)
    tokenizer = {"@tokenizers": TOKENIZER_NAME, "markup": settings.markup}
    nlp = spacy.blank(lang, config={"nlp": {"tokenizer": tokenizer}})
    sentencizer = {"markup": settings.markup, "max_syllables": max_syllables}
    nlp.add_pipe("sinhala_g2p_sentencizer", config=sentencizer)
    component = {**settings._asdict(), "extensions": dict(extensions or {})}
    pipe: Any = nlp.add_pipe("sinhala_g2p", config=component)
    _ = pipe.phonemizer  # No saved files are to come, so an error in one need not wait.
    return nlp
