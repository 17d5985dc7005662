"""Defines what the renderer of each kind of markup offers."""

from typing import Protocol

from sinhala_g2p._native.text import RenderedText
from sinhala_g2p.errors import G2PError


class Renderer(Protocol):
    """Turns one document into its visible text, a chunk at a time.

    The result is the same wherever the chunks are cut. Its reader may drop settled parts of
    `rendered` between the calls.
    """

    @property
    def rendered(self) -> RenderedText: ...

    def feed(self, chunk: bytes) -> None:
        """Render as much as is certain, given one more chunk of whole characters in UTF-8."""

    def close(self) -> None:
        """Render the rest. This settles all the source, and need not end the last line."""


class MarkupError(G2PError):
    """Markup that cannot be read. The line and the column count from 1."""

    def __init__(self, reason: str, line: int, column: int) -> None:
        super().__init__(reason, line, column)
        self.reason = reason
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}: {self.reason}"
