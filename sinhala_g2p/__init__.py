"""A fast text frontend for speech: normalised text, phonemes, syllables and stress."""

from sinhala_g2p.errors import G2PError

TYPE_CHECKING = False  # Type checkers know the name, and `typing` is slow to import.
if TYPE_CHECKING:
    from sinhala_g2p.component.pipeline import make_pipeline
    from sinhala_g2p.conversion.sources import convert
    from sinhala_g2p.phonemizer import Phonemizer
    from sinhala_g2p.results import Item, Pronunciation, Sentence, Step
    from sinhala_g2p.speech.voice import Voice

__version__ = "0.3.0"
__all__ = [
    "G2PError",
    "Item",
    "Phonemizer",
    "Pronunciation",
    "Sentence",
    "Step",
    "Voice",
    "convert",
    "make_pipeline",
]


def __getattr__(name: str) -> object:
    """Import a public name when it is first used.

    spaCy imports this package whenever it makes any pipeline, so importing it must cost little.
    """
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name == "Voice":
        from sinhala_g2p.speech import voice

        return voice.Voice
    if name == "make_pipeline":
        try:
            from sinhala_g2p.component import pipeline
        except ModuleNotFoundError as error:
            from sinhala_g2p.errors import describe_missing_dependency

            error.msg = describe_missing_dependency(error, name)
            raise
        return pipeline.make_pipeline
    from sinhala_g2p import phonemizer, results
    from sinhala_g2p.conversion import sources

    if name == "Phonemizer":
        return phonemizer.Phonemizer
    if name == "convert":
        return sources.convert
    return getattr(results, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
