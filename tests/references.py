"""Writes the pages of docs/ that are made from the code: `python tests/references.py`."""

from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

from sinhala_g2p import Phonemizer
from sinhala_g2p.cli import COMMANDS
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.words.language import load_language

DOCS = Path(__file__).parent.parent / "docs"
MADE = "<!-- Made by tests/references.py. Change the code, and run that again. -->"
SOUNDS = """Each is given in IPA and in the other [phone sets](speech-tools.md#phone-sets). The mark
ː makes a sound long. t and d are dental, and ʈ and ɖ are retroflex. c is as in "church", ɟ as in
"judge", and j as in "yes". Sinhala's ə is the unwritten vowel where it is weak, and ᵐ, ⁿ and ᵑ mark
its half nasals. With `--aspirates`, ʰ follows the stop of a letter such as භ."""


def table(*rows):
    head, *body = ("| " + " | ".join(row) + " |" for row in rows)
    return "\n".join([head, "|---" * len(rows[0]) + "|", *body])


def as_code(text):
    return f"`{text}`"


def describe_arguments(parser):
    for action in parser._actions[1:]:
        value = action.metavar or action.dest.upper()
        if action.choices:
            value = "\\|".join(action.choices)
        flags = ", ".join(action.option_strings)
        usage = flags if action.nargs == 0 else f"{flags} {value}".strip()
        yield f"`{usage}{'…' * (action.nargs in ('*', '+'))}`", action.help


def commands():
    """The flags that several commands share are listed once, with the commands that have them."""
    modules = {name: import_module(f"sinhala_g2p.cli.{name}") for name in COMMANDS}
    users = {}
    for name, module in modules.items():
        module.add_arguments(parser := ArgumentParser())
        for row in describe_arguments(parser):
            users.setdefault(row, []).append(name)
    shared = {}
    for row, names in users.items():
        if len(names) > 2:
            shared.setdefault(", ".join(f"`{name}`" for name in names), []).append(row)
    parts = [
        "# Commands and flags",
        MADE,
        "Each command also has some of the [shared flags](#flags-that-several-commands-have).",
    ]
    for name, module in modules.items():
        own = [row for row, names in users.items() if name in names and len(names) <= 2]
        parts += [f"## {name}", module.__doc__, *[table(("Argument", "Meaning"), *own)] * bool(own)]
    parts.append("## Flags that several commands have")
    for names, rows in shared.items():
        parts += [f"For {names}:", table(("Argument", "Meaning"), *rows)]
    return parts


def phonemes():
    parts = ["# Phonemes", MADE, SOUNDS]
    for language in map(load_language, language_codes()):
        g2p, sets = Phonemizer(language.code), ("ascii", "ascii-mixed", "espeak")
        symbols = [
            Phonemizer(language.code, phoneset=name)._reader.transcriber.inventory for name in sets
        ]
        rows = [
            (
                phoneme,
                letters,
                word,
                g2p.phonemize(word),
                *(as_code(each[phoneme]) for each in symbols),
            )
            for phoneme, letters, word in language.rows("phonemes.tsv")
        ]
        parts += [f"## {language.name}", table(("IPA", "Letters", "Example", "Said", *sets), *rows)]
    return parts


def pages():
    return {
        DOCS / f"{make.__name__}.md": "\n\n".join(make()) + "\n" for make in (commands, phonemes)
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_bytes(text.encode())
