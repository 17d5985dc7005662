"""Marks up the lines of a text as a web page or an assistant might, with no change to its words."""

from collections.abc import Iterable, Iterator
from itertools import cycle
from pathlib import Path
from typing import NamedTuple


class MarkupTemplates(NamedTuple):
    """The markup for a line, and for some of its words. Each list is used in turn."""

    blocks: list[str]
    spans: list[str]


MARKUP_TEMPLATES = {
    "markdown": MarkupTemplates(
        blocks=["## {}\n", "{}\n", "{}\n", "- {}", "- {}\n", "> {}\n", "{}\n"],
        spans=["**{}**", "[{}](https://example.org/news/2024/page.html)", "*{}*", "`{}`"],
    ),
    "html": MarkupTemplates(
        blocks=["<h2>{}</h2>", '<p class="story">{}</p>', "<ul><li>{}</li></ul>", "<p>{}</p>"],
        spans=["<b>{}</b>", '<a href="https://example.org/news/2024/page.html">{}</a>', "{}&nbsp;"],
    ),
}
WORDS_PER_SPAN = 8


def mark_up(lines: Iterable[str], markup: str) -> Iterator[str]:
    """Yield each line as a block, with every eighth word in a span."""
    blocks, spans = map(cycle, MARKUP_TEMPLATES[markup])
    for line in lines:
        words = line.split()
        for index in range(1, len(words), WORDS_PER_SPAN):
            words[index] = next(spans).format(words[index])
        yield next(blocks).format(" ".join(words))


def write_document(lines: Iterable[str], markup: str, folder: Path) -> Path:
    """Write the lines as one document in a folder, and return its path."""
    path = folder / f"document.{markup}"
    path.write_text("".join(f"{block}\n" for block in mark_up(lines, markup)), encoding="utf-8")
    return path
