"""Reads and checks the attributes of SSML's elements."""

import re

from sinhala_g2p.text.markup.ssml_parser import Start, shorten

MAX_PAUSE = 600.0  # In seconds.

_REQUIRED = {"sub": "alias", "phoneme": "ph"}
_NO_PAUSE = "none"
_SECONDS_BY_STRENGTH = {"x-weak": 0.1, "weak": 0.25, "medium": 0.5, "strong": 0.75, "x-strong": 1.0}
_SECONDS_BY_UNIT = {"s": 1.0, "ms": 0.001}
_DURATION = re.compile(r"\+?([0-9]+(?:\.[0-9]*)?|\.[0-9]+) ?(s|ms)")


def check_attributes(element: Start) -> None:
    """Raise an error if an element lacks what it cannot be read without."""
    required = _REQUIRED.get(element.name)
    if required and required not in element.attributes:
        raise element.position.error(f"<{element.name}> needs the attribute {required}")
    alphabet = element.attributes.get("alphabet", "ipa")
    if element.name == "phoneme" and alphabet.strip().lower() != "ipa":
        raise element.position.error(f"unknown alphabet {shorten(alphabet)!r}; only ipa is read")


def primary_language(element: Start) -> str:
    """Return the code in an element's `xml:lang` without any region, or "" if it has none."""
    return re.split("[-_]", element.attributes.get("lang", ""))[0].strip().lower()


def pause_of(element: Start) -> float | None:
    """Return the seconds that a `break` asks for, or None if it only parts two words."""
    strength = element.attributes.get("strength", "medium").strip().lower()
    if strength != _NO_PAUSE and strength not in _SECONDS_BY_STRENGTH:
        choices = ", ".join([_NO_PAUSE, *_SECONDS_BY_STRENGTH])
        raise element.position.error(
            f"unknown strength {shorten(strength)!r} in <break>; choose from {choices}"
        )
    if "time" not in element.attributes:
        return _SECONDS_BY_STRENGTH.get(strength)

    time = element.attributes["time"]
    duration = _DURATION.fullmatch(time.strip().lower())
    if duration is None:
        raise element.position.error(
            f"the time of a <break> is like 1.5s or 250ms, not {shorten(time)!r}"
        )
    seconds = float(duration[1]) * _SECONDS_BY_UNIT[duration[2]]
    if seconds > MAX_PAUSE:
        raise element.position.error(
            f"the time {shorten(time)!r} of a <break> is over the limit of {MAX_PAUSE:.0f}s"
        )
    return seconds
