from sinhala_g2p._native.notation import Notation
from sinhala_g2p._native.pronouncer import Pronouncer

class Sounds:
    def __init__(
        self, pronouncer: Pronouncer, marked: Notation, alone: Notation | None
    ) -> None: ...
