"""Turns phonemes into a voice's symbols and their IDs, as Piper does."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p.speech.settings import END, PAD, START, VoiceSettings

# The model's memory grows with the square of its input. So a longer sentence, such as one number
# of a thousand digits, takes several runs of the model.
MAX_RUN_SYMBOLS = 1000


class Symbol(NamedTuple):
    """A phoneme as Piper sees it: a code point of NFD, or one of the voice's vowel clusters."""

    text: str
    item: int  # The index in its sentence of the item that it is part of.


class Run(NamedTuple):
    """The input for one run of the model."""

    ids: list[int]
    items: list[int]  # For each ID, the index of the item whose time it counts towards.


class SymbolTable:
    """The symbols that a voice has."""

    def __init__(self, settings: VoiceSettings) -> None:
        self._ids = settings.ids
        longest_first = sorted(filter(None, settings.vowel_clusters), key=len, reverse=True)
        self._pattern = re.compile("|".join([*map(re.escape, longest_first), "."]), re.DOTALL)

    def __contains__(self, symbol: Symbol) -> bool:
        return symbol.text in self._ids and symbol.text not in (START, PAD, END)

    def split(self, item_phonemes: Sequence[str]) -> list[Symbol]:
        """Return the symbols of a sentence's items, whether or not the voice has them."""
        return [
            Symbol(text, index)
            for index, phonemes in enumerate(item_phonemes)
            for text in self._pattern.findall(unicodedata.normalize("NFD", phonemes))
        ]

    def encode(self, symbols: Sequence[Symbol]) -> Iterator[Run]:
        """Yield the runs of the model that say some symbols, all of which the voice must have."""
        start = 0
        while start < len(symbols):
            end = _end_of_run(symbols, start)
            yield self._encode_run(symbols[start:end])
            start = end

    def _encode_run(self, symbols: Sequence[Symbol]) -> Run:
        """Return the IDs of the start, the symbols and the end. Padding follows all but the end."""
        run = Run([], [])
        for text, item in [Symbol(START, symbols[0].item), *symbols, Symbol(END, symbols[-1].item)]:
            ids = self._ids[text] if text == END else self._ids[text] + self._ids[PAD]
            run.ids.extend(ids)
            run.items.extend([item] * len(ids))
        return run


def _end_of_run(symbols: Sequence[Symbol], start: int) -> int:
    """Return where a run ends: after the last symbol, or else after the last space that fits."""
    limit = start + MAX_RUN_SYMBOLS
    if limit >= len(symbols):
        return len(symbols)
    return next((end for end in range(limit, start, -1) if symbols[end - 1].text == " "), limit)
