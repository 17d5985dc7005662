"""Reads a file that is one marked-up document, whose paragraphs can run over many lines.

What a line means depends on those before it, so the file is rendered in order as it is read. Each
block then holds whole records of the result, and any worker can process it. A record is as few
whole lines of the source as make whole lines of the visible text: in Markdown, a paragraph.
"""

from collections.abc import Iterable, Iterator

from sinhala_g2p._native.text import RenderedText, count_lines
from sinhala_g2p.conversion.damage import find_damage
from sinhala_g2p.corpus.blocks import (
    Block,
    BlockResult,
    Counts,
    Diagnostic,
    DocumentLayout,
    NumberedText,
    add_counts,
)
from sinhala_g2p.corpus.hints import explain_bad_bytes
from sinhala_g2p.corpus.processor import TextProcessor
from sinhala_g2p.corpus.records.base import MAX_RECORD_SIZE, OVER_THE_LIMIT
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import is_utf8
from sinhala_g2p.formats.base import Format, TableRow
from sinhala_g2p.text.markup.renderer import MarkupError, Renderer
from sinhala_g2p.text.reader import Reader


def render_blocks(
    path: str, blocks: Iterable[Block | None], renderer: Renderer, processor: TextProcessor
) -> Iterator[Block | None]:
    """Turn the blocks of a file's lines into blocks of records. Subtitles and pauses pass through.

    The records before an error in the markup are yielded before it is raised.
    """
    rendered = renderer.rendered
    next_line = 1

    def finished_records() -> Iterator[Block]:
        nonlocal next_line
        records = rendered.take_records()
        if line_count := count_lines(records.source_bytes):
            yield Block(path, next_line, line_count, records.text_bytes, DocumentLayout(records))
            next_line += line_count

    try:
        for block in blocks:
            if block is None or block.layout is not None:
                yield block
                continue
            if block.error or rendered.source_size > MAX_RECORD_SIZE:
                raise G2PError(f"the paragraph {OVER_THE_LIMIT}")
            renderer.feed(processor.convert_document(block.data))
            yield from finished_records()
        renderer.close()
    except MarkupError:
        yield from finished_records()
        raise
    rendered.finish()
    yield from finished_records()


def run_each_record(
    block: Block, records: RenderedText, format: Format, processor: TextProcessor, keep_going: bool
) -> BlockResult:
    """Return a block's result, for a format that numbers its records or to locate an error."""
    outputs = []
    all_counts: list[Counts] = []
    errors = []
    for line, record in _numbered_records(block, records):
        output = ""
        try:
            record.source_bytes.decode()
            result = processor.read_rendered(record, line + block.line_offset)
            output = format.finish_record(result.output, TableRow())
            all_counts.append(result.counts)
        except UnicodeDecodeError as error:
            bad_line = line + error.object.count(b"\n", 0, error.start)
            message = explain_bad_bytes(error, processor.language)
            errors.append(Diagnostic(block.path, bad_line, message))
        except G2PError as error:
            errors.append(Diagnostic(block.path, line, str(error)))
        if errors and not keep_going:
            break
        outputs.append(f"{output}\n" if format.writes_in_place and record.text_bytes else output)
    return BlockResult(
        "".join(outputs).encode(),
        counts=add_counts(all_counts),
        damage=find_damage(block.data),
        errors=tuple(errors),
    )


def iter_visible_texts(block: Block, records: RenderedText) -> Iterator[NumberedText]:
    for line, record in _numbered_records(block, records):
        yield NumberedText(line, record.text_bytes.decode(errors="replace"))


def find_first_foreign(block: Block, records: RenderedText, reader: Reader) -> NumberedText | None:
    """Return the first piece of a block that cannot be said, with its own line."""
    for line, record in _numbered_records(block, records):
        if is_utf8(record.source_bytes) and (foreign := reader.first_foreign(record)):
            return NumberedText(
                line + record.source_str.count("\n", 0, foreign.start), foreign.text
            )
    return None


def _numbered_records(block: Block, records: RenderedText) -> Iterator[tuple[int, RenderedText]]:
    """Yield each record of a block, after the number of the line on which it starts."""
    line = block.first_line
    for record in records.split_records():
        yield line, record
        line += record.source_bytes.count(b"\n") + 1
