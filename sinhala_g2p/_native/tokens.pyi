from typing import Any

from sinhala_g2p._native.reader import Pass
from sinhala_g2p._native.running import Running
from sinhala_g2p._native.sounds import Sounds

class Tokens:
    def __init__(self, reader: Pass, running: Running, sounds: Sounds, heading: str) -> None: ...
    def read(self, tokens: Any) -> tuple[str, str, int]: ...
