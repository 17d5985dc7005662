from collections.abc import Iterable

class Escape:
    def __init__(
        self,
        replacements: dict[str, str],
        *,
        flattens: bool = False,
        is_quoted: bool = False,
        composed: Iterable[str] | None = None,
    ) -> None: ...
