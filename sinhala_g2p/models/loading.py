"""Finds a model by its name or path, and tells the kinds apart by their content."""

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import Files
from sinhala_g2p.language import load_language
from sinhala_g2p.models.protocols import Model
from sinhala_g2p.models.rules import RuleModel, read_rules


def load_model(name: str, lang: str, files: Files) -> Model:
    language = load_language(lang)
    shipped = language.mapping("models")
    if name not in shipped and not files.exists(name):
        raise G2PError(f"{name}: no such file, and not a model of {lang}: {', '.join(shipped)}")
    if name in shipped:
        rules = read_rules(language.path(shipped[name]), language, Files())
        return RuleModel(language, rules, is_ours=True)
    return RuleModel(language, read_rules(name, language, files), is_ours=False)
