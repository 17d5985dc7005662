"""The options that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace

from sinhala_g2p.conversion.sources import SOURCES
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.settings import FOREIGN_POLICIES, PUNCTUATION_POLICIES, Settings


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def share(text: str) -> float:
    try:
        if 0 <= float(text) <= 1:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number from 0 to 1")


def add_language(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("language").add_argument
    add("--lang", help="si for Sinhala (the default) or ta for Tamil")
    add("--model", help="default, wasala2006, nadungodage2018, a rule file or a learned model")
    add("--lexicon", metavar="FILE", help="words and their phonemes, which win over the model")
    add("--abbreviations", metavar="FILE", help="further abbreviations and how they are read")
    add(
        "--no-respell",
        action="store_false",
        dest="respell",
        help="say common misspellings as they are written",
    )
    add("--english", action=BooleanOptionalAction, help="say words and names in Latin letters")


def add_source(parser: ArgumentParser, *, required: bool = False) -> None:
    parser.add_argument(
        "--from",
        choices=SOURCES,
        dest="source",
        required=required,
        help="the text is in this legacy font, or has its vowel signs in drawn order",
    )


def add_foreign(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--foreign",
        choices=FOREIGN_POLICIES,
        help="what to do with text that cannot be said (default: keep)",
    )


def add_phoneset(parser: ArgumentParser, *, with_marks: bool) -> None:
    add = parser.add_argument_group("phone set").add_argument
    add("--phoneset", help="ipa (the default), ascii, ascii-mixed, espeak, roman or a table")
    add("--aspirates", action="store_true", help="keep aspirated stops apart from plain ones")
    if with_marks:
        add("--stress", action="store_true", help="mark stress")
        add(
            "--syllables",
            action="store_const",
            const=".",
            dest="syllable_separator",
            help="put a dot between syllables",
        )
        for unit in "syllable", "phoneme", "word":
            add(f"--{unit}-separator", metavar="TEXT", help=f"put this between {unit}s")
        add(
            "--punctuation",
            choices=PUNCTUATION_POLICIES,
            help="leave each mark where it is (the default), set it apart as a word, or drop it",
        )


def add_learned_language(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lang", help="si, ta, or other for any language (default: told from the letters)"
    )


def open_reader(options: Namespace) -> Reader:
    given = {name: getattr(options, name, None) for name in Settings._fields}
    if (source := getattr(options, "source", None)) and not given["lang"]:
        given["lang"] = SOURCES[source].lang
    settings = Settings(**{name: value for name, value in given.items() if value is not None})
    return Reader(settings, open_files(options))


def open_files(options: Namespace) -> FileLoader:
    return FileLoader(lenient=getattr(options, "keep_going", False))
