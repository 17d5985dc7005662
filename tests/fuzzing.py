"""The fuzz targets that `.ci/fuzz` runs: `python tests/fuzzing.py TARGET CORPUS [FLAGS]`.

The target `text` reads arbitrary bytes by every route, `grammar` compiles them as a grammar, and
`markup` renders them as HTML and as Markdown, both whole and in chunks.
Seed inputs are written to the folder CORPUS first, and the flags go to libFuzzer. A crash, a failed
assertion, or an exception that a target does not expect is a bug.
"""

import contextlib
import json
import sys
from pathlib import Path
from random import Random
from typing import NamedTuple

import atheris
import numpy as np

from tests.text.markup.rendering import check_any_chunks, cut_at_random

with atheris.instrument_imports(include=["sinhala_g2p.text"]):
    from sinhala_g2p._native.component import SentenceStartOutput, TokenOutput, TokenPacker
    from sinhala_g2p._native.formats import read_texts
    from sinhala_g2p.conversion.damage import find_damage
    from sinhala_g2p.conversion.sources import SOURCES, make_converter
    from sinhala_g2p.corpus.blocks import Block, TableLayout
    from sinhala_g2p.corpus.job import Job
    from sinhala_g2p.corpus.records.columns import Columns
    from sinhala_g2p.corpus.records.json_lines import JsonBlock
    from sinhala_g2p.corpus.selector import TextSelector
    from sinhala_g2p.errors import G2PError
    from sinhala_g2p.files.language_data import LANGUAGES
    from sinhala_g2p.files.loading import FileLoader
    from sinhala_g2p.files.tables.dialect import Dialect
    from sinhala_g2p.formats.conllu import Conllu
    from sinhala_g2p.formats.jsonl import JsonLines
    from sinhala_g2p.formats.lines import Normalized, Phonemes, Words
    from sinhala_g2p.formats.ssml import Ssml
    from sinhala_g2p.formats.tsv import Tsv
    from sinhala_g2p.phonemizer import wrap_reader
    from sinhala_g2p.text.grammar.compiler import compile_language
    from sinhala_g2p.text.kinds import PUBLIC_KINDS
    from sinhala_g2p.text.markup import html, markdown
    from sinhala_g2p.text.reader import Reader
    from sinhala_g2p.words.language import load_language
    from sinhala_g2p.words.settings import Settings

SAMPLES = [
    "මම පෙ.ව. 10.30ට රු. 1,500.50ක් දුන්නා.\nඊයේ (12) 2001.03.04 සිට 5%-6% අතර ලoකා එ.ජා.පය",
    'ඩී.එස්. "CIDයට" 8/2=4 III වන 2½ km/h www.a.lk/b?c=1 ab@cd.lk +94 77 000 0001 18:05:09 a.b',
    "நான் 5ஆம் திகதி ரூ. 2.5 கோடி மிகப் பழைய ௨௰௧ 10:30 மணிக்கு\u200b😀\xa0<&>\u2028வை.",
    "SLTMobitel's appක් WORLD'S BEST e-mail Café NGOs zoom's Matara😀ok",
    "මම Y%S ,xldfõ md¾,sfïka;=j úiska\tehd; te;Njd; <i a=b>ෙපොත</i> විදɕාව\n3 uu fmd;a",
    '{"a": [1.5e-3, {"b": null}, "\\n"], "u": true, "t": "\\u0db8ම \\ud83d\\ude00 3"}',
    'a,"මම, ""3""\n4"\n\n\'=b,-c,\n"d\\"e"\t"f"\ng|"h|i',
]
TABLE_LAYOUTS = [
    Columns(Dialect(",", 2), text_column=1, into=None),
    Columns(Dialect("\t", 2, is_quoted=True), text_column=0, into=0),
    Columns(Dialect("|", 1), text_column=0, into=0),
]
USER_TABLES = {"lexicon": {"zoom": "s u m", "a.b": "a"}, "abbreviations": {"වි.වි.": "විදි"}}
SETTINGS = [
    Settings("si", **USER_TABLES),
    Settings("ta", phoneset="roman", foreign="drop"),
    Settings("si", english=True, **USER_TABLES),
    Settings("ta", english=True),
    Settings("si", "wasala2006", word_separator="|", stress=True),
]
PART_PHRASE = "phrase Part[Atom]\nnumber Atom:x -> {numeral(x)} {numerator(x)} {thousands(x)}"
# Between them, these use most of the grammar's notation.
SEED_RULES = [
    'number before.day (Punctuation) _ Digits:x {~ "." Digits:x}*3 _ !Suffix -> {x:stem}',
    "date Digits:a Sign:b /\\d{1,2}/:c if is_date(a, c), !same(a, b) -> {month(a)} {hour(c)}",
    "word Abbreviation:a ^ Suffix:b if echoes(a, b) -> {echoed(a, b)}+ට {inflected(a, b)}",
    "money {Word, Latin}:u _ Unit:x Part[Sign]<number>:y _ ␣ -> {unsaid(x)} {cent(u)} {y}",
    "foreign &Latin {~ Latin, Break, <word>}+",
    "letters {Word Latin}:x -> {respelt(x)} {letters(x)} {digits(x)} {written(x)} {year(x)}",
    PART_PHRASE,
    'phrase Words\njoin Word\n_ "මම" _ -> /m a/\nphrase Breaks\nsentence Word* "."',
]

