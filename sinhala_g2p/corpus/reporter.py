"""Tells the user how a run is going and how it went, on standard error."""

import os
import sys
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sinhala_g2p.conversion.damage import DRAWN, GARBLED, STAND_INS
from sinhala_g2p.conversion.sources import TYPINGS
from sinhala_g2p.corpus.blocks import Block, BlockResult, Diagnostic
from sinhala_g2p.corpus.hints import advise_on_font, advise_on_typing, hint_at_language
from sinhala_g2p.corpus.inputs import display_name
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.summary import MAX_NAMED_ERRORS, RunSummary
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import MEBIBYTE
from sinhala_g2p.formats.lines import ConvertedText

if TYPE_CHECKING:
    from tqdm import tqdm

# The levels of verbosity.
QUIET = 0  # Errors alone.
NORMAL = 1  # Also warnings, and for a long run a progress bar and the totals.
ALWAYS_SUMMARIZE = 2  # The totals of any run.

# What a warning says has become of the text that could not be said.
KEPT = "kept as written"
DROPPED = "dropped"  # The user asked for that, with `--foreign drop`.
LEFT_OUT = "left out"  # The format never has such text.

_LONG_RUN_SIZE = MEBIBYTE
_SECONDS_BEFORE_BAR = 0.5
_MAX_NAMED_FILES = 20

_EXTRACT_AGAIN = "take it from the original again, or by OCR"
_DAMAGE_ADVICE = {
    DRAWN: "has its vowel signs in drawn order, as from a PDF; read it with --from drawn",
    GARBLED: f"is garbled past repair, with vowel signs where none can be; {_EXTRACT_AGAIN}",
    STAND_INS: (
        f"is garbled past repair, with stand-in glyphs for some of its letters; {_EXTRACT_AGAIN}"
    ),
}
_PAST_REPAIR = (GARBLED, STAND_INS)


