"""Defines inputs that would show time or memory that grows faster than the input."""

import gzip
import io
import json
from collections.abc import Callable
from typing import NamedTuple

SENTENCE = "මම පොත් 3ක් ගත්තා. "
MEGABYTE_OF_TEXT = SENTENCE * 21_000
LETTERS = "කගතදනපමලසරයවබහ"
CUE_TIMES = "00:00:01.000 --> 00:00:02.000\n"


class Case(NamedTuple):
    """An input, and the command that reads it."""

    name: str
    arguments: str  # The command's arguments, with INPUT for the file, or Python that reads `text`.
    make_input: Callable[[int], str | bytes]  # Makes the input from a number of repeats.
    repeats: int  # The number of repeats in the smaller run. The larger has ten times as many.
    status: int = 0  # The exit status that both runs must have.


def distinct_word(number: int) -> str:
    """Return a word that no other number gives, by writing the number with letters for digits."""
    letters = []
    while number or len(letters) < 2:
        number, digit = divmod(number, len(LETTERS))
        letters.append(LETTERS[digit])
    return "".join(letters)


def rows(template: str) -> Callable[[int], str]:
    """Return a maker of rows that each have a word and a number of their own."""

    def make(count: int) -> str:
        return "".join(
            template.format(word=distinct_word(number), number=number) for number in range(count)
        )

    return make


def readings_of_one_word(count: int) -> str:
    """Return a lexicon that gives one word `count` different readings."""
    phonemes = dict(zip(LETTERS, "kɡtdnpmlsrjwbh", strict=True))
    lines = []
    for number in range(count):
        reading = " a ".join(phonemes[letter] for letter in distinct_word(number))
        lines.append(f"කර\t{reading}\n")
    return "".join(lines)


