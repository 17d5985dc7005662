from sinhala_g2p._native.escape import Escape
from sinhala_g2p._native.reader import Pass
from sinhala_g2p._native.table import Output

def read_texts(
    reader: Pass, output: Output, data: bytes, offsets: bytes, line: int
) -> tuple[bytes, int, int, int, bytes]: ...

class JsonLines:
    texts: bytes
    offsets: bytes
    def __init__(self, data: bytes, field: bytes, into: bytes) -> None: ...
    def fill(self, data: bytes, offsets: bytes, escape: Escape, new_key: bytes) -> bytes: ...
