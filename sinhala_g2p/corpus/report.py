"""Tells the user how a run is going and how it went, on standard error."""

import os
import sys
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sinhala_g2p.conversion.damage import DRAWN, GARBLED, STAND_INS
from sinhala_g2p.corpus.blocks import Block, Result
from sinhala_g2p.corpus.findings import NAMED_FAULTS, Findings, Remark
from sinhala_g2p.corpus.hints import advise_on_font, hint_at_letters
from sinhala_g2p.corpus.inputs import display_name
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import MEBIBYTE
from sinhala_g2p.formats.lines import ConvertedText

if TYPE_CHECKING:
    from tqdm import tqdm

LONG_SECONDS = 0.5
_EXTRACT = "take it from the original again, or by OCR"
_DAMAGE = {
    DRAWN: "has its vowel signs in drawn order, as from a PDF; read it with --from drawn",
    GARBLED: f"is garbled past repair, with vowel signs where none can be; {_EXTRACT}",
    STAND_INS: f"is garbled past repair, with stand-in glyphs for some of its letters; {_EXTRACT}",
}


def say(message: str) -> None:
    print(message, file=sys.stderr)


class Report:
    """`verbosity` is 0 for errors alone, 1 as usual, and 2 for a summary of any run."""

    def __init__(self, job: Job, files: Sequence[str], verbosity: int) -> None:
        self._job, self._files, self._verbosity = job, files, verbosity
        self._start = time.monotonic()
        self._bar: tqdm[Any] | None = None
        self._shows_bar = verbosity > 0 and sys.stderr.isatty() and not sys.stdout.isatty()
        self._size = self.skipped = 0
        self._found = Findings()
        self._has_told_of_records = False
        problems = job.reader.files.problems or []
        for problem in problems[:NAMED_FAULTS]:
            self.warn(str(problem))
        self._found.fault_count, self._told = len(problems), 0

    def writes_to_files(self) -> None:
        self._shows_bar = self._verbosity > 0 and sys.stderr.isatty()

    def read(self, size: int) -> None:
        self._size += size
        if self._bar is not None:
            self._bar.update(size)
        elif self._shows_bar and self._size > MEBIBYTE and self._seconds > LONG_SECONDS:
            from tqdm import tqdm

            are_files = all(map(os.path.isfile, self._files))
            total = sum(map(os.path.getsize, self._files)) if are_files else None
            self._bar = tqdm(
                total=total, initial=self._size, unit="B", unit_scale=True, leave=False
            )

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self._start

    def add(self, block: Block, result: Result) -> None:
        """Raises the first fault, unless the job is to keep going."""
        self._found.note(self._job, block, result)
        self._tell()

    def add_findings(self, findings: Findings, lines_before: int) -> None:
        """The same for a piece of a file that a worker has read."""
        self._found.add(findings, lines_before)
        self._tell()

    def _tell(self) -> None:
        found = self._found
        if found.records and not self._has_told_of_records:
            self._has_told_of_records = True
            self.warn(f"{_place(found.records)}: {found.records[2]}")
        for row in found.unsaid_rows:
            self.warn(f"{_place(row)}: {row[2]}")
        found.unsaid_rows.clear()
        for fault in found.faults[self._told :]:
            if not self._job.keep_going:
                raise G2PError(f"{_place(fault)}: {fault[2]}")
            self.warn(f"{_place(fault)}: {fault[2]}")
        self._told = len(found.faults)

    def warn(self, message: str) -> None:
        if self._verbosity:
            self.close_bar()
            say(f"warning: {message}")

    def close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def finish(self) -> None:
        found = self._found
        if found.fault_count:
            say(f"warning: went on past {_count(found.fault_count, 'fault')}")
        if not self._verbosity:
            return
        if found.unsaid:
            say(f"warning: {self._describe_unsaid()}")
        # No flag would help a file that is past repair, so it gets no advice to use one.
        lost = {path for name in (GARBLED, STAND_INS) for path in found.troubles.get(name, ())}
        for name, files in found.troubles.items():
            if name not in (GARBLED, STAND_INS):
                files = {path: line for path, line in files.items() if path not in lost}
            if files:
                say(f"warning: {self._describe_trouble(name, files)}")
        if self._verbosity > 1 or self._size > MEBIBYTE or len(self._files) + self.skipped > 1:
            skipped = f"; skipped {_count(self.skipped, 'finished file')}" if self.skipped else ""
            say(self._summarize() + skipped)

    def _summarize(self) -> str:
        found, lines = self._found, _count(self._found.lines, "line")
        if isinstance(self._job.format, ConvertedText):
            return f"{lines} in {self._seconds:.1f} s"
        return (
            f"{lines}, {_count(found.words, 'word')} in {self._seconds:.1f} s "
            f"({found.words / self._seconds:,.0f} words/s), {found.unsaid:,} not said"
        )

    def _describe_unsaid(self) -> str:
        found, reader = self._found, self._job.reader
        fate = "dropped" if reader.drops_foreign else "kept as written"
        fate = fate if self._job.format.keeps_foreign else "left out"
        message = f"could not say {_count(found.unsaid, 'piece')} of text ({fate})"
        if found.example:
            message += f", such as {found.example[2]!r} at {_place(found.example)}"
        if self._job.format.names_unsaid and not self._job.format.drops_unsaid:
            message += "; --skip-unsaid leaves out those rows, whose audio has more than their text"
        if found.troubles:  # Their own warnings say what to do.
            return message
        if reader.language.code and not reader.settings.english and found.has_latin:
            message += "; --english says words in Latin letters"
        if reader.language.code and not found.has_letters:
            message += f". {hint_at_letters(reader.language, found.letterless)}"
        return message

    def _describe_trouble(self, name: str, files: dict[str, int]) -> str:
        places = [_place((path, line, "")) for path, line in files.items()]
        others = len(places) - NAMED_FAULTS
        where = ", ".join(places[:NAMED_FAULTS]) + f" and {_count(others, 'more file')}" * (
            others > 0
        )
        advice = _DAMAGE.get(name) or advise_on_font(name, self._job.reader.language)
        return f"{where}: the text {advice}"


def _place(remark: Remark) -> str:
    path, line, _ = remark
    return display_name(path) + (f":{line}" if line else "")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
