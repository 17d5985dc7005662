"""What `.ci/fuzz` gives to the fuzzer: `python tests/fuzzing.py text|grammar CORPUS [FLAGS]`.

It seeds the corpus folder first. Any error but a `G2PError` is a fault.
"""

import contextlib
import json
import sys
from collections import namedtuple
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["sinhala_g2p.text"]):
    from sinhala_g2p._native.component import Tokens
    from sinhala_g2p._native.formats import read_texts
    from sinhala_g2p.conversion.damage import find_damage
    from sinhala_g2p.conversion.sources import SOURCES, load_transcoder
    from sinhala_g2p.corpus.records.json_lines import JsonBlock
    from sinhala_g2p.corpus.selection import Selection
    from sinhala_g2p.errors import G2PError
    from sinhala_g2p.files.language_data import LANGUAGES
    from sinhala_g2p.files.loading import FileLoader
    from sinhala_g2p.formats.conllu import Conllu
    from sinhala_g2p.formats.jsonl import JsonLines
    from sinhala_g2p.formats.lines import Normalized, Phonemes, Words
    from sinhala_g2p.formats.ssml import Ssml
    from sinhala_g2p.formats.tsv import Tsv
    from sinhala_g2p.phonemizer import wrap_reader
    from sinhala_g2p.text.grammar.compiler import compile_language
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
]
OWN = {"lexicon": {"zoom": "s u m", "a.b": "a"}, "abbreviations": {"වි.වි.": "විදි"}}
Token = namedtuple("Token", "text orth whitespace_")
SETTINGS = [
    Settings("si", **OWN),
    Settings("ta", phoneset="roman", foreign="drop"),
    Settings("si", english=True, **OWN),
    Settings("ta", english=True),
    Settings("si", "wasala2006", word_separator="|", stress=True),
]


def text_target():
    readers = [Reader(settings, FileLoader()) for settings in SETTINGS]
    formats = Phonemes(), Normalized(), Words(), Tsv(), Conllu(), Ssml(), JsonLines()
    outputs = [[format.output(reader) for format in formats] for reader in readers]
    tokens = [Tokens(r.engine, r.phonemes, r.sounds, "") for r in readers]

    def read(data):
        number, text = len(data) % len(readers), data.decode(errors="replace")
        reader = readers[number]
        for output in outputs[number]:
            with contextlib.suppress(UnicodeDecodeError):
                reader.engine.read_lines(output, data + b"\n", 1)
        for line in data + b"\n", b'{"t":"' + data + b'"}\n':
            with contextlib.suppress(ValueError):
                block = JsonBlock(line, Selection(field="t", into="u"))
                assert block.texts.decode().endswith(
                    json.loads(line.split(b"\n")[-2], strict=False)["t"]
                )
                found = read_texts(reader.engine, reader.phonemes, block.texts, block.offsets, 1)
                block.replaced(found[0], found[-1])
        for source in SOURCES:
            assert load_transcoder(source).convert(data).count(b"\n") == data.count(b"\n")
        find_damage(data)
        record = json.loads(reader.read(outputs[number][-1], text))
        items = reader.analyze(text)
        assert [item["text"] for item in record["items"]] == [item.text for item in items]
        assert "".join("".join(item.text for item in items).split()) == "".join(text.split())
        cut = [text[at : at + 3] for at in range(0, len(text), 3)]
        tokens[number].read([Token(each, hash(each) % 2**64, " " * (each < "a")) for each in cut])
        wrap_reader(reader).alternatives(text[:20])

    return read, SAMPLES


def grammar_target():
    language = load_language("si")
    shared = Path(LANGUAGES, "grammar")

    def read(data):
        grammar = data.decode(errors="replace").replace("include", "") + "\n"
        with contextlib.suppress(G2PError):
            program = compile_language(language, {"si/text.grammar": grammar})
            reader = Reader(SETTINGS[0], FileLoader(), program=program)
            for text in SAMPLES:
                reader.read(reader.phonemes, text)
                reader.analyze(text)

    lines = [
        'number before.day (Punctuation) _ Digits:x {~ "." Digits:x}*3 _ !Suffix -> {x:stem}',
        "date Digits:a Sign:b /\\d{1,2}/:c if is_date(a, c), !same(a, b) -> {month(a)} {hour(c)}",
        "word Abbreviation:a ^ Suffix:b if echoes(a, b) -> {echoed(a, b)}+ට {inflected(a, b)}",
        "money {Word, Latin}:u _ Unit:x Part[Sign]<number>:y _ ␣ -> {unsaid(x)} {cent(u)} {y}",
        "foreign &Latin {~ Latin, Break, <word>}+",
        "letters {Word Latin}:x -> {respelt(x)} {letters(x)} {digits(x)} {written(x)} {year(x)}",
        "phrase Part[Atom]\nnumber Atom:x -> {numeral(x)} {numerator(x)} {thousands(x)}",
        'phrase Words\njoin Word\n_ "මම" _ -> /m a/\nphrase Breaks\nsentence Word* "."',
    ]
    seeds = [f"phrase Items\n{line}\n{lines[-2]}" for line in lines]
    return read, [*seeds, (shared / "breaks.grammar").read_text("utf-8")]


if __name__ == "__main__":
    target, seeds = {"text": text_target, "grammar": grammar_target}[sys.argv.pop(1)]()
    Path(sys.argv[1]).mkdir(exist_ok=True)
    for index, seed in enumerate(seeds):
        Path(sys.argv[1], f"seed{index}").write_text(seed, "utf-8")
    atheris.Setup(sys.argv, target)
    atheris.Fuzz()
