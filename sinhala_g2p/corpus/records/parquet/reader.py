"""Reads a Parquet file's column of text in batches, and checks the pages of every column."""

from collections.abc import Callable, Iterator
from typing import IO, Any, NamedTuple

from sinhala_g2p.corpus.packed_texts import PackedTexts, pack_texts
from sinhala_g2p.corpus.records.base import MAX_RECORD_SIZE
from sinhala_g2p.corpus.records.parquet.arrow import pa
from sinhala_g2p.corpus.records.parquet.footer import Footer
from sinhala_g2p.corpus.records.parquet.pages import read_chunk_pages
from sinhala_g2p.corpus.records.parquet.structs import FileMetaData, RowGroup
from sinhala_g2p.corpus.records.parquet.texts import offsets_of, read_texts
from sinhala_g2p.corpus.records.parquet.thrift import Struct, damaged
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.compression import DamagedFileError

_MAX_LISTED_FIELDS = 10  # The error for a missing field lists so many of the others.


class InputRowGroup(NamedTuple):
    """A row group of the input, whose pages have been checked."""

    struct: Struct
    extents: list[range]  # The bytes of each column chunk in the file.


class ParquetBatch(NamedTuple):
    """The texts of some rows, and what the writer needs to put their results among the columns."""

    footer: Footer
    packed_texts: PackedTexts | None  # None for one text that is over the limit.
    row_count: int = 0
    row_group: InputRowGroup | None = None  # A file's first batch has no rows, and so no group.
    arrow_texts: Any = None  # The same texts as an Arrow array of bytes, which also has the nulls.


def read_batches(path: str, field: str, on_read: Callable[[int], object]) -> Iterator[ParquetBatch]:
    """Yield a file's texts. The first batch has no rows, so even an empty file gives its schema.

    `on_read` is told each batch's share of the file's size.
    """
    try:
        with open(path, "rb") as file, pa.OSFile(path) as arrow_file:
            footer = Footer(file, path)
            _check_field(footer.arrow_schema, field)
            yield ParquetBatch(footer, pack_texts([]))
            total_rows = footer.struct[FileMetaData.NUM_ROWS]
            rows_read = 0
            for batch in _read_row_groups(file, arrow_file, footer, field):
                on_read(footer.file_size * batch.row_count // max(1, total_rows))
                yield batch
                rows_read += batch.row_count
            if rows_read != total_rows:
                raise damaged("rows are missing")
    except MemoryError:  # Arrow's own is also an ArrowException.
        raise G2PError("there is not enough memory to read the Parquet file") from None
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        reason, _, _ = str(error).strip().partition("\n")
        raise DamagedFileError(f"the Parquet file is damaged or cut off ({reason})") from None


def _check_field(schema: Any, field: str) -> None:
    """Refuse a field that is missing, repeated or nested, or holds neither strings nor bytes."""
    column = field if field in schema.names else field.partition(".")[0]
    if schema.names.count(column) == 1 and pa.types.is_nested(schema.field(column).type):
        raise G2PError(
            f"the column {column!r} is nested, and --field reads lists and paths only in JSON "
            "Lines; save the file as that, or flatten the column"
        )
    if schema.names.count(field) != 1:
        names = ", ".join(schema.names[:_MAX_LISTED_FIELDS])
        raise G2PError(f"no single field {field!r}; there are {names}")
    field_type = schema.field(field).type
    value_type = field_type.value_type if pa.types.is_dictionary(field_type) else field_type
    plain_name = str(value_type).removeprefix("large_").removesuffix("_view")
    if plain_name not in ("string", "binary", "null"):
        raise G2PError(f"the field {field!r} is not a string, but {field_type}")


def _read_row_groups(
    file: IO[bytes], arrow_file: Any, footer: Footer, field: str
) -> Iterator[ParquetBatch]:
    """Yield the batches of each row group, once the pages of all its columns have been checked."""
    text_leaf = footer.column(field).leaves.start
    for struct in footer.struct.list_of(FileMetaData.ROW_GROUPS):
        if struct[RowGroup.NUM_ROWS] == 0:
            continue
        chunks = struct.list_of(RowGroup.COLUMNS)
        if len(chunks) != len(footer.leaf_paths):
            raise damaged("a column is missing")
        pages_by_leaf = [read_chunk_pages(file, chunk, footer.file_size) for chunk in chunks]
        extents = [range(pages[0].start, pages[-1].end) for pages in pages_by_leaf]
        row_group = InputRowGroup(struct, extents)
        for texts in read_texts(arrow_file, footer, field, struct, pages_by_leaf[text_leaf]):
            yield ParquetBatch(footer, _pack(texts), len(texts), row_group, texts)


def _pack(texts: Any) -> PackedTexts | None:
    """Copy the texts out of an Arrow array. Return None if they are over the limit."""
    offsets = offsets_of(texts)
    size = offsets[-1]
    if size > MAX_RECORD_SIZE:  # So long a text is alone in its batch.
        return None
    _validity, _offsets, data = texts.buffers()
    return PackedTexts(data[:size].to_pybytes() if size else b"", offsets.tobytes())
