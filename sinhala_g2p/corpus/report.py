"""Tells the user how a run is going and how it went, on standard error."""

import os
import re
import sys
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sinhala_g2p.corpus.job import Job, Result
from sinhala_g2p.corpus.sources import Block, display_name
from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.files import MEBIBYTE
from sinhala_g2p.words.language import language_codes, load_language

if TYPE_CHECKING:
    from tqdm import tqdm

NAMED_FAULTS = 20
LONG_SECONDS = 0.5
SAMPLE = 1 << 14  # Bytes of a block to look through for letters and examples.
# Legacy fonts put Sinhala and Tamil letters on ASCII, so signs and capitals turn up inside words.
_LEGACY = r"[a-z][A-Z;%=<>\[\]{}|,]+[a-z]"


def say(message: str) -> None:
    print(message, file=sys.stderr)


class Report:
    """`verbosity` is 0 for errors alone, 1 as usual, and 2 for a summary of any run."""

    def __init__(self, job: Job, files: Sequence[str], verbosity: int) -> None:
        self._job, self._files, self._verbosity = job, files, verbosity
        self._start = time.monotonic()
        self._bar: tqdm[Any] | None = None
        self._shows_bar = verbosity > 0 and sys.stderr.isatty() and not sys.stdout.isatty()
        self._size = self._lines = self._words = self._unsaid = self._faults = 0
        self._example = self._letterless = ""
        self._has_letters = False
        self.skipped = 0
        for problem in job.reader.files.problems or ():
            self._fault(str(problem))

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
        for line, reason in result.faults:
            is_whole_file = line == 1 and block.is_last and "archive" not in reason
            place = display_name(block.path) + ("" if is_whole_file else f":{line}")
            if not self._job.keep_going:
                raise G2PError(f"{place}: {reason}")
            self._fault(f"{place}: {reason}")
        self._lines += block.lines
        self._words += result.words
        self._unsaid += result.unsaid
        script = self._job.reader.language.script
        if not self._has_letters and script.is_in(block.data[:256].decode(errors="replace")):
            self._has_letters = True
        if not self._has_letters:
            text = block.data.decode(errors="replace")
            if self._job.selection.field:  # JSON may have its letters escaped.
                text = re.sub(r"\\u([0-9a-fA-F]{4})", lambda code: chr(int(code[1], 16)), text)
            self._has_letters = script.is_in(text)
            self._letterless = (self._letterless + text)[:SAMPLE]
        if result.unsaid and not self._example and self._job.is_plain:
            self._example = self._find_example(block)

    def _find_example(self, block: Block) -> str:
        reader = self._job.reader
        for number, line in enumerate(block.data.split(b"\n"), block.first):
            if row := reader.first_foreign(line[: 3 * SAMPLE].decode(errors="replace")):
                return f", such as {row.text[:30]!r} at {display_name(block.path)}:{number}"
        return ""

    def _fault(self, message: str) -> None:
        self._faults += 1
        if self._faults <= NAMED_FAULTS and self._verbosity:
            self.close_bar()
            say(f"warning: {message}")

    def close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def finish(self) -> None:
        if self._faults:
            say(f"warning: went on past {_count(self._faults, 'fault')}")
        if not self._verbosity:
            return
        if self._unsaid:
            fate = "dropped" if self._job.reader.drops_foreign else "kept as written"
            fate = fate if self._job.format.keeps_foreign else "left out"
            count = _count(self._unsaid, "piece")
            say(f"warning: could not say {count} of text ({fate}){self._example}{self._hint()}")
        if self._verbosity > 1 or self._size > MEBIBYTE or len(self._files) + self.skipped > 1:
            skipped = f"; skipped {_count(self.skipped, 'finished file')}" if self.skipped else ""
            say(
                f"{_count(self._lines, 'line')}, {_count(self._words, 'word')} "
                f"in {self._seconds:.1f} s ({self._words / self._seconds:,.0f} words/s), "
                f"{self._unsaid:,} not said{skipped}"
            )

    def _hint(self) -> str:
        language = self._job.reader.language
        if self._has_letters or not language.code:
            return ""
        start = f". The input has no {language.name} letters"
        for other in map(load_language, language_codes()):
            if other.script.is_in(self._letterless):
                return f"{start}, but has {other.name} ones: try --lang {other.code}"
        font = " ".join(language.settings["legacy font"])
        if 10 * len(re.findall(_LEGACY, self._letterless)) > len(self._letterless.split()):
            return (
                f"{start}, and looks typed in a legacy font such as {font}: convert it to Unicode"
            )
        return f"{start}: check --lang, and that it is not in a legacy font such as {font}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
