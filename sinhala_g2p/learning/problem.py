"""Sets the weighted learner its task: the units, their choices, and the views to look through."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.learning.alignment import DOUBLING, align_entries, match_choices
from sinhala_g2p.learning.examples import Examples, in_notation_of
from sinhala_g2p.learning.features import Sample, Window
from sinhala_g2p.learning.fitting import Training
from sinhala_g2p.rules.syntax import Alphabet, LexiconEntry
from sinhala_g2p.words.language import Language, is_vowel, load_language
from sinhala_g2p.words.models.contexts import Choices, Output, View
from sinhala_g2p.words.models.rules import Rules, read_rules
from sinhala_g2p.words.models.weighted import AFTER, BEFORE

FOLDER = "weighted"
MOST_CHOICES = 40  # For one letter.
OPEN = Training(epochs=8, rate=0.1, l1=0.05, l2=0.1, smallest=0.01)
GUIDED = OPEN._replace(rate=0.05)


class Guide(NamedTuple):
    """What a language's folder gives the teacher."""

    alphabet: Alphabet
    make_units: Callable[[str], str]  # From letters to symbols.
    windows: list[Window]  # Of the model that it teaches.
    vowel: str  # The unit of the unwritten vowel, which has two choices.
    long: str
    vowels: list[str]  # All the units that are said with one.
    firm: list[str]  # The units whose second choice must not become the best.
    english: list[list[str]]  # The rows of `english.tsv`.


class Task(NamedTuple):
    rule_files: dict[str, str]
    choices: Choices
    windows: list[Window]
    samples: list[Sample]
    training: Training
    guide: Guide | None = None


def make_task(examples: Examples) -> Task:
    language = load_language(examples.lang) if examples.lang else None
    if (
        language
        and os.path.isdir(language.path(FOLDER))
        and in_notation_of(language, examples.entries)
    ):
        return _guided_task(language, examples.entries)
    return open_task(examples.entries, _importance(examples.entries))


def _importance(entries: list[LexiconEntry]) -> list[float]:
    readings = Counter(entry.spelling for entry in entries)
    return [1 / readings[entry.spelling] for entry in entries]


def open_task(entries: list[LexiconEntry], importance: Sequence[float], rare: int = 1) -> Task:
    """Each letter is a unit. Its choices are what the alignment finds more than `rare` times."""
    aligned = align_entries(entries)
    tallies: dict[str, Counter[Output]] = defaultdict(Counter)
    for entry, outputs in zip(entries, aligned, strict=True):
        for letter, output in zip(entry.spelling, outputs, strict=True):
            tallies[letter][output] += 1
    options = {
        letter: [o for o, n in tally.most_common(MOST_CHOICES) if n > rare or tally.total() < 200]
        or [tally.most_common(1)[0][0]]
        for letter, tally in sorted(tallies.items())
    }
    numbers = {letter: {o: n for n, o in enumerate(outputs)} for letter, outputs in options.items()}
    samples = [
        Sample(word, [numbers[c].get(o, -1) for c, o in zip(word, outputs, strict=True)], share)
        for (word, _), outputs, share in zip(entries, aligned, importance, strict=True)
    ]
    vowels = {
        letter
        for letter, outputs in options.items()
        if is_vowel(next((output[0] for output in outputs if output), "-"))
    }
    windows = [
        Window(View({letter: letter for letter in options}), 5, 7, 1),
        Window(View({letter: "V" if letter in vowels else "C" for letter in options}), 8, 11, 2),
        Window(View({letter: letter if letter in vowels else "C" for letter in options}), 5, 7, 2),
        Window(View({letter: "V" if letter in vowels else letter for letter in options}), 4, 6, 2),
        Window(View({letter: letter for letter in sorted(vowels)}), 4, 5, 2),
    ]
    return Task({}, Choices(options), windows, samples, OPEN)


def _guided_task(language: Language, entries: list[LexiconEntry]) -> Task:
    """The language's folder says what can vary, so the model cannot learn a lexicon's slips."""
    files = FileLoader()
    before, after, letter_map = (
        read_rules(language.path(*path), language, files, {"Chosen": frozenset([DOUBLING])})
        for path in ((FOLDER, BEFORE), (FOLDER, AFTER), ("letters.rules",))
    )
    rule_files = {os.path.basename(path): files.text(path) for path in files.contents}
    options: dict[str, list[Output]] = {
        letter: [tuple(map(str, clause.output))]
        for clause in letter_map.rules[0].clauses
        if len(clause.target) == 1 and not clause.left + clause.right
        for letter in sorted(clause.target[0])
    }
    firm = []
    for unit, *outputs in language.rows(f"{FOLDER}/choices.tsv"):
        options[unit] = [tuple(output.strip("(∅)").split()) for output in outputs]
        firm += [unit] if outputs[-1].startswith("(") else []

    alphabet = Alphabet([*language.script.letters, *before.written, *options])
    rules = Rules(before, alphabet)

    def make_units(letters: str) -> str:
        return rules.run(alphabet.encode(letters))

    plain = {stop: stop.removesuffix("ʰ") for stop in language.aspirates}
    comparable = {
        unit: [tuple(plain.get(p, p) for p in output) for output in outputs]
        for unit, outputs in options.items()
    }
    [diphthongs] = [rule for rule in after.rules if rule.name == "Diphthongs"]
    parts = {
        clause.output[0]: tuple(min(symbols) for symbols in clause.target)
        for clause in reversed(diphthongs.clauses)
    }
    samples = []
    for (word, phonemes), share in zip(entries, _importance(entries), strict=True):
        units = alphabet.decode(make_units(word))
        said = tuple(plain.get(p, p) for whole in phonemes for p in parts.get(whole, (whole,)))
        samples.append(Sample(units, match_choices([comparable[u] for u in units], said), share))

    # A lexicon that lists a word both doubled and not has only hedged, so the rule stands.
    doubled = {
        (s.units, at)
        for s in samples
        for at, u in enumerate(s.units)
        if u == DOUBLING and not s.gold[at]
    }
    samples = [
        s._replace(gold=[0 if (s.units, at) in doubled else g for at, g in enumerate(s.gold)])
        for s in samples
    ]

    windows = _read_windows(language, options)
    [(vowel, long)] = language.mapping("unwritten").items()
    vowels = [unit for unit, outputs in options.items() if any(map(is_vowel, outputs[0]))]
    english = language.rows(f"{FOLDER}/english.tsv")
    guide = Guide(alphabet, make_units, windows["student"], vowel, long, vowels, firm, english)
    return Task(rule_files, Choices(options), windows["model"], samples, GUIDED, guide)


def _read_windows(language: Language, units: Collection[str]) -> dict[str, list[Window]]:
    rows = language.rows(f"{FOLDER}/views.tsv")
    classes = {name: cells[0].replace("◌", "").split() for name, *cells in rows}
    windows = defaultdict(list)
    for user, *cells in rows:
        if user in ("model", "student"):
            merged = {unit: name for name in cells[0].split() for unit in classes.get(name, ())}
            view = View({unit: merged.get(unit, unit) for unit in units})
            windows[user].append(Window(view, *map(int, cells[1:])))
    return windows
