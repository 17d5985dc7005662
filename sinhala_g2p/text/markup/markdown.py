"""Renders Markdown as the text that a reader of the page would say."""

from sinhala_g2p._native.markup import MarkdownRenderer
from sinhala_g2p.text.markup.renderer import Renderer


def make_renderer() -> Renderer:
    """Return a renderer for one Markdown document. No source is an error to it."""
    return MarkdownRenderer()
