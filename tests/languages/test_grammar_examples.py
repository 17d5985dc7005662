"""Runs the examples in the grammar files, and checks that every rule is documented and needed.

Each rule has a comment above it and examples below it, in the notation of docs/grammar.md. A rule
decides an example if the example's result changes when the rule is taken out of the compiled
grammar. Every rule must decide one of its own examples, so no rule can be lost unnoticed.
"""

import re
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import pytest

from sinhala_g2p import G2PError
from sinhala_g2p.files.language_data import LANGUAGES, language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.phonemizer import wrap_reader
from sinhala_g2p.text.grammar.compiler import compile_language
from sinhala_g2p.text.grammar.constants import RULES_PER_GROUP
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.settings import make_settings

GRAMMAR_FILES = sorted(
    path.relative_to(LANGUAGES).as_posix() for path in Path(LANGUAGES).rglob("*.grammar")
)
# The examples of the language `other` are read with a learned model that has no language folder.
OTHER_MODEL = Path(LANGUAGES, "latin", "english.model")

EXAMPLE = re.compile(
    r"e\.g\. (?P<lang>\w+)"
    r"(?: (?P<output>phonemes|items|breaks))?"
    r"(?P<english> english)?"
    r"(?: (?P<table>lexicon|abbreviations)\{(?P<written>[^:}]+): (?P<reading>[^}]+)\})?"
    r"  +(?P<text>.+) = (?P<expected>.+)"
)
DEFINITIONS = ("class ", "pattern ", "phrase ", "include ")
CONTINUATIONS = ("if ", "-> ", "... ")


@dataclass(frozen=True)
class Options:
    """What an example asks of the phonemizer."""

    lang: str
    english: bool = False
    table: str | None = None  # "lexicon" or "abbreviations", if the user has an entry in one.
    written: str | None = None  # The two halves of that entry.
    reading: str | None = None


@dataclass
class Example:
    location: str
    options: Options
    output: str | None  # "phonemes", "items", "breaks", or None for the normalised text.
    text: str
    expected: str


@dataclass
class Rule:
    location: str
    has_comment: bool
    examples: list[Example] = field(default_factory=list)


def unescape(text):
    r"""Replace each escape such as \u001b with its character."""
    return re.sub(r"\\u([0-9a-f]{4})", lambda escape: chr(int(escape[1], 16)), text)


def parse_example(line, location):
    parts = EXAMPLE.fullmatch(line)
    assert parts, (
        f"{location}: expected `e.g. LANG  text = result`, with two spaces before the text"
    )
    options = Options(
        parts["lang"], bool(parts["english"]), parts["table"], parts["written"], parts["reading"]
    )
    text, expected = unescape(parts["text"]), unescape(parts["expected"])
    return Example(location, options, parts["output"], text, expected)


def is_definition(line):
    """Return whether a line starts something other than a rule. A rule can start with `phrase`."""
    if line.startswith("phrase "):
        return re.fullmatch(r"phrase +[A-Z][\w\[\]]*", line) is not None
    return line.startswith(DEFINITIONS)


def parse_rules(name, source):
    """Return the rules of a grammar file, each with the examples below it."""
    rules = []
    current_rule = None
    previous_line = ""
    for number, line in enumerate(map(str.strip, source.split("\n")), 1):
        location = f"{name}:{number}"
        if line.startswith("e.g."):
            assert current_rule, f"{location}: the example is below no rule"
            current_rule.examples.append(parse_example(line, location))
        elif is_definition(line):
            current_rule = None
        elif line and not line.startswith(("#", *CONTINUATIONS)):
            current_rule = Rule(location, has_comment=previous_line.startswith("#"))
            rules.append(current_rule)
        previous_line = line
    return rules


def read_rules(name):
    return parse_rules(name, Path(LANGUAGES, name).read_text("utf-8"))


def rule_locations(program):
    """Return the file and line of each compiled rule, or "" where a number is not in use."""
    return [
        program.describe_rule(index).location if description else ""
        for index, description in enumerate(program.rule_descriptions)
    ]


