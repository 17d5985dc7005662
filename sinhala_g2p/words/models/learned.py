"""What the two kinds of learned model have in common."""

from collections.abc import Iterable, Sequence

from sinhala_g2p.words.language import Language, load_language, other_language


def learned_language(lang: str, letters: Iterable[str], phonemes: Iterable[str]) -> Language:
    return load_language(lang) if lang else other_language(letters, sorted(phonemes))


def merge_readings(
    best: str, readings: Iterable[tuple[str, float]], most: int
) -> list[tuple[str, float]]:
    """Paths that sound the same are one reading. `best`, which `phonemize` gives, stays first."""
    shares = {best: 0.0}
    for reading, share in readings:
        shares[reading] = min(1.0, shares.get(reading, 0.0) + share)
    return rank_shares(shares, most)


def rank_shares(shares: dict[str, float], most: int) -> list[tuple[str, float]]:
    """The first stays first, and the others follow in order of their shares."""
    first, *others = shares.items()
    if most == 1:
        return [first]
    others = [(reading, min(share, first[1])) for reading, share in others if reading]
    return [first, *sorted(others, key=lambda pair: -pair[1])][:most]


def describe(units: Sequence[str], at: int) -> str:
    """A unit among its neighbours, as in `කə[ර]ə`."""
    return f"{''.join(units[max(0, at - 3) : at])}[{units[at]}]{''.join(units[at + 1 : at + 3])}"
