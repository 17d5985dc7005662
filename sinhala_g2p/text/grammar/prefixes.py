"""Joins the prefixes of `units.tsv` to its metric units, so that `k` and `J` give `kJ`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

# A capital and one more letter are as likely to be an acronym or an element, as TV and Mg are.
_AMBIGUOUS_SPELLING = re.compile("[A-Z][A-Za-z]")


class Unit(NamedTuple):
    """One spelling of a row of `units.tsv`, with one of the row's kinds."""

    written: str
    kind: str
    spoken: str


def prefixed_units(units: Sequence[Unit]) -> Iterator[Unit]:
    """Yield each metric unit with each prefix of its script, unless that spelling is listed.

    A prefix whose spoken form ends in a hyphen makes one word with its unit.
    """
    taken = {unit.written.rstrip(".") for unit in units}
    prefixes = [unit for unit in units if unit.kind == "prefix"]
    bases = [unit for unit in units if unit.kind == "metric"]
    for prefix in prefixes:
        start = prefix.spoken[:-1] if prefix.spoken.endswith("-") else f"{prefix.spoken} "
        for base in bases:
            written = prefix.written + base.written
            if _is_symbol(prefix) != _is_symbol(base) or written.rstrip(".") in taken:
                continue
            taken.add(written.rstrip("."))
            kind = "ambiguous" if _AMBIGUOUS_SPELLING.fullmatch(written) else "measure"
            yield Unit(written, kind, start + base.spoken)


def _is_symbol(unit: Unit) -> bool:
    """Return whether a spelling has Latin or Greek letters, which alone have case."""
    return unit.written.lower() != unit.written.upper()
