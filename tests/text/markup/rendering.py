"""What the tests of the HTML and Markdown renderers share, with each other and with the fuzzer."""

import re
import struct
from itertools import pairwise
from typing import NamedTuple

COPIED, REPLACED, UNSAID = range(3)
# A renderer sees 4 KiB ahead, and holds a line of code until that has 8 KiB of source.
MAX_UNSETTLED_SIZE = 13_000


class Segment(NamedTuple):
    text_start: int
    text_end: int
    source_start: int
    source_end: int
    role: int
    value: int


class State(NamedTuple):
    """All that a `RenderedText` holds."""

    source: bytes
    text: bytes
    segments: list[Segment]


def render_chunks(markup, chunks):
    """Return the state after the renderer of the module `markup` has read some chunks of bytes."""
    renderer = markup.make_renderer()
    for chunk in chunks:
        renderer.feed(chunk)
    renderer.close()
    source, text, segments = renderer.rendered.__reduce__()[2]
    return State(source, text, [Segment(*row) for row in struct.iter_unpack("6I", segments)])


def render(markup, source):
    """Return the visible text of a string, without its last line feed."""
    return render_chunks(markup, [source.encode()]).text.decode().removesuffix("\n")


def render_so_far(markup, source):
    """Return the text that is rendered while more source may still come."""
    renderer = markup.make_renderer()
    renderer.feed(source.encode())
    return renderer.rendered.text_str


def mapped_parts(markup, source, role):
    """Return the source and the text of each segment that has some role."""
    state = render_chunks(markup, [source.encode()])
    return [
        (
            state.source[segment.source_start : segment.source_end].decode(),
            state.text[segment.text_start : segment.text_end].decode(),
        )
        for segment in state.segments
        if segment.role == role
    ]


def split_characters(data):
    """Return the characters of some UTF-8. A byte that is not valid there is one of its own."""
    text = data.decode(errors="surrogateescape")
    return [character.encode(errors="surrogateescape") for character in text]


def cut_at_random(data, random, max_length):
    """Return chunks of whole characters, of which some may be empty."""
    characters = split_characters(data)
    cuts = [0]
    while cuts[-1] < len(characters):
        cuts.append(cuts[-1] + random.randint(0, max_length))
    return [b"".join(characters[start:end]) for start, end in pairwise(cuts)]


def repeat_near_limits(fragments, random):
    """Join some fragments, after repeating a few until they are about as long as some limit."""
    sizes = [0] * 40 + [64, 1024, 4096, 4096, 8192, 16384]
    return b"".join(
        fragment * max(1, (random.choice(sizes) + random.randint(-8, 2)) // len(fragment))
        for fragment in fragments
    )


def stream(markup, chunks):
    """Return the text, and the most source that was held, if all is dropped after each chunk."""
    renderer = markup.make_renderer()
    rendered = renderer.rendered
    text = b""
    most_held = 0
    for chunk in chunks:
        renderer.feed(chunk)
        text += rendered.text_bytes
        rendered.drop_before(rendered.text_characters_before + len(rendered.text_bytes))
        most_held = max(most_held, rendered.source_size)
    renderer.close()
    return text + rendered.text_bytes, most_held


def check_source_map(state):
    """Check that the segments are in order, and hold all the text but its white space."""
    text_end = source_end = 0
    for segment in state.segments:
        assert text_end <= segment.text_start < segment.text_end <= len(state.text)
        assert source_end <= segment.source_start < segment.source_end <= len(state.source)
        assert state.text[text_end : segment.text_start] in (b"", b" ", b"\n")
        text_end, source_end = segment.text_end, segment.source_end
        if segment.role == COPIED:
            copied = state.source[segment.source_start : source_end]
            assert state.text[segment.text_start : text_end] == copied
    assert state.text[text_end:] in (b"", b"\n")


def check_any_chunks(markup, data, chunks):
    """Check that some chunks give what the whole does, also if the reader drops what it can."""
    whole = render_chunks(markup, [data])
    check_source_map(whole)
    assert render_chunks(markup, chunks) == whole
    text, most_held = stream(markup, chunks)
    assert text == whole.text
    assert most_held <= MAX_UNSETTLED_SIZE
    if not re.search("[\udc80-\udcff]", data.decode(errors="surrogateescape")):
        whole.text.decode()  # Valid source gives valid text.
