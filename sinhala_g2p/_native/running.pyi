from sinhala_g2p._native.layout import Layout
from sinhala_g2p._native.script import Script
from sinhala_g2p._native.table import Output

class Running(Output):
    def __init__(
        self,
        script: Script,
        layout: Layout | None,
        *,
        has_phonemes: bool,
        drops_foreign: bool,
        keeps_separators: bool,
    ) -> None: ...

class Words(Output):
    def __init__(self, *, ends_texts: bool = False) -> None: ...
