"""Numbers the letters and phonemes of a model, so that they can index tables."""

from collections.abc import Iterable

from sinhala_g2p._native.rules import BOUNDARY_SYMBOL
from sinhala_g2p.errors import G2PError

BOUNDARY = "#"  # The name of the symbol at each end of a word.
MAX_SYMBOLS = 4096

# The names that every alphabet starts with. The numbers below the boundary's are not used.
RESERVED_NAMES = ("",) * BOUNDARY_SYMBOL + (BOUNDARY,)


class Alphabet:
    """A numbering of the names of letters and phonemes. A name's number is its symbol.

    An encoded word is a `str` whose code points are symbols. So a phoneme of several characters,
    such as `aː`, takes one position in it.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self.names: list[str] = []  # Indexed by symbol.
        self.numbers: dict[str, int] = {}
        self._append([*RESERVED_NAMES, *sorted(set(names) - {BOUNDARY})])
        if len(self.names) > MAX_SYMBOLS:
            raise G2PError(f"the model has over {MAX_SYMBOLS} different letters and phonemes")

    def _append(self, names: list[str]) -> None:
        self.numbers.update({name: symbol for symbol, name in enumerate(names, len(self.names))})
        self.names += names

    def __len__(self) -> int:
        return len(self.names)

    def extended(self, names: Iterable[str]) -> "Alphabet":
        """Return an alphabet with further names, in which the present ones keep their symbols."""
        wider = Alphabet(())
        wider._append(self.names[len(RESERVED_NAMES) :])
        wider._append(sorted(set(names).difference(self.names)))
        return wider

    def encode(self, names: Iterable[str]) -> str:
        """Return the encoded word of some letters or phonemes."""
        return "".join([chr(self.numbers[name]) for name in names])

    def decode(self, word: str) -> tuple[str, ...]:
        """Return the letters or phonemes of an encoded word."""
        return tuple([self.names[ord(symbol)] for symbol in word])
