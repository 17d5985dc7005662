"""Turns a Parquet file's column of text into blocks."""

from collections.abc import Callable, Iterator
from typing import IO, Any, NamedTuple

from sinhala_g2p.corpus.blocks import MAX_RECORD_SIZE, Block
from sinhala_g2p.corpus.records.parquet.arrow import pa
from sinhala_g2p.corpus.records.parquet.footer import Footer
from sinhala_g2p.corpus.records.parquet.pages import read_chunk_pages
from sinhala_g2p.corpus.records.parquet.structs import FileMetaData, RowGroup
from sinhala_g2p.corpus.records.parquet.texts import offsets_of, read_texts
from sinhala_g2p.corpus.records.parquet.thrift import Struct, damaged
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.compression import DamagedFileError
from sinhala_g2p.files.loading import MEBIBYTE

_TOO_LONG = f"the text is over the limit of {MAX_RECORD_SIZE // MEBIBYTE} MiB"


class Group(NamedTuple):
    """A row group of the input, whose pages have been checked."""

    struct: Struct
    extents: list[range]  # The bytes of each column chunk in the file.


class Batch(NamedTuple):
    """What the writer needs to put a block's results back among the other columns."""

    footer: Footer
    group: Group | None = None  # A file's first batch has no rows, and so no group.
    texts: Any = None  # An Arrow array of bytes.


def read_blocks(
    path: str, location: str, field: str, on_read: Callable[[int], object]
) -> Iterator[Block]:
    """Yield a file's texts. The first block has no rows, so even an empty file gives its schema."""
    try:
        with open(location, "rb") as file, pa.OSFile(location) as source:
            footer, line = Footer(file, location), 1
            _check_field(footer.arrow_schema, field)
            yield Block(path, line, offsets=bytes(4), batch=Batch(footer))
            rows = footer.struct[FileMetaData.NUM_ROWS]
            for batch in _read_batches(file, source, footer, field):
                on_read(footer.file_size * len(batch.texts) // max(1, rows))
                yield _make_block(path, line, batch)
                line += len(batch.texts)
            if line - 1 != rows:
                raise damaged("rows are missing")
    except MemoryError:  # Arrow's own is also an ArrowException.
        raise G2PError("there is not enough memory to read the Parquet file") from None
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        reason = str(error).strip().partition("\n")[0]
        raise DamagedFileError(f"the Parquet file is damaged or cut off ({reason})") from None


def _read_batches(file: IO[bytes], source: Any, footer: Footer, field: str) -> Iterator[Batch]:
    text_leaf = footer.column(field).leaves.start
    for struct in footer.struct.list_of(FileMetaData.ROW_GROUPS):
        if struct[RowGroup.NUM_ROWS] == 0:
            continue
        chunks = struct.list_of(RowGroup.COLUMNS)
        if len(chunks) != len(footer.paths):
            raise damaged("a column is missing")
        pages = [read_chunk_pages(file, chunk, footer.file_size) for chunk in chunks]
        group = Group(struct, [range(each[0].start, each[-1].end) for each in pages])
        for texts in read_texts(source, footer, field, struct, pages[text_leaf]):
            yield Batch(footer, group, texts)


def _check_field(schema: Any, field: str) -> None:
    if schema.names.count(field) != 1:
        raise G2PError(f"no single field {field!r}; there are {', '.join(schema.names[:10])}")
    kind = schema.field(field).type
    values = kind.value_type if pa.types.is_dictionary(kind) else kind
    if str(values).removeprefix("large_").removesuffix("_view") not in ("string", "binary", "null"):
        raise G2PError(f"the field {field!r} is not a string, but {kind}")


def _make_block(path: str, line: int, batch: Batch) -> Block:
    offsets = offsets_of(batch.texts)
    size = offsets[-1]
    if size > MAX_RECORD_SIZE:  # So long a text is alone in its batch.
        return Block(path, line, b"\n", 1, _TOO_LONG, batch=batch)
    data = batch.texts.buffers()[2][:size].to_pybytes() if size else b""
    return Block(path, line, data, len(batch.texts), offsets=offsets.tobytes(), batch=batch)
