"""Gathers the counts, errors and warnings of a run, for `reporter.py` to print.

A cluster's worker gathers a summary of its own part of the input, and the client merges them.
"""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

from sinhala_g2p.conversion.damage import find_damage, has_damage
from sinhala_g2p.conversion.identification import FONT_NAMES, UNKNOWN_FONT, FoundFonts
from sinhala_g2p.corpus.blocks import Block, BlockResult, Diagnostic, DocumentLayout, TableLayout
from sinhala_g2p.corpus.hints import hint_at_records
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.markup_hint import hint_at_markup
from sinhala_g2p.corpus.typing_hint import find_typing, is_mistaken_for_font
from sinhala_g2p.formats.lines import ConvertedText

MAX_NAMED_ERRORS = 20
_SAMPLE_SIZE = 1 << 14  # How much of a text is searched for a hint or an example.
_QUICK_SAMPLE_SIZE = 256  # So many bytes nearly always have a letter, if the block has any.
_MAX_EXAMPLE_LENGTH = 30
_DAMAGE_CONTEXT_LINES = 10  # So many lines tell the start of real damage from a stray typo.


class RunSummary:
    """Holds what the user should be told about the blocks so far."""

    def __init__(self) -> None:
        self.line_count = 0
        self.word_count = 0
        self.unsaid_count = 0
        self.error_count = 0
        self.errors: list[Diagnostic] = []  # The first MAX_NAMED_ERRORS.
        self.warnings: list[Diagnostic] = []  # The reporter removes each that it has printed.
        # The advice about the first file of records or markup that seems to be read wrongly.
        self.structure_hint: Diagnostic | None = None
        # For each legacy font and each kind of damage: the files with it, and its first line there.
        self.encoding_problems: dict[str, dict[str, int]] = {}
        # The first passage of each file that is in a font. The message is a guess at which one.
        self.font_guesses: dict[str, Diagnostic] = {}
        # For each file: its bytes by the Latin typing that they seem to be in, which may be none.
        self.typing_sizes: dict[str, Counter[str]] = {}

        # These explain any text that could not be said.
        self.unsaid_example: Diagnostic | None = None  # Its message is the text itself.
        self.has_latin_words = False  # Whether a block with such text has Latin letters.
        self.has_own_letters = False  # Whether any block has a letter of the language.
        self.letterless_sample = ""  # The start of the input, for as long as none has.

    def add_block(self, job: Job, block: Block, result: BlockResult) -> None:
        """Take in the result of the next block."""
        self.line_count += block.line_count
        self.word_count += result.counts.words
        self.unsaid_count += result.counts.unsaid
        self.error_count += len(result.errors)
        self._add_errors([_drop_needless_line(error, block) for error in result.errors])
        self.warnings += result.warnings

        if not self.has_own_letters:
            self._look_for_own_letters(job, block.data)
        typing = find_typing(job, block)
        fonts = result.counts.fonts
        if fonts.first and not (typing and is_mistaken_for_font(typing, job, block)):
            self._add_fonts(fonts, job, block)
        self.typing_sizes.setdefault(block.path, Counter())[typing] += len(block.data)
        if result.damage:
            self._add_encoding_problem(result.damage, job, block, _find_damaged_line)
        if result.counts.unsaid:
            self._look_at_unsaid(job, block)
        if job.selector.is_plain and block.first_line == 1 and block.layout is None:
            self._look_for_structure(job, block)
        if isinstance(block.layout, TableLayout) and not result.errors:
            self._look_at_text_column(job, block.path, block.layout)

    def merge(self, other: "RunSummary", lines_before: int) -> None:
        """Take in the summary of a slice of a file, which counts lines from the slice's start."""
        self.line_count += other.line_count
        self.word_count += other.word_count
        self.unsaid_count += other.unsaid_count
        self.error_count += other.error_count
        self._add_errors([_move_down(error, lines_before) for error in other.errors])
        self.warnings += [_move_down(warning, lines_before) for warning in other.warnings]

        if self.structure_hint is None and lines_before == 0:
            self.structure_hint = other.structure_hint
        for problem, first_lines in other.encoding_problems.items():
            known_lines = self.encoding_problems.setdefault(problem, {})
            for path, line in first_lines.items():
                known_lines.setdefault(path, line + lines_before)
        for path, guess in other.font_guesses.items():
            self.font_guesses.setdefault(path, _move_down(guess, lines_before))
        for path, sizes in other.typing_sizes.items():
            self.typing_sizes.setdefault(path, Counter()).update(sizes)

        if self.unsaid_example is None and other.unsaid_example is not None:
            self.unsaid_example = _move_down(other.unsaid_example, lines_before)
        self.has_latin_words = self.has_latin_words or other.has_latin_words
        self.has_own_letters = self.has_own_letters or other.has_own_letters
        self.letterless_sample = (self.letterless_sample + other.letterless_sample)[:_SAMPLE_SIZE]

    def problems_to_report(self) -> dict[str, dict[str, int]]:
        """Return the `encoding_problems` by place, with a guess where no font is certain.

        A file that is mostly in some Latin typing has that as a problem too.
        """
        problems = {problem: lines.copy() for problem, lines in self.encoding_problems.items()}
        for path, line, font in self.font_guesses.values():
            has_certain_font = any(path in problems.get(name, {}) for name in FONT_NAMES)
            if not has_certain_font or path in problems.get(font, {}):
                problems.setdefault(font, {})[path] = line
        for path, sizes in self.typing_sizes.items():
            [(typing, size)] = sizes.most_common(1)
            if typing and size > sizes.total() / 2:
                problems.setdefault(typing, {})[path] = 0
        return dict(sorted(problems.items(), key=lambda item: min(item[1].items())))

    def _add_fonts(self, fonts: FoundFonts, job: Job, block: Block) -> None:
        if block.path not in self.font_guesses:
            line = _find_legacy_line(job, block)
            self.font_guesses[block.path] = Diagnostic(block.path, line, fonts.first)
        for font in fonts.certain:
            self._add_encoding_problem(font, job, block, partial(_find_start_of_font, font))

    def _add_errors(self, errors: list[Diagnostic]) -> None:
        self.errors += errors[: MAX_NAMED_ERRORS - len(self.errors)]

    def _add_encoding_problem(
        self, problem: str, job: Job, block: Block, find_line: Callable[[Job, Block], int]
    ) -> None:
        """Note a problem of a file. Finding its line is slow, so that is done only once."""
        first_lines = self.encoding_problems.setdefault(problem, {})
        if block.path not in first_lines:
            first_lines[block.path] = find_line(job, block)

    def _look_for_own_letters(self, job: Job, data: bytes) -> None:
        """Note whether a block has a letter of the language, and keep a sample if it has none."""
        script = job.reader.language.script
        if not job.reads_documents:  # Or else it has been converted already.
            data = job.processor.convert_lines(data)
        text = data[:_QUICK_SAMPLE_SIZE].decode(errors="replace")
        if not script.is_in(text):
            text = data.decode(errors="replace")
            if job.selector.field:
                text = _decode_json_escapes(text)
        if script.is_in(text):
            self.has_own_letters = True
            self.letterless_sample = ""
        else:
            self.letterless_sample = (self.letterless_sample + text)[:_SAMPLE_SIZE]

    def _look_at_unsaid(self, job: Job, block: Block) -> None:
        """Gather the clues to why some of a block could not be said."""
        if not self.has_latin_words:
            self.has_latin_words = bool(re.search(b"[A-Za-z]{2}", block.data))
        if self.unsaid_example is None:
            self.unsaid_example = _find_unsaid_example(job, block)

    def _look_for_structure(self, job: Job, block: Block) -> None:
        if self.structure_hint is not None:
            return
        head = block.data[:_SAMPLE_SIZE]
        hint = ""
        if not head.startswith(b"{") and not isinstance(job.format, ConvertedText):
            hint = hint_at_markup(block.path, head.decode(errors="replace"))
        if hint := hint or hint_at_records(block.path, head):
            self.structure_hint = Diagnostic(block.path, 0, hint)

    def _look_at_text_column(self, job: Job, path: str, layout: TableLayout) -> None:
        """Note a column that was taken for the text though it lacks the language's letters."""
        if layout.columns.is_doubtful and not layout.is_header and self.structure_hint is None:
            hint = (
                f"column {layout.columns.text_column + 1} is read as the text, though its first "
                f"rows have no letters of {job.reader.language.name}; check --lang and --column"
            )
            self.structure_hint = Diagnostic(path, 0, hint)


