"""Writes training rows for Piper with `phoneme_type text`, and the ID map that they need.

The input is a table of audio files and their text. A row of the output is `audio|phonemes`, or
`audio|speaker|phonemes`. A `Voice` is given its phonemes by `items_output` and `space_items`, which
use the same templates, so that it is asked to say a text just as it was trained to.
"""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence

from sinhala_g2p._native.formats import Escaper, FieldSource
from sinhala_g2p._native.text import Output
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import characters_of_every_language
from sinhala_g2p.files.spreadsheet import guard_formula
from sinhala_g2p.formats.audio_columns import check_not_swapped, find_column, guess_audio_name
from sinhala_g2p.formats.base import Format, TableRow
from sinhala_g2p.formats.fields import NO_ESCAPES, TemplateField, standard_fields
from sinhala_g2p.formats.templates import Templates
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.characters import INVISIBLE, PUNCTUATION
from sinhala_g2p.words.layout import WORD_CLOSES, WORD_OPENS

_RESERVED_SYMBOLS = "_^$"  # Piper's symbols for padding, the start and the end.
_CSV_SYNTAX = '|"'
_PIPER_MARKS = "!'(),-.:;?"  # The punctuation in the ID map.
# Marks that the ID map lacks, and those in it that have the same effect on speech.
_EQUIVALENT_MARKS = {"…": ".", "।": ".", "–": "-", "—": "-", "[": "(", "]": ")"}
_PUNCTUATION_TEMPLATES = {"keep": "$space$mark", "separate": " $mark ", "drop": "$space"}

# Leaving out foreign text or a mark could join two words. So the template brackets each word with
# control characters, and a space is later put before it unless a hyphen, a "(" or an opening quote
# leads up to it.
_WORD_START = "\x01"
_WORD_END = "\x02"
ITEM_SEPARATOR = "\x03"  # What `items_output` writes between items.
_NO_OPENING_QUOTE = f"(?![^{_WORD_START}]* {ITEM_SEPARATOR}*')"
_BETWEEN_SEPARATE_WORDS = re.compile(
    f"{_WORD_END}{_NO_OPENING_QUOTE}([^{_WORD_START}(-]*){_WORD_START}"
)
_SPACES_AMONG_ITEMS = re.compile(f" [ {ITEM_SEPARATOR}]*")

# Where the layout attaches marks, each has this before it, and is kept only right after a word.
_ATTACHED = "\x04"
_ATTACHED_MARK = re.compile(f"({_WORD_END}{ITEM_SEPARATOR}*){_ATTACHED}(.)|{_ATTACHED}.")


def id_map(reader: Reader) -> dict[str, list[int]]:
    """Return the ID of each symbol that a row can have. The IDs depend on the options alone.

    Piper takes each code point of a row's NFD form for one phoneme.
    """
    transcriber = reader.transcriber
    written = [
        *transcriber.phoneset.symbols.values(),
        *transcriber.inventory.values(),
        transcriber.separator,
        reader.settings.syllable_separator,
    ]
    symbols = set(unicodedata.normalize("NFD", "".join(written)))
    if unusable := symbols.intersection(_RESERVED_SYMBOLS + _CSV_SYNTAX):
        raise G2PError(
            f"Piper cannot take {min(unusable)!r}, which the phone set or a separator has"
        )
    fixed_symbols = f"{_RESERVED_SYMBOLS} {_PIPER_MARKS}"
    in_order = [*fixed_symbols, *sorted(symbols.difference(fixed_symbols))]
    return {symbol: [index] for index, symbol in enumerate(in_order)}


class Piper(Format):
    """Training rows. Foreign text and marks that the ID map lacks are left out of them."""

    suffix = ".csv"
    is_table = True
    keeps_foreign = False
    needs_rows = True
    warns_of_unsaid_records = True

    def __init__(
        self, audio_column: str | None, speaker_column: str | None, *, skips_unsaid: bool
    ) -> None:
        self._audio_column = audio_column
        self._speaker_column = speaker_column
        self.skips_unsaid_records = skips_unsaid

    def output(self, reader: Reader) -> Output:
        return _compile_templates(reader, between_items="")

    def check_row(self, row: TableRow) -> None:
        if len(row.cells) < 2:
            raise G2PError("expected the name of an audio file, a bar and the text")
        check_not_swapped(row, self._audio_column)

    def finish_record(self, written: str, row: TableRow) -> str:
        phonemes = _space_words(written)
        if not phonemes.strip(f" {_PIPER_MARKS}"):
            raise G2PError("the row has nothing that can be said; check --column and --header")
        cells = [self._find_audio_name(row)]
        if self._speaker_column:
            cells.append(row.cells[find_column(row, self._speaker_column)])
        cells.append(guard_formula(phonemes, always=self.for_spreadsheet))
        line = io.StringIO()
        csv.writer(line, delimiter="|", lineterminator="\n").writerow(cells)
        return line.getvalue()

    def _find_audio_name(self, row: TableRow) -> str:
        """Return the name of a row's audio file, without any quotes around it."""
        if self._audio_column:
            name = row.cells[find_column(row, self._audio_column)]
        else:
            name = guess_audio_name(row)
        return re.sub(r'^"(.*)"$', r"\1", name.strip())


