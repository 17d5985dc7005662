"""Loads a model by its name or its path, and tells the kinds of file apart by their content.

A language's `models` setting names the files of each shipped model. That is one rule file, as in
`wasala2006=wasala2006.rules`, or a weighted model and a rule file of its exceptions, as in
`default=default.model+exceptions.rules`. Any rules in that file apply to the model's output.

The modules of the learned models are imported only when they are needed, to keep starting quick.
"""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import decode
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.words.language import Language, load_language
from sinhala_g2p.words.models.protocols import Model
from sinhala_g2p.words.models.rule_files import PrebuiltRuleSet, read_rules
from sinhala_g2p.words.models.rules import RuleModel
from sinhala_g2p.words.prebuilt import prebuilt

# What reading or binding a weighted model can raise, if its bytes or its header are damaged.
DAMAGE_ERRORS = (zlib.error, ValueError, LookupError, TypeError, AttributeError, RecursionError)


def load_model(name: str, lang: str, files: FileLoader) -> Model:
    """Return a language's shipped model of this name, or else the model in the file at this path.

    A learned model's file names its own language, which wins over `lang`.
    """
    shipped = load_language(lang).mapping("models") if lang in language_codes() else {}
    if name in shipped:
        return prebuilt(lang, f"model {name}", lambda: _read_shipped_model(name, lang))
    if not files.exists(name):
        load_language(lang)  # An unknown language is the likelier cause, and raises its own error.
        raise G2PError(f"{name}: no such file, and not a model of {lang}: {', '.join(shipped)}")
    return _read_model_file(name, lang, files)


def _read_model_file(path: str, lang: str, files: FileLoader) -> Model:
    """Return the model in a user's file, of whichever kind it is."""
    from sinhala_g2p.words.models.chains import is_chains_file, read_chains
    from sinhala_g2p.words.models.weighted import read_weighted
    from sinhala_g2p.words.models.weighted_file import is_weighted_file

    data = files.read(path)
    if is_weighted_file(data):
        with reporting_damage(path):
            return read_weighted(data, path)
    text = decode(data, path)
    if is_chains_file(text):
        return read_chains(text, path)
    language = load_language(lang)
    rule_set = read_rules(path, language, files)
    if not rule_set.rules:
        raise G2PError(f"{path}: the file has no rules, and is not a learned model")
    return RuleModel(language, rule_set, is_shipped=False)


def _read_shipped_model(name: str, lang: str) -> Model:
    """Return a shipped model from its source files, in the form that the build stores."""
    from sinhala_g2p.words.models.weighted import read_weighted

    language = load_language(lang)
    weighted_path, rules_path = _shipped_paths(name, language)
    parsed = read_rules(rules_path, language, FileLoader())
    rule_set = PrebuiltRuleSet(parsed, lang, f"rules of {name}")
    if weighted_path is None:
        return RuleModel(language, rule_set, is_shipped=True)
    with reporting_damage(weighted_path):
        model = read_weighted(FileLoader().read(weighted_path), weighted_path)
    model.before = PrebuiltRuleSet(model.before, lang, f"rules before {name}")
    after = RuleSet([*model.after.rules, *parsed.rules])
    model.after = PrebuiltRuleSet(after, lang, f"rules after {name}")
    model.exceptions = rule_set
    return model


def _shipped_paths(name: str, language: Language) -> tuple[str | None, str]:
    """Return the path of a shipped model's weights, or None if it has none, and of its rules."""
    weighted_name, _, rules_name = language.mapping("models")[name].rpartition("+")
    weighted_path = language.path(weighted_name) if weighted_name else None
    return weighted_path, language.path(rules_name)


def load_exceptions(model: Model, name: str) -> RuleSet:
    """Return a rule set with the words and stems of the model of this name.

    A shipped model is stored without them, so its rule file is parsed again.
    """
    if model.exceptions.origin is None:
        return model.exceptions
    _, rules_path = _shipped_paths(name, model.language)
    return read_rules(rules_path, model.language, FileLoader())


@contextmanager
def reporting_damage(name: str) -> Iterator[None]:
    """Turn the errors that a damaged model raises into a G2PError that names its file."""
    try:
        yield
    except G2PError:
        raise
    except OverflowError:
        raise G2PError(f"{name}: the model is too large for the automaton") from None
    except DAMAGE_ERRORS:
        raise G2PError(f"{name}: the model is damaged; copy or learn it again") from None
