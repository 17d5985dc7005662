"""The options that several commands share, and the reader that they describe."""

from argparse import Action, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Mapping

from sinhala_g2p.cli.path_lists import ExtendPaths
from sinhala_g2p.conversion.sources import SOURCES
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import DEFAULT_LANGUAGE, language_codes, language_names
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.phoneset import phoneset_names
from sinhala_g2p.words.settings import (
    FOREIGN_POLICIES,
    MARKUP_LANGUAGES,
    PUNCTUATION_POLICIES,
    Settings,
)

_MAX_INTEGER = 2**31 - 1  # Any limit that is larger does as this one does, and may overflow in C.


def positive_integer(text: str) -> int:
    """Parse an argument that is a whole number from 1 up."""
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return min(int(text), _MAX_INTEGER)


def probability(text: str) -> float:
    """Parse an argument that is a number from 0 to 1."""
    message = f"{text!r} is not a number from 0 to 1"
    try:
        value = float(text)
    except ValueError:
        raise ArgumentTypeError(message) from None
    if not 0 <= value <= 1:
        raise ArgumentTypeError(message)
    return value


def add_language_options(parser: ArgumentParser) -> None:
    """Add the options that decide how words are pronounced."""
    group = parser.add_argument_group("language")
    _set_lazy_help(group.add_argument("--lang"), _describe_languages)
    _set_lazy_help(group.add_argument("--model"), _describe_models)
    group.add_argument(
        "--lexicon",
        action=ExtendPaths,
        metavar="FILE",
        help="words and how they are said, which win over the model and any earlier --lexicon",
    )
    group.add_argument(
        "--abbreviations", metavar="FILE", help="further abbreviations and how they are read"
    )
    group.add_argument(
        "--units", metavar="FILE", help="further units and currencies, and how they are read"
    )
    group.add_argument(
        "--no-respell",
        action="store_false",
        dest="respell",
        help="say common misspellings as they are written",
    )
    group.add_argument(
        "--english", action=BooleanOptionalAction, help="say words and names in Latin letters"
    )


def add_phoneset_options(parser: ArgumentParser, *, for_running_text: bool = False) -> None:
    """Add the options that decide how phonemes are written.

    Running text also has options for stress, separators and punctuation.
    """
    group = parser.add_argument_group("phone set")
    _set_lazy_help(group.add_argument("--phoneset"), _describe_phonesets)
    group.add_argument(
        "--aspirates", action="store_true", help="keep aspirated stops apart from plain ones"
    )
    if not for_running_text:
        return
    group.add_argument("--stress", action="store_true", help="mark stress")
    group.add_argument(
        "--syllables",
        action="store_const",
        const=".",
        dest="syllable_separator",
        help="put a dot between syllables",
    )
    for unit in ("syllable", "phoneme", "word"):
        group.add_argument(f"--{unit}-separator", metavar="TEXT", help=f"put this between {unit}s")
    group.add_argument(
        "--punctuation",
        choices=PUNCTUATION_POLICIES,
        help="leave each mark where it is (the default), set it apart as a word, or drop it",
    )


def add_source_option(parser: ArgumentParser, *, required: bool = False) -> None:
    parser.add_argument(
        "--from",
        choices=SOURCES,
        dest="source",
        required=required,
        help="the text is in this legacy font, has its vowel signs in drawn order, or is typed in "
        "Latin letters",
    )


def add_markup_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--markup", choices=MARKUP_LANGUAGES, help="the text is marked up: say only what is visible"
    )


def add_spelling_option(parser: ArgumentParser) -> None:
    _set_lazy_help(parser.add_argument("--spelling"), _describe_spellings)


def add_foreign_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--foreign",
        choices=FOREIGN_POLICIES,
        help="what to do with text that cannot be said (default: keep)",
    )


def add_spreadsheet_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--spreadsheet",
        action="store_true",
        help="write a table that a spreadsheet opens as text, with no formulas",
    )


def refuse_flags(values_by_flag: Mapping[str, object], message: str) -> None:
    """Raise an error if any of these flags was given. It names the first in place of `{flag}`."""
    for flag, value in values_by_flag.items():
        if value:
            raise G2PError(message.format(flag=flag))


def make_reader(options: Namespace) -> Reader:
    """Build the reader that the options describe.

    Each option has the name of its setting. One that was not given, or that the command lacks,
    leaves the setting's default.
    """
    given = {
        name: value
        for name, value in vars(options).items()
        if name in Settings._fields and value is not None
    }
    source = getattr(options, "source", None)
    if source and not given.get("lang"):
        given["lang"] = SOURCES[source].lang
    return Reader(Settings(**given), make_file_loader(options))


def make_file_loader(options: Namespace) -> FileLoader:
    """Return a loader that leaves out the bad rows of tables if `--keep-going` was given."""
    return FileLoader(lenient=getattr(options, "keep_going", False))


class _LazyText:
    """Text that is computed only if it is shown."""

    def __init__(self, compute: Callable[[], str]) -> None:
        self._compute = compute

    def __str__(self) -> str:
        return self._compute()


def _set_lazy_help(action: Action, describe: Callable[[], str]) -> None:
    """Give an option help that reads every language's data, without slowing every start.

    When argparse shows help, it fills each `%(name)s` from the option's attribute of that name.
    """
    action.help = "%(lazy_help)s"
    vars(action)["lazy_help"] = _LazyText(describe)


def _describe_languages() -> str:
    choices = []
    for code, name in language_names().items():
        note = " (the default)" if code == DEFAULT_LANGUAGE else ""
        choices.append(f"{code} for {name}{note}")
    return " or ".join(choices)


def _describe_models() -> str:
    languages = map(load_language, language_codes())
    names = dict.fromkeys(name for language in languages for name in language.mapping("models"))
    return f"{', '.join(names)}, a rule file or a learned model"


def _describe_phonesets() -> str:
    default = Settings().phoneset
    languages = map(load_language, language_codes())
    others = {name for language in languages for name in phoneset_names(language)} - {default}
    return f"{default} (the default), {', '.join(sorted(others))} or a table"


def _describe_spellings() -> str:
    from sinhala_g2p.words.orthography import spelling_names

    languages = map(load_language, language_codes())
    default, *others = dict.fromkeys(name for each in languages for name in spelling_names(each))
    return f"how spoken words are written: {default} (the default), {', '.join(others)}"
