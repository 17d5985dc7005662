"""Writes the pages of docs/ that are generated from the code: `python tests/references.py`."""

from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from sinhala_g2p import Phonemizer
from sinhala_g2p.cli import COMMANDS
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.words.language import load_language

DOCS = Path(__file__).parent.parent / "docs"
GENERATED_NOTICE = "<!-- Made by tests/references.py. Change the code, and run that again. -->"
PHONEMES_INTRODUCTION = """\
Each is given in IPA and in the other [phone sets](speech-tools.md#phone-sets). The mark
ː makes a sound long. t and d are dental, and ʈ and ɖ are retroflex. c is as in "church", ɟ as in
"judge", and j as in "yes". Sinhala's ə is the unwritten vowel where it is weak, and ᵐ, ⁿ and ᵑ mark
its half nasals. With `--aspirates`, ʰ follows the stop of a letter such as භ."""
PHONESETS_SHOWN = ("ascii", "ascii-mixed", "espeak")
MIN_COMMANDS_TO_SHARE = 3  # An argument that this many commands have is listed once for them all.


class Argument(NamedTuple):
    """A row of a table of a command's arguments."""

    usage: str
    meaning: str


def markdown_table(header, rows):
    def line(cells):
        return "| " + " | ".join(cells) + " |"

    rule = "|---" * len(header) + "|"
    return "\n".join([line(header), rule, *map(line, rows)])


def describe_usage(action):
    """Return how an argument is written, such as `-o, --output FILE`."""
    parts = [", ".join(action.option_strings)]
    if action.choices:
        parts.append("\\|".join(action.choices))
    elif action.nargs != 0:
        parts.append(action.metavar or action.dest.upper())
    usage = " ".join(parts).strip()
    return f"`{usage}…`" if action.nargs in ("*", "+") else f"`{usage}`"


def list_arguments(command):
    """Return the arguments of a command's module, with their help filled in as argparse does."""
    parser = ArgumentParser(add_help=False)
    command.add_arguments(parser)
    return [
        Argument(describe_usage(action), action.help % vars(action)) for action in parser._actions
    ]


def commands_page():
    """Return the paragraphs of the page that lists each command's arguments."""
    commands = {name: import_module(f"sinhala_g2p.cli.{name}") for name in COMMANDS}
    commands_by_argument = {}
    for name, command in commands.items():
        for argument in list_arguments(command):
            commands_by_argument.setdefault(argument, []).append(name)

    own_arguments = {name: [] for name in commands}
    shared_arguments = {}  # By the names of the commands that have them.
    for argument, names in commands_by_argument.items():
        if len(names) >= MIN_COMMANDS_TO_SHARE:
            shared_arguments.setdefault(tuple(names), []).append(argument)
        else:
            for name in names:
                own_arguments[name].append(argument)

    header = ("Argument", "Meaning")
    paragraphs = [
        "# Commands and flags",
        GENERATED_NOTICE,
        "Each command also has some of the [shared flags](#flags-that-several-commands-have).",
    ]
    for name, command in commands.items():
        paragraphs += [f"## {name}", command.__doc__]
        if own_arguments[name]:
            paragraphs.append(markdown_table(header, own_arguments[name]))
    paragraphs.append("## Flags that several commands have")
    for names, arguments in shared_arguments.items():
        listed_names = ", ".join(f"`{name}`" for name in names)
        paragraphs += [f"For {listed_names}:", markdown_table(header, arguments)]
    return paragraphs


def phonemes_page():
    """Return the paragraphs of the page that lists the phonemes of each `phonemes.tsv`."""
    paragraphs = ["# Phonemes", GENERATED_NOTICE, PHONEMES_INTRODUCTION]
    for language in map(load_language, language_codes()):
        if not language.rows("phonemes.tsv"):
            continue
        g2p = Phonemizer(language.code)
        phonesets = [
            name
            for name in PHONESETS_SHOWN
            if Path(language.path("phonesets", f"{name}.tsv")).exists()
        ]
        header = ("IPA", "Letters", "Example", "Said", *phonesets)
        inventories = [
            reader_of(Phonemizer(language.code, phoneset=name)).transcriber.inventory
            for name in phonesets
        ]
        rows = []
        for phoneme, letters, example in language.rows("phonemes.tsv"):
            symbols = [f"`{inventory[phoneme]}`" for inventory in inventories]
            rows.append((phoneme, letters, example, g2p.phonemize(example), *symbols))
        paragraphs += [f"## {language.name}", markdown_table(header, rows)]
    return paragraphs


def pages():
    """Return the text of each generated page, by its path."""
    paragraphs = {"commands.md": commands_page(), "phonemes.md": phonemes_page()}
    return {DOCS / name: "\n\n".join(parts) + "\n" for name, parts in paragraphs.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_bytes(text.encode())
