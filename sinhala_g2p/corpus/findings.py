"""What is worth telling of the blocks that have been converted. A worker can send it back."""

import re
from collections.abc import Callable

from sinhala_g2p.conversion.damage import find_damage, has_damage
from sinhala_g2p.conversion.sources import FONTS
from sinhala_g2p.corpus.blocks import Block, Result
from sinhala_g2p.corpus.hints import hint_at_records
from sinhala_g2p.corpus.job import Job

NAMED_FAULTS = 20
NEARBY = 10  # The lines that tell the start of damage from a stray fault.
SAMPLE = 1 << 14  # Bytes of a block to look through for letters and examples.

Remark = tuple[str, int, str]  # A file, a line or else 0, and what is there.


class Findings:
    def __init__(self) -> None:
        self.lines = self.words = self.unsaid = self.fault_count = 0
        self.faults: list[Remark] = []  # The first few.
        self.unsaid_rows: list[Remark] = []  # Those that have not been told of yet.
        self.example: Remark | None = None  # Of what could not be said.
        self.records: Remark | None = None  # A file of records that was read as plain text.
        # For each legacy font and kind of damage: the files with it, and its first line in each.
        self.troubles: dict[str, dict[str, int]] = {}
        self.has_letters = False
        self.has_latin = False  # Whether a block with something unsaid has a word in Latin letters.
        self.letterless = ""  # The start of the text, if it has none of the language's letters.

    def note(self, job: Job, block: Block, result: Result) -> None:
        for line, reason in result.faults[: NAMED_FAULTS - len(self.faults)]:
            is_whole_file = line == 1 and block.is_last and "archive is" not in reason
            self.faults.append((block.path, 0 if is_whole_file else line, reason))
        self.fault_count += len(result.faults)
        self.unsaid_rows += [(block.path, *row) for row in result.unsaid_rows]
        self.lines += block.lines
        self.words += result.words
        self.unsaid += result.unsaid
        if not self.has_letters:
            self._look_for_letters(job, block.data)
        if result.legacy:
            self._note_trouble(FONTS[result.legacy - 1], job, block, _first_legacy_line)
        if result.damage:
            self._note_trouble(result.damage, job, block, _first_damaged_line)
        if result.unsaid and not self.has_latin:
            self.has_latin = bool(re.search(b"[A-Za-z]{2}", block.data))
        if job.selection.is_plain and result.unsaid and not self.example:
            self.example = _find_example(job, block)
        if job.selection.is_plain and block.first == 1 and not (self.records or block.subtitles):
            hint = hint_at_records(block.path, block.data[:SAMPLE])
            self.records = (block.path, 0, hint) if hint else None

    def _note_trouble(
        self, name: str, job: Job, block: Block, find: Callable[[Job, Block], int]
    ) -> None:
        if block.path not in (files := self.troubles.setdefault(name, {})):
            files[block.path] = find(job, block)

    def _look_for_letters(self, job: Job, data: bytes) -> None:
        script, data = job.reader.language.script, job.way.convert_lines(data)
        if not script.is_in(text := data[:256].decode(errors="replace")):
            text = data.decode(errors="replace")
            if job.selection.field:  # JSON may have its letters escaped.
                text = re.sub(r"\\u([0-9a-fA-F]{4})", lambda code: chr(int(code[1], 16)), text)
        self.has_letters = script.is_in(text)
        self.letterless = "" if self.has_letters else (self.letterless + text)[:SAMPLE]

    def add(self, other: "Findings", lines_before: int) -> None:
        """The others are of a piece of a file, and count their lines from its start."""

        def moved(remark: Remark) -> Remark:
            path, line, text = remark
            return path, line and line + lines_before, text

        self.faults += map(moved, other.faults[: NAMED_FAULTS - len(self.faults)])
        self.fault_count += other.fault_count
        self.unsaid_rows += map(moved, other.unsaid_rows)
        self.lines += other.lines
        self.words += other.words
        self.unsaid += other.unsaid
        self.example = self.example or (other.example and moved(other.example))
        self.records = self.records or (None if lines_before else other.records)
        for name, files in other.troubles.items():
            for path, line in files.items():
                self.troubles.setdefault(name, {}).setdefault(path, line + lines_before)
        self.has_letters |= other.has_letters
        self.has_latin |= other.has_latin
        self.letterless = (self.letterless + other.letterless)[:SAMPLE]


def _find_example(job: Job, block: Block) -> Remark | None:
    for number, text in job.texts(block):
        if row := job.reader.first_foreign(text[:SAMPLE]):
            return block.path, number, row.text[:30]
    return None


def _first_legacy_line(job: Job, block: Block) -> int:
    lines = (number for number, text in job.texts(block) if job.reader.legacy_font(text))
    return next(lines, block.first)


def _first_damaged_line(job: Job, block: Block) -> int:
    """The first line with a fault that more follow, or else the first with any."""
    lines = list(job.texts(block))
    faulty = [at for at, (_, text) in enumerate(lines) if has_damage(text)]
    for at in faulty:
        nearby = "\n".join(text for _, text in lines[at : at + NEARBY])
        if find_damage(nearby.encode(errors="replace")):
            return lines[at][0]
    return lines[faulty[0]][0] if faulty else block.first
