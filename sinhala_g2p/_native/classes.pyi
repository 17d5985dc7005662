from sinhala_g2p.text.glossary import Tables
from sinhala_g2p.text.program import Program

class Classes:
    def __init__(self, program: Program, glossary: Tables) -> None: ...
