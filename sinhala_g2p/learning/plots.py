"""Draws a lexicon's complexity, as figures 2 to 5 of Kominek and Black 2006 do."""

import io
import os

from matplotlib.figure import Figure

from sinhala_g2p.errors import G2PError
from sinhala_g2p.learning.complexity import Complexity

KINDS = ("png", "svg", "pdf")


def image_kind(path: str) -> str:
    if (kind := os.path.splitext(path)[1][1:].lower()) not in KINDS:
        raise G2PError(f"{path}: the name of a plot must end in .{', .'.join(KINDS)}")
    return kind


def draw(found: Complexity, kind: str) -> bytes:
    figure = Figure(figsize=(12, 3.6), layout="constrained")
    growth, perplexities, widths = figure.subplots(1, 3)
    words, rules, by_letter, by_rule = zip(*found.growth, strict=True)
    growth.loglog(words, rules, "o", label="learned")
    if found.fit:
        a, b, c = found.fit
        growth.plot(words, [a * x**b + c for x in words], label=f"{a:.3g} x^{b:.2f} {c:+.0f}")
    growth.set(title="Rule growth", xlabel="words", ylabel="rules")
    perplexities.semilogx(words, by_rule, "o-", label="rules")
    perplexities.semilogx(words, by_letter, "o-", label="letters")
    perplexities.set(title="Perplexity", xlabel="words")
    widths.bar(list(found.widths), list(found.widths.values()))
    widths.set(title="Rules by context width", xlabel="width", ylabel="rules")
    growth.legend()
    perplexities.legend()
    image = io.BytesIO()
    figure.savefig(image, format=kind)
    return image.getvalue()