@contextmanager
def rule_removed(program, location):
    """Keep a compiled grammar from trying the rule at a location such as `file:12`, for a while.

    `Program.phrases` has two numbers for each phrase: a group of rules, and a bit for each rule of
    that group that is in the phrase. A rule with a parameter is compiled once for each argument.
    The engine reads that array in place, so no new reader is needed. One for each rule would take
    minutes just after an edit, when the prebuilt tables are stale.
    """
    phrases = program.phrases
    original = phrases[:]
    for number, rule_location in enumerate(rule_locations(program)):
        if rule_location == location:
            group, bit = divmod(number, RULES_PER_GROUP)
            for index in range(0, len(phrases), 2):
                if phrases[index] == group:
                    phrases[index + 1] &= ~(1 << bit)
    try:
        yield
    finally:
        phrases[:] = original


def settings_for(options):
    arguments = {"model": OTHER_MODEL} if options.lang == "other" else {"lang": options.lang}
    if options.table:
        arguments[options.table] = {options.written: options.reading}
    return make_settings(english=options.english, **arguments)


@cache
def compiled_grammar(lang):
    """Compile a language's grammar files to a program that only these tests use."""
    reader = Reader(settings_for(Options(lang)), FileLoader())
    return compile_language(reader.language)


@cache
def phonemizer_for(options):
    program = compiled_grammar(options.lang)
    return wrap_reader(Reader(settings_for(options), FileLoader(), program=program))


def mark_breaks(text, items):
    """Return the text with [sentence] or [phrase] after each item that ends one."""
    for item in reversed(items):
        if item.boundary:
            text = f"{text[: item.end]}[{item.boundary}]{text[item.end :]}"
    return text


def result_of(example):
    """Return what an example's text is read as, in the output that it asks for."""
    g2p = phonemizer_for(example.options)
    if example.output == "phonemes":
        return g2p.phonemize(example.text)
    if example.output == "items":
        return " ".join(f"{item.kind}[{item.text}]" for item in g2p.analyze(example.text))
    if example.output == "breaks":
        return mark_breaks(example.text, g2p.analyze(example.text))
    return g2p.normalize(example.text)


def problems_of(rule):
    """Yield a message, with a file and a line, for each thing that is wrong with a rule."""
    if not rule.has_comment:
        yield f"{rule.location}: the rule has no comment above it"
    if not rule.examples:
        yield f"{rule.location}: the rule has no example below it"
        return
    decides_an_example = False
    for example in rule.examples:
        result = result_of(example)
        if result != example.expected:
            yield f"{example.location}: {example.text} gives {result}, not {example.expected}"
        with rule_removed(compiled_grammar(example.options.lang), rule.location):
            if result_of(example) != result:
                decides_an_example = True
    if not decides_an_example:
        yield f"{rule.location}: the rule's examples are read the same without it"


@pytest.mark.parametrize("name", GRAMMAR_FILES)
def test_each_rule_has_a_comment_and_decides_a_correct_example(name):
    try:
        problems = [problem for rule in read_rules(name) for problem in problems_of(rule)]
    except G2PError as error:
        problems = [f"the grammar does not compile: {error}"]
    if problems:
        pytest.fail("\n".join(problems), pytrace=False)


def test_the_rules_that_are_checked_are_those_that_are_compiled():
    checked = {rule.location for name in GRAMMAR_FILES for rule in read_rules(name)}
    programs = map(compiled_grammar, [*language_codes(), "other"])
    compiled = {location for program in programs for location in rule_locations(program)}
    assert checked == compiled - {""}


@pytest.mark.parametrize(
    ("source", "problem"),
    [
        ("# Seven.\nDigits", "made-up:2: the rule has no example below it"),
        ("\nDigits\ne.g. si  7 = හත", "made-up:2: the rule has no comment above it"),
        ("# Seven.\nDigits\ne.g. si  7 = අට", "made-up:3: 7 gives හත, not අට"),
        (
            "# Seven.\nDigits\ne.g. si  7 = හත",
            "made-up:2: the rule's examples are read the same without it",
        ),
    ],
)
def test_a_problem_is_named_with_its_file_and_line(source, problem):
    [rule] = parse_rules("made-up", source)
    assert problem in problems_of(rule)
