"""Draws a lexicon's complexity, as figures 2 to 5 of Kominek and Black 2006 do."""

import io
import os

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sinhala_g2p.errors import G2PError
from sinhala_g2p.learning.complexity import Complexity

IMAGE_FORMATS = ("png", "svg", "pdf")
FIGURE_SIZE = (12, 3.6)  # In inches.


def image_format_of(path: str) -> str:
    """Return the image format that a file's name asks for."""
    _, extension = os.path.splitext(path)
    image_format = extension.removeprefix(".").lower()
    if image_format not in IMAGE_FORMATS:
        raise G2PError(f"{path}: the name of a plot must end in .{', .'.join(IMAGE_FORMATS)}")
    return image_format


def draw_complexity(complexity: Complexity, image_format: str) -> bytes:
    """Return an image of three plots: rule growth, perplexity, and rules by their width."""
    figure = Figure(figsize=FIGURE_SIZE, layout="constrained")
    growth_axes, perplexity_axes, width_axes = figure.subplots(1, 3)
    _draw_growth(growth_axes, complexity)
    _draw_perplexities(perplexity_axes, complexity)
    _draw_widths(width_axes, complexity)
    image = io.BytesIO()
    figure.savefig(image, format=image_format)
    return image.getvalue()


def _draw_growth(axes: Axes, complexity: Complexity) -> None:
    sizes = [point.words for point in complexity.growth]
    axes.loglog(sizes, [point.rules for point in complexity.growth], "o", label="learned")
    if fit := complexity.fit:
        fitted_rules = [fit.a * size**fit.b + fit.c for size in sizes]
        axes.plot(sizes, fitted_rules, label=f"{fit.a:.3g} x^{fit.b:.2f} {fit.c:+.0f}")
    axes.set(title="Rule growth", xlabel="words", ylabel="rules")
    axes.legend()


def _draw_perplexities(axes: Axes, complexity: Complexity) -> None:
    growth = complexity.growth
    sizes = [point.words for point in growth]
    axes.semilogx(sizes, [point.rule_perplexity for point in growth], "o-", label="rules")
    axes.semilogx(sizes, [point.letter_perplexity for point in growth], "o-", label="letters")
    axes.set(title="Perplexity", xlabel="words")
    axes.legend()


def _draw_widths(axes: Axes, complexity: Complexity) -> None:
    axes.bar(list(complexity.widths.keys()), list(complexity.widths.values()))
    axes.set(title="Rules by context width", xlabel="width", ylabel="rules")
