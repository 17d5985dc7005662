from sinhala_g2p._native.running import Running
from sinhala_g2p._native.sounds import Sounds
from sinhala_g2p._native.table import Output
from sinhala_g2p.formats.templates import Field

class Writer(Output):
    def __init__(
        self, sections: list[list[tuple[str, Field]]], running: Running, sounds: Sounds
    ) -> None: ...