def items_output(reader: Reader) -> "Output[str]":
    """Return the output of the training rows, but with `ITEM_SEPARATOR` between the items."""
    return _compile_templates(reader, between_items=ITEM_SEPARATOR)


def space_items(items: Sequence[str]) -> list[str]:
    """Return each item's part of a training row, from what `items_output` wrote for each.

    A space between two items is part of the last item before it that has any symbols.
    """

    def keep_first_space(spaces: re.Match[str]) -> str:
        is_at_edge = spaces.start() <= leading_length or spaces.end() == len(row)
        return ("" if is_at_edge else " ") + spaces.group().replace(" ", "")

    row = _space_words(ITEM_SEPARATOR.join(items))
    leading_length = len(row) - len(row.lstrip(ITEM_SEPARATOR))
    parts = _SPACES_AMONG_ITEMS.sub(keep_first_space, row).split(ITEM_SEPARATOR)
    previous = 0  # The index of the last part that has any symbols.
    for index, part in enumerate(parts):
        if part.startswith(" "):
            parts[previous] += " "
            parts[index] = part[1:]
        if parts[index]:
            previous = index
    return parts


def is_sound(symbol: str) -> bool:
    """Return whether a symbol of a row is neither a space nor a mark of punctuation."""
    return symbol != " " and symbol not in _PIPER_MARKS


def _compile_templates(reader: Reader, between_items: str) -> "Output[str]":
    punctuation, foreign_item = _PUNCTUATION_TEMPLATES[reader.settings.punctuation], "$space"
    layout = reader.transcriber.layout
    if layout and layout.attaches_marks:  # No space may come between a word and its mark.
        punctuation, foreign_item = "$mark", ""
    templates = Templates(
        said_item=f"$space{_WORD_START}$pronunciation{_WORD_END}",
        punctuation=punctuation,
        foreign_item=foreign_item,
        between_items=between_items,
        between_sentences=between_items,
    )
    fields = standard_fields(NO_ESCAPES)
    fields["mark"] = TemplateField(FieldSource.ITEM_MARK, _make_mark_escaper(reader))
    return templates.compile(reader, fields)


def _make_mark_escaper(reader: Reader) -> Escaper:
    """Return an escaper that leaves only the punctuation that the ID map and the phone set have."""
    replacements = dict.fromkeys(f"{PUNCTUATION}{INVISIBLE}`~", "")
    replacements.update({mark: mark for mark in _PIPER_MARKS})
    replacements.update(_EQUIVALENT_MARKS)
    replacements.update(dict.fromkeys(characters_of_every_language("stops"), "."))
    layout = reader.transcriber.layout
    if layout and "marks" in reader.transcriber.phoneset.options:
        # Such a phone set knows which marks its voices were trained on, and what stands for others.
        # It may write a mark only after a word.
        prefix = _ATTACHED if layout.attaches_marks else ""
        for mark in replacements:
            written = layout.apply(f"{WORD_OPENS}a{WORD_CLOSES}{mark}")
            replacements[mark] = "".join(prefix + new for new in written if new in _PIPER_MARKS)
    replacements.update(dict.fromkeys(f"{_WORD_START}{_WORD_END}{ITEM_SEPARATOR}{_ATTACHED}", ""))
    return Escaper(replacements)


def _space_words(written: str) -> str:
    """Return a filled template with single spaces between its words, and no control characters."""
    if _ATTACHED in written:
        written = _ATTACHED_MARK.sub(r"\1\2", written)
    # Most words have just a space between them, and `replace` is far faster than the pattern.
    spaced = written.replace(f"{_WORD_END} {_WORD_START}", " ")
    spaced = _BETWEEN_SEPARATE_WORDS.sub(r"\1 ", spaced)
    spaced = spaced.replace(_WORD_START, "").replace(_WORD_END, "")
    return " ".join(spaced.split())
