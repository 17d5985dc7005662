from array import array

from sinhala_g2p.text.glossary import Tables
from sinhala_g2p.text.program import Program

class Grammar:
    def __init__(self, program: Program, glossary: Tables, readings: array[int]) -> None: ...
