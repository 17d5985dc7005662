"""Renders HTML as the text that a reader of the page would say."""

from sinhala_g2p._native.markup import HtmlRenderer
from sinhala_g2p.text.markup.renderer import Renderer


def make_renderer() -> Renderer:
    """Return a renderer for one HTML document. No source is an error to it."""
    return HtmlRenderer()
