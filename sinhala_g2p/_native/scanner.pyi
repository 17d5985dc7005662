from sinhala_g2p._native.classes import Classes
from sinhala_g2p._native.notation import Notation
from sinhala_g2p._native.pronouncer import Pronouncer

class Scanner:
    def __init__(
        self, classes: Classes, pronouncer: Pronouncer, notation: Notation, drops_foreign: bool
    ) -> None: ...
