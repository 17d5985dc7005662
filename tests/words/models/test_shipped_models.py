"""The fast paths of the shipped models agree with their references, and with their sources."""

from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.models.loading import load_model
from sinhala_g2p.words.models.rule_files import read_language_rules, spelling_rules
from sinhala_g2p.words.models.rules import CompiledRules

REAL_WORDS = {"si": "si/word-counts.tsv", "ta": "ta/text-*"}
MAX_REAL_WORDS = 30_000


class RuleStages:
    """The rules that a word passes under a model of written rules: repair, model and syllables."""

    def __init__(self, lang, model_name):
        model = load_model(model_name, lang, FileLoader())
        self.language = model.language
        self.letters = self.language.script.letters
        inventory = [*self.language.phonemes, *self.language.aspirates]
        syllables = read_language_rules("syllables.rules", self.language, inventory)
        self.alphabet = Alphabet(
            [*self.letters, *inventory, *model.symbols, *syllables.output_symbols]
        )
        self.stages = [
            CompiledRules(spelling_rules(self.language), self.alphabet),
            model.bind(self.alphabet),
            CompiledRules(syllables, self.alphabet),
        ]

    def assert_tables_agree_with_interpreter(self, words):
        for word in words:
            symbols = self.alphabet.encode(letter for letter in word if letter in self.letters)
            for rules in self.stages:
                expected = rules.interpreter.run(symbols)
                symbols = rules.run(symbols)
                assert symbols == expected, word


@pytest.fixture(scope="module", params=["si wasala2006", "si nadungodage2018", "ta default"])
def rule_stages(request):
    return RuleStages(*request.param.split())


@given(st.data())
def test_the_tables_agree_with_the_interpreter_on_generated_words(rule_stages, drawn):
    # Viramas and the letters of conjuncts are drawn more often, since many rules need them.
    letter = st.sampled_from([*rule_stages.letters, *"්්රයහ்்்"])
    words = drawn.draw(st.lists(st.lists(letter, max_size=10), max_size=10))
    rule_stages.assert_tables_agree_with_interpreter(words)


def test_the_tables_agree_with_the_interpreter_on_real_words(rule_stages, lines):
    text = lines(REAL_WORDS[rule_stages.language.code])
    words = sorted({word for line in text for word in line.split() if not word.isdigit()})
    step = max(1, len(words) // MAX_REAL_WORDS)
    rule_stages.assert_tables_agree_with_interpreter(words[::step])


@pytest.mark.parametrize(
    ("lang", "model"), [("si", "default"), ("si", "wasala2006"), ("ta", "default")]
)
def test_new_words_are_said_in_a_batch_as_they_are_alone(lang, model):
    letters = list(load_language(lang).script.letters)
    letters += [letter for letter in "්්්්රයමකமகப்்்்ு" * 6 if letter in letters]
    random = Random(1)
    lengths = random.choices([1, 2, 5, 9, 40], k=5000)
    words = ["".join(random.choices(letters, k=length)) for length in lengths]
    in_batches = Phonemizer(lang, model).phonemize("\n".join(words)).split("\n")
    assert in_batches == list(map(Phonemizer(lang, model).phonemize, words))


def test_the_weighted_model_holds_the_rule_files_that_it_would_be_learned_from():
    model = load_model("default", "si", FileLoader())
    folder = Path(model.language.path())
    sources = {
        path.name: path.read_text("utf-8")
        for path in [*folder.glob("*.rules"), *folder.glob("weighted/*.rules")]
    }
    assert {"before.rules", "after.rules"} <= model.rule_files.keys()
    assert model.rule_files == {name: sources[name] for name in model.rule_files}