def _drop_needless_line(error: Diagnostic, block: Block) -> Diagnostic:
    """Make an error one of the whole file, if it stopped the file before any line was read.

    A damaged archive keeps its line, which says how much of it was saved. So does bad markup.
    """
    needs_line = "archive is" in error.message or error.message.startswith("column ")
    if block.is_last and error.line == 1 and not needs_line:
        return error._replace(line=0)
    return error


def _move_down(diagnostic: Diagnostic, lines_before: int) -> Diagnostic:
    """Add to a diagnostic's line number, unless it is about the whole file."""
    if diagnostic.line == 0:
        return diagnostic
    return diagnostic._replace(line=diagnostic.line + lines_before)


def _decode_json_escapes(text: str) -> str:
    return re.sub(r"\\u([0-9a-fA-F]{4})", lambda match: chr(int(match.group(1), 16)), text)


def _find_unsaid_example(job: Job, block: Block) -> Diagnostic | None:
    """Return the first piece of a block that cannot be said, with its location."""
    if isinstance(block.layout, DocumentLayout):
        from sinhala_g2p.corpus.documents import find_first_foreign

        found = find_first_foreign(block, block.layout.records, job.reader)
        return found and Diagnostic(block.path, found.line, found.text[:_MAX_EXAMPLE_LENGTH])
    for record in job.iter_texts(block):
        if foreign := job.reader.plain.first_foreign(record.text[:_SAMPLE_SIZE]):
            return Diagnostic(block.path, record.line, foreign.text[:_MAX_EXAMPLE_LENGTH])
    return None


def _find_legacy_line(job: Job, block: Block) -> int:
    """Return the number of a block's first line that seems to be in a legacy font."""
    for record in job.iter_texts(block):
        if job.reader.legacy_font(record.text):
            return record.line
    return block.first_line


def _find_start_of_font(font: str, job: Job, block: Block) -> int:
    """Return the number of the line from which a block is in a font.

    That is its first line that certainly is, or else one of the lines just before that may be.
    """
    start = None
    for record in job.iter_texts(block):
        found = job.reader.legacy_fonts(record.text)
        if font in found.certain:
            return start or record.line
        if found.certain or found.first not in ("", font, UNKNOWN_FONT):
            start = None
        elif found.first:
            start = start or record.line
    return block.first_line


def _find_damaged_line(job: Job, block: Block) -> int:
    """Return the number of the first line that starts a damaged passage, or else has any damage."""
    records = list(job.iter_texts(block))
    damaged_indexes = [index for index, record in enumerate(records) if has_damage(record.text)]
    for index in damaged_indexes:
        passage = records[index : index + _DAMAGE_CONTEXT_LINES]
        if find_damage("\n".join(record.text for record in passage).encode(errors="replace")):
            return records[index].line
    return records[damaged_indexes[0]].line if damaged_indexes else block.first_line