MARKUP_SAMPLES = [
    "---\na: b\n---\n# මම #\n> - [x] **25%**ක් ~~a~~ _b_ `c`  \n>   d",
    "1. e\n===\n\n\tf\n```g\nh\n```",
    "[a]: <b> 'c'\n[![d](e)](f \"g\") [h][i] <j:k> <l@m.n> \\* &amp;",
    "| a | b |\n|:-|-|\n| `\\|` |",
    r"$\frac{a+b}2 \sqrt[3]{x^{-1}} \left. a_1$ $$\begin{a}90^\circ \\$$ \(x\) \[ \frac12 \]",
    "<!DOCTYPE a><title>&lt</title><p a='b' c=d>1<sup>2</sup><img alt=\"&#x41;\"><!-- a -->",
    "<table><tr><td>a<td>b.<td>",
    "<pre><code>a&#10;\nb</code></pre><script><!--<script></script>--></script><template><video>",
    "![a](data:" + "A" * 5000 + ")\n\n    " + "අ" * 400,
]


class FakeToken(NamedTuple):
    """The attribute of a spaCy token that the component reads."""

    text: str


class TextChecks:
    """Reads arbitrary bytes by every route that a reader with some settings offers."""

    def __init__(self, settings):
        self.reader = reader = Reader(settings, FileLoader())
        formats = Phonemes(), Normalized(), Words(), Tsv(), Conllu(), Ssml()
        self.json_output = JsonLines().output(reader)
        self.outputs = [*(format.output(reader) for format in formats), self.json_output]
        self.tokens = TokenPacker(
            reader.engine,
            reader.phonemes,
            reader.running_text(has_phonemes=False),
            reader.syllabifier,
            "",
            PUBLIC_KINDS,
        )

    def run(self, data):
        text = data.decode(errors="replace")
        self.write_every_format(data)
        self.replace_json_field(data + b"\n")
        self.replace_json_field(b'{"t":"' + data + b'"}\n')
        self.replace_column(data + b"\n")
        self.check_items(text)
        self.read_as_tokens(text)
        wrap_reader(self.reader).alternatives(text[:20])

    def write_every_format(self, data):
        for output in self.outputs:
            with contextlib.suppress(UnicodeDecodeError):
                self.reader.engine.read_lines(output, data + b"\n", 1)

    def replace_json_field(self, lines):
        """Check that the extension finds the field that Python's parser finds, and replace it."""
        reader = self.reader
        block = JsonBlock(lines, TextSelector(field="t", into="u"))
        if not block.is_ordinary:
            return
        with contextlib.suppress(UnicodeDecodeError):
            last_line = lines.removesuffix(b"\n").split(b"\n")[-1]
            expected = json.loads(last_line, strict=False)["t"] or ""
            assert block.texts.data.decode().endswith(expected)
            counted, offsets = read_texts(reader.engine, reader.phonemes, *block.texts, 1)
            block.with_results(block.texts._replace(data=counted.output, offsets=offsets))

    def replace_column(self, rows):
        """Check that the extension reads and writes a table's rows as Python does."""
        job = Job(self.reader, Phonemes(), TextSelector(column="1"), keep_going=True)
        for columns in TABLE_LAYOUTS:
            block = Block("in", 1, data=rows, layout=TableLayout(columns))
            result = job.run_whole_block(block)
            assert result is None or result == job.run_each_record(block)

    def check_items(self, text):
        """Check that JSON has the library's items, and that those hold all the text."""
        item_texts = [item.text for item in self.reader.analyze(text)]
        record = json.loads(self.reader.read(self.json_output, text))
        assert [item["text"] for item in record["items"]] == item_texts
        assert "".join("".join(item_texts).split()) == "".join(text.split())

    def read_as_tokens(self, text):
        """Read the text in tokens of three characters, and then in the tokenizer's own."""
        tokens = [FakeToken(text[start : start + 3]) for start in range(0, len(text), 3)]
        rows = [(orth_of(token.text), token.text < "a") for token in tokens]  # Some have a space.
        attributes = np.array(rows, np.uint64)
        self.tokens.read(tokens, attributes)
        SentenceStartOutput().read(self.reader.engine, tokens, attributes)
        TokenOutput(self.tokens).read(text, None, orth_of, adds_every_string=False)


