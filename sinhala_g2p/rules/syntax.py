"""What a rule file says, once it is parsed."""

from array import array
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from sinhala_g2p.errors import G2PError

if TYPE_CHECKING:  # Rules that the build has compiled run without their clauses.
    from sinhala_g2p.rules.clauses import Rule

BOUNDARY = "#"
MOST_SYMBOLS = 4096

# In quotes, this would be compiled for each field that has it, at every start.
if TYPE_CHECKING:
    Integers = array[int]
else:
    Integers = array


class LexiconEntry(NamedTuple):
    """A word or a stem, with its phonemes."""

    spelling: str
    phonemes: tuple[str, ...]


class RuleSet:
    # If the rules are a language's own: its code, and a name under which the build can store them.
    origin: tuple[str, str] | None = None

    def __init__(self, rules: Iterable["Rule"] = ()) -> None:
        self.rules = list(rules)
        self.words: list[LexiconEntry] = []
        self.stems: list[LexiconEntry] = []

    @property
    def written(self) -> set[str]:
        """Every symbol that the rules and their exceptions put into a word."""
        outputs = [clause.output for rule in self.rules for clause in rule.clauses]
        outputs += [entry.phonemes for entry in self.words + self.stems]
        return {symbol for output in outputs for symbol in output if isinstance(symbol, str)}


class RuleTables(NamedTuple):
    """One rule, compiled to the flat tables that `rules.pxd` describes."""

    left: Integers
    right: Integers
    choice: Integers
    actions: Integers
    lefts: int
    rights: int
    longest: int
    is_simple: bool
    is_stepwise: bool
    is_eager: bool


class Alphabet:
    """Numbers the symbols. A word of symbols is a `str` whose code points are their numbers."""

    def __init__(self, symbols: Iterable[str]) -> None:
        self.names = ["", BOUNDARY, *sorted(set(symbols) - {BOUNDARY})]
        if len(self.names) > MOST_SYMBOLS:
            raise G2PError(f"the model has over {MOST_SYMBOLS} different letters and phonemes")
        self.numbers = {name: number for number, name in enumerate(self.names)}

    def extended(self, symbols: Iterable[str]) -> "Alphabet":
        """With further symbols, which leave the numbers of these as they are."""
        wider = Alphabet(())
        wider.names = [*self.names, *sorted(set(symbols).difference(self.names))]
        wider.numbers = {name: number for number, name in enumerate(wider.names)}
        return wider

    def __len__(self) -> int:
        return len(self.names)

    def encode(self, symbols: Iterable[str]) -> str:
        return "".join([chr(self.numbers[symbol]) for symbol in symbols])

    def decode(self, word: str) -> tuple[str, ...]:
        return tuple([self.names[ord(symbol)] for symbol in word])
