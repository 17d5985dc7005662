"""Recognises the entries of a user's lexicon that are not one word of the language."""

import re
from collections.abc import Callable, Iterable

from sinhala_g2p.normalizer.cues import TRIGGER, Cues
from sinhala_g2p.normalizer.expressions import Reading
from sinhala_g2p.normalizer.shortforms import ShortForms
from sinhala_g2p.words.script import PUNCTUATION, Script, character_class


def index_listed(
    keys: Iterable[str], script: Script, fold: Callable[[str], str], cues: Cues
) -> ShortForms[str] | None:
    listed: ShortForms[str] | None = None
    for key in keys:
        listed = listed or ShortForms(script, fold, cues)
        listed.add(key, key, TRIGGER)
    return listed


def find_listed(listed: ShortForms[str], atom: re.Match[str]) -> Reading | None:
    """A Latin word also finds the entry that has it in small letters."""
    found = listed.find(atom.string, atom.start())
    if not found and atom.lastgroup == "latin":
        small = listed.find(atom[0].lower(), 0)
        found = (small[0], atom.end()) if small and small[1] == len(atom[0]) else None
    return Reading(atom.start(), found[1], "listed", found[0]) if found else None


class BareNormalizer:
    """For a language that has only a learned model: what is not its words is listed or foreign."""

    def __init__(self, script: Script, fold: Callable[[str], str], listed: Iterable[str]) -> None:
        self.cues = Cues()
        self._listed = index_listed(listed, script, fold, self.cues)
        native = script.word_class
        self._atom = re.compile(
            rf"(?P<word>[{native}]+)|(?P<latin>[A-Za-z]+)"
            rf"|[^\sA-Za-z{native}{character_class(PUNCTUATION)}]+"
        )

    def read(self, text: str) -> list[Reading]:
        readings = []
        at = 0
        while atom := self._atom.search(text, at):
            reading = find_listed(self._listed, atom) if self._listed else None
            if not reading and atom.lastgroup != "word":
                reading = Reading(*atom.span(), "foreign", atom[0])
            at = reading.end if reading else atom.end()
            readings += [reading] if reading else []
        return readings
