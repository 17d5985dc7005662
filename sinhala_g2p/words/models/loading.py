"""Finds a model by its name or path, and tells the kinds apart by their content."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.loading import FileLoader, decode
from sinhala_g2p.rules.syntax import RuleSet
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.models.protocols import Model
from sinhala_g2p.words.models.rules import OwnRuleSet, RuleModel, read_rules
from sinhala_g2p.words.prebuilt import prebuilt

DAMAGE = (zlib.error, ValueError, LookupError, TypeError, AttributeError, RecursionError)


def load_model(name: str, lang: str, files: FileLoader) -> Model:
    """A learned model brings its own language."""
    shipped = load_language(lang).mapping("models") if lang in language_codes() else {}
    if name in shipped:
        return prebuilt(lang, f"model {name}", lambda: _read_shipped(lang, name, shipped[name]))

    from sinhala_g2p.words.models import chains, weighted

    if not files.exists(name):
        load_language(lang)  # If that is what is wrong, it says so.
        raise G2PError(f"{name}: no such file, and not a model of {lang}: {', '.join(shipped)}")
    data = files.read(name)
    if data.startswith(weighted.MAGIC[:12]):
        with reporting_damage(name):
            return weighted.read_weighted(data, name)
    text = decode(data, name)
    if text.lstrip().startswith(chains.MAGIC):
        return chains.read_chains(text, name)
    language = load_language(lang)
    model_rules = read_rules(name, language, files)
    if not model_rules.rules:
        raise G2PError(f"{name}: the file has no rules, and is not a learned model")
    return RuleModel(language, model_rules, is_ours=False)


def _read_shipped(lang: str, name: str, file_names: str) -> Model:
    from sinhala_g2p.words.models import weighted

    language, ours = load_language(lang), FileLoader()
    *learned, rule_file = map(language.path, file_names.split("+"))
    rules = read_rules(rule_file, language, ours)
    model: RuleModel | weighted.WeightedModel
    if learned:
        with reporting_damage(learned[0]):
            model = weighted.read_weighted(ours.read(learned[0]), learned[0])
        model.before = OwnRuleSet(model.before, lang, f"rules before {name}")
        model.after = OwnRuleSet(model.after, lang, f"rules after {name}")
    else:
        model = RuleModel(language, rules, is_ours=True)
    model.exceptions = OwnRuleSet(rules, lang, f"rules of {name}")
    return model


def exceptions_of(model: Model, name: str) -> RuleSet:
    """A shipped model is stored without its words and stems, which would be slow to load."""
    if model.exceptions.origin is None:
        return model.exceptions
    rule_file = model.language.mapping("models")[name].split("+")[-1]
    return read_rules(model.language.path(rule_file), model.language, FileLoader())


@contextmanager
def reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except G2PError:
        raise
    except OverflowError:
        raise G2PError(f"{name}: the model is too large for the automaton") from None
    except DAMAGE:
        raise G2PError(f"{name}: the model is damaged; copy or learn it again") from None