class Reporter:
    """Prints a run's progress, warnings and totals, and raises the error that stops it."""

    def __init__(
        self,
        job: Job,
        files: Sequence[str],
        verbosity: int,
        *,
        results_go_to_stdout: bool,
        skipped_file_count: int = 0,
    ) -> None:
        self._job = job
        self._files = files
        self._verbosity = verbosity
        self._skipped_file_count = skipped_file_count
        self._start_time = time.perf_counter()
        self._bytes_read = 0

        self._bar: tqdm[Any] | None = None
        self._may_show_bar = verbosity > QUIET and sys.stderr.isatty()
        if self._may_show_bar and results_go_to_stdout and sys.stdout.isatty():
            self._may_show_bar = False  # It would be mixed up with the results.

        self._summary = RunSummary()
        self._printed_error_count = 0
        self._has_printed_structure_hint = False

        # With --keep-going, the bad rows of a lexicon and the like have been left out already.
        problems = job.reader.files.problems or []
        self._summary.error_count = len(problems)
        for problem in problems[:MAX_NAMED_ERRORS]:
            self.warn(str(problem))

    def add_bytes_read(self, size: int) -> None:
        """Advance the progress bar, or open it once the run has proved to be long."""
        self._bytes_read += size
        if self._bar is not None:
            self._bar.update(size)
        elif (
            self._may_show_bar
            and self._bytes_read > _LONG_RUN_SIZE
            and self._elapsed_seconds() > _SECONDS_BEFORE_BAR
        ):
            self._open_bar()

    def add_block(self, block: Block, result: BlockResult) -> None:
        """Report on a block. Raise its first error, unless the job is to keep going."""
        self._summary.add_block(self._job, block, result)
        self._print_new_diagnostics()

    def add_summary(self, summary: RunSummary, lines_before: int) -> None:
        """Report on a worker's slice of a file. Raise its first error, as `add_block` does."""
        self._summary.merge(summary, lines_before)
        self._print_new_diagnostics()

    def warn(self, message: str) -> None:
        if self._verbosity > QUIET:
            self.close_bar()
            print(f"warning: {message}", file=sys.stderr)

    def close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def finish(self) -> None:
        """Print the warnings about the whole run, and its totals."""
        if self._summary.error_count:  # Even a quiet run must not hide these.
            errors = _count_of(self._summary.error_count, "error")
            print(f"warning: went on past {errors}", file=sys.stderr)
        if self._verbosity == QUIET:
            return
        if self._summary.unsaid_count:
            self.warn(self._describe_unsaid())
        self._warn_of_encoding_problems()
        file_count = len(self._files) + self._skipped_file_count
        is_long = self._bytes_read > _LONG_RUN_SIZE or file_count > 1
        if is_long or self._verbosity == ALWAYS_SUMMARIZE:
            print(self._describe_totals(), file=sys.stderr)

    def _elapsed_seconds(self) -> float:
        return time.perf_counter() - self._start_time

    def _open_bar(self) -> None:
        try:
            from tqdm import tqdm
        except ModuleNotFoundError:  # An install with --no-deps has no bar.
            self._may_show_bar = False
            return
        has_known_size = all(map(os.path.isfile, self._files))
        total = sum(map(os.path.getsize, self._files)) if has_known_size else None
        self._bar = tqdm(
            total=total, initial=self._bytes_read, unit="B", unit_scale=True, leave=False
        )

    def _print_new_diagnostics(self) -> None:
        summary = self._summary
        if summary.structure_hint is not None and not self._has_printed_structure_hint:
            self._has_printed_structure_hint = True
            self.warn(_format_diagnostic(summary.structure_hint))
        for warning in summary.warnings:
            self.warn(_format_diagnostic(warning))
        summary.warnings.clear()
        new_errors = summary.errors[self._printed_error_count :]
        if new_errors and not self._job.keep_going:
            raise G2PError(_format_diagnostic(new_errors[0]))
        for error in new_errors:
            self.warn(_format_diagnostic(error))
        self._printed_error_count = len(summary.errors)

    def _describe_totals(self) -> str:
        summary = self._summary
        seconds = self._elapsed_seconds()
        lines = _count_of(summary.line_count, "line")
        if isinstance(self._job.format, ConvertedText):
            totals = f"{lines} in {seconds:.1f} s"
        else:
            totals = (
                f"{lines}, {_count_of(summary.word_count, 'word')} in {seconds:.1f} s "
                f"({summary.word_count / seconds:,.0f} words/s), {summary.unsaid_count:,} not said"
            )
        if self._skipped_file_count:
            totals += f"; skipped {_count_of(self._skipped_file_count, 'finished file')}"
        return totals

    def _describe_unsaid(self) -> str:
        """Return the one warning about all the text that could not be said, with any advice."""
        summary = self._summary
        reader = self._job.reader
        format = self._job.format
        if not format.keeps_foreign:
            treatment = LEFT_OUT
        elif self._job.processor.drops_foreign():
            treatment = DROPPED
        else:
            treatment = KEPT
        message = describe_unsaid_count(summary.unsaid_count, treatment)
        if example := summary.unsaid_example:
            location = _format_location(example.path, example.line)
            message += f", such as {example.message!r} at {location}"
        if format.warns_of_unsaid_records and not format.skips_unsaid_records:
            message += "; --skip-unsaid leaves out those rows, whose audio has more than their text"

        # An encoding problem has its own advice, and these flags need a model with a language.
        if summary.problems_to_report() or not reader.language.code:
            return message
        if summary.has_latin_words and not reader.settings.english:
            message += "; --english says words in Latin letters"
        if not summary.has_own_letters:
            message += f". {hint_at_language(reader.language, summary.letterless_sample)}"
        return message

    def _warn_of_encoding_problems(self) -> None:
        """Print a warning for each legacy font and kind of damage, with the files that have it."""
        problems = self._summary.problems_to_report()
        # No flag would help a file that is past repair, so it gets no advice to use one.
        lost_files = {path for problem in _PAST_REPAIR for path in problems.get(problem, {})}
        for problem, first_lines in problems.items():
            locations = [
                _format_location(path, line)
                for path, line in first_lines.items()
                if problem in _PAST_REPAIR or path not in lost_files
            ]
            if locations:
                self.warn(f"{_list_locations(locations)}: the text {self._advise_on(problem)}")

    def _advise_on(self, problem: str) -> str:
        if problem in _DAMAGE_ADVICE:
            return _DAMAGE_ADVICE[problem]
        if problem in TYPINGS:
            return advise_on_typing(problem)
        return advise_on_font(problem, self._job.reader.language, self._job.selector.source)


def describe_unsaid_count(count: int, treatment: str) -> str:
    """Return the start of the warning about the text that could not be said."""
    return f"could not say {_count_of(count, 'piece')} of text ({treatment})"


def _format_diagnostic(diagnostic: Diagnostic) -> str:
    return f"{_format_location(diagnostic.path, diagnostic.line)}: {diagnostic.message}"


def _format_location(path: str, line: int) -> str:
    """Return `file:line`, or the file alone for line 0."""
    return f"{display_name(path)}:{line}" if line else display_name(path)


def _list_locations(locations: list[str]) -> str:
    """Return the first of some locations, one in each file, and count the rest."""
    listed = ", ".join(locations[:_MAX_NAMED_FILES])
    if len(locations) > _MAX_NAMED_FILES:
        listed += f" and {_count_of(len(locations) - _MAX_NAMED_FILES, 'more file')}"
    return listed


def _count_of(number: int, noun: str) -> str:
    """Return a number with its noun, as in "1 line" and "2,000 lines"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"