def parquet(texts: list[str]) -> bytes:
    """Return a Parquet file with one column of texts."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    file = io.BytesIO()
    table = pa.table({"text": texts})
    pq.write_table(table, file, write_batch_size=1)  # So that a page holds few long texts.
    return file.getvalue()


def repeated(part: str, start: str = "", end: str = "\n") -> Callable[[int], str]:
    """Return a maker of texts in which `part` repeats between `start` and `end`."""
    return lambda count: start + part * count + end


LINES = "phonemize INPUT"
TABLE = "phonemize INPUT --column text --keep-going"
FIELD = "phonemize INPUT --field text --into said -o OUTPUT"
MARKDOWN, HTML, SSML = (f"{LINES} --markup {name}" for name in ("markdown", "html", "ssml"))
LEXICON = "explain කර --lexicon INPUT"
WORD_LIST = "select INPUT --strategy alphabetical"

CASES = [
    Case("lines: one line of prose", LINES, repeated(SENTENCE), 33_000),
    Case("lines: one line of marks", LINES, repeated("."), 1_600_000),
    Case("lines: one line of digits and spaces", LINES, repeated("1 "), 100_000),
    Case("lines: one line, as jsonl", f"{LINES} --format jsonl", repeated(SENTENCE), 15_000),
    Case("lines: one sentence, as conllu", f"{LINES} --format conllu", repeated("මම "), 90_000),
    Case(
        "lines: marks over a limit", f"{LINES} --format jsonl", repeated(","), 1_600_000, status=1
    ),
    Case("lines: one line of new words", LINES, rows("{word} "), 80_000),
    Case("lines: an unclosed tag", f"{LINES} --from bamini", repeated("= ", "</b><a "), 200_000),
    Case("lines: one line in a font", f"{LINES} --from fm-abhaya", repeated("uu f.or "), 200_000),
    Case("lines: over the limit", LINES, repeated(SENTENCE), 400_000, status=1),
    Case("lines: all empty", LINES, repeated("\n"), 3_000_000),
    Case("gzip: many streams", LINES, lambda n: gzip.compress("මම\n".encode()) * n, 20_000),
    Case("CSV: an unclosed quote", TABLE, repeated("1,මම\n", 'id,text\n1,"මම\n'), 50_000),
    Case(
        "CSV: an unclosed quote, long rows",
        TABLE,
        repeated(f"1,{SENTENCE * 9}\n", 'id,text\n1,"'),
        7000,
    ),
    Case("CSV: one long cell", TABLE, repeated("මම\n", 'id,text\n1,"', '"\n'), 200_000),
    Case("CSV: a cell over the limit", TABLE, repeated(SENTENCE, 'id,text\n1,"', '"\n'), 70_000),
    Case("CSV: many cells", TABLE, repeated(',""', "text,id\nමම,1"), 100_000),
    Case("CSV: a quote closed in each row", TABLE, repeated('මම","b\n', "text,id\n"), 20_000),
    Case("CSV: blank lines first", TABLE, repeated("\n", "", "text\nමම\n"), 2_000_000),
    Case("TSV: a stray quote in each row", TABLE, repeated('1\t"මම\n', "id\ttext\n"), 20_000),
    Case("JSON Lines: one long text", FIELD, repeated("\\u0db8 ", '{"text": "', '"}\n'), 200_000),
    Case("JSON Lines: many keys", FIELD, repeated(', "a": NaN', '{"text": "මම"', "}\n"), 100_000),
    Case("JSON Lines: deep nesting", FIELD, repeated("[", '{"text": "", "a": '), 10**6, status=1),
    Case("JSON Lines: nulls", FIELD, repeated(json.dumps({"text": None}) + "\n"), 200_000),
    Case("Parquet: rows of 1 MB", FIELD, lambda n: parquet([MEGABYTE_OF_TEXT] * n), 30),
    Case(
        "Parquet: skewed rows",
        FIELD,
        lambda n: parquet(["මම"] * n * 999 + [MEGABYTE_OF_TEXT] * n),
        9,
    ),
    Case("subtitles: a run of spaces", LINES, repeated(" ", f"{CUE_TIMES}මම", "මම\n"), 1_500_000),
    Case("subtitles: no blank line", LINES, repeated(f"{CUE_TIMES}මම\n", "WEBVTT\n"), 20_000),
    Case("subtitles: one long cue", LINES, repeated(f"{SENTENCE * 9}\n", CUE_TIMES), 3500),
    Case("subtitles: unclosed tags", LINES, repeated("<i &a {\\", CUE_TIMES), 100_000),
    Case("Markdown: one paragraph", MARKDOWN, repeated(f"{SENTENCE}\n"), 100_000),
    Case("Markdown: unclosed marks", MARKDOWN, repeated("*මම [`$<a ![ \n"), 100_000),
    Case("Markdown: an unclosed fence", MARKDOWN, repeated("x = 1\n", "```\n"), 200_000),
    Case("HTML: an unclosed comment", HTML, repeated(f"{SENTENCE}\n", "මම <!--"), 100_000),
    Case("HTML: one line", f"{HTML} --format jsonl", repeated(f"<p>{SENTENCE}</p>"), 10_000),
    Case("SSML: many breaks", SSML, repeated("මම<break/>\n", "<speak>", "</speak>\n"), 20_000),
    Case("lexicon: many words", LEXICON, rows("{word}\tk a m ə\n"), 100_000),
    Case("lexicon: many rows for one word", LEXICON, readings_of_one_word, 30_000),
    Case("lexicon: stray quotes", LEXICON, rows('{word}\tk a\t"note\n'), 20_000),
    Case("abbreviations: many", "explain කර --abbreviations INPUT", rows("{word}.\tමම\n"), 10_000),
    Case("word list: many words", WORD_LIST, rows("{word}\t{number}\n"), 50_000),
    Case("word list: one line", WORD_LIST, rows("{word} "), 50_000),
    Case("analyze: one long number", "Phonemizer().analyze(text)", repeated("1"), 80_000),
    Case("pronounce: one long number", "Phonemizer().pronounce(text)", repeated("1"), 80_000),
    Case("phonemize: one long word", "Phonemizer().phonemize(text)", repeated("කර"), 200_000),
]
