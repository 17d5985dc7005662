"""Phone sets: how each phoneme and mark is written."""

import os
from collections.abc import Collection
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import Files
from sinhala_g2p.language import Language
from sinhala_g2p.tables import Row, read_table

SYLLABLE, PRIMARY, SECONDARY, LINK = ".", "ˈ", "ˌ", "‿"
MARKS = (SYLLABLE, PRIMARY, SECONDARY)


class PhoneSet(NamedTuple):
    name: str
    symbols: dict[str, str]  # By IPA phoneme or mark.


def load_phoneset(
    name: str, language: Language, inventory: Collection[str], aspirates: bool, files: Files
) -> PhoneSet:
    symbols = {phoneme: phoneme for phoneme in (*inventory, *MARKS)}
    if name != "ipa":
        raise G2PError(f"unknown phone set {name!r}")
    if not aspirates:
        symbols |= {phoneme: symbols[phoneme.removesuffix("ʰ")] for phoneme in language.aspirates}
    return PhoneSet(name, symbols)
