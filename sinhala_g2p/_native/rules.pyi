from array import array

from sinhala_g2p.rules.syntax import RuleTables

class Stage:
    def run(self, symbols: str, alphabet_size: int) -> str: ...

class Chain(Stage):
    def __init__(self, first: Stage, second: Stage) -> None: ...

class Cascade(Stage):
    def __init__(self, tables: list[RuleTables], windows: array[int]) -> None: ...