def orth_of(text):
    return hash(text) % 2**64


def make_text_target():
    """Return the function that the fuzzer calls with a text, and its seed inputs."""
    checks = [TextChecks(settings) for settings in SETTINGS]

    def target(data):
        checks[len(data) % len(checks)].run(data)
        for source in SOURCES:
            converted = make_converter(source, [], FileLoader())(data)
            assert converted.count(b"\n") == data.count(b"\n")
        find_damage(data)

    return target, SAMPLES


def make_grammar_target():
    """Return the function that the fuzzer calls with a grammar, and its seed inputs."""
    language = load_language("si")

    def target(data):
        # Without `include`, the grammar cannot make the compiler open other files.
        grammar = data.decode(errors="replace").replace("include", "") + "\n"
        with contextlib.suppress(G2PError):
            program = compile_language(language, {"si/text.grammar": grammar})
            reader = Reader(SETTINGS[0], FileLoader(), program=program)
            for text in SAMPLES:
                reader.read(reader.phonemes, text)
                reader.analyze(text)

    seeds = [f"phrase Items\n{rule}\n{PART_PHRASE}" for rule in SEED_RULES]
    seeds.append(Path(LANGUAGES, "grammar", "breaks.grammar").read_text("utf-8"))
    return target, seeds


def make_markup_target():
    """Return the function that the fuzzer calls with a marked-up text, and its seed inputs."""

    def target(data):
        chunks = cut_at_random(data, Random(len(data)), 4 + len(data) // 20)
        check_any_chunks(html, data, chunks)
        check_any_chunks(markdown, data, chunks)

    return target, MARKUP_SAMPLES


def main():
    program, target_name, corpus, *flags = sys.argv
    makers = {
        "text": make_text_target,
        "grammar": make_grammar_target,
        "markup": make_markup_target,
    }
    target, seeds = makers[target_name]()
    Path(corpus).mkdir(exist_ok=True)
    for index, seed in enumerate(seeds):
        Path(corpus, f"seed{index}").write_text(seed, "utf-8")
    atheris.Setup([program, corpus, *flags], target)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
