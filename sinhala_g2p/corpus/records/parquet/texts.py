"""Decodes the column of text, in arrays whose size in bytes is bounded.

Arrow reads a given number of rows, whatever their size, so the number is chosen anew for each
page from what its header shows.
"""

import operator
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import Any

from sinhala_g2p.corpus.records.parquet.arrow import pa, pq
from sinhala_g2p.corpus.records.parquet.footer import MAGIC, Footer, encode_footer
from sinhala_g2p.corpus.records.parquet.pages import Page
from sinhala_g2p.corpus.records.parquet.structs import (
    FileMetaData,
    ParquetEncoding,
    RowGroup,
    SchemaElement,
)
from sinhala_g2p.corpus.records.parquet.thrift import STRUCT, List, Struct, damaged
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import MEBIBYTE

BATCH_SIZE = MEBIBYTE // 2
MAX_BATCH_ROWS = 4096
MAX_PAGE_SIZE = 256 * MEBIBYTE  # Arrow decompresses a page whole.
# What one read may come to if every row repeats the longest text that its page could hold.
_MAX_READ_SIZE = 16 * MEBIBYTE
# Finding a dictionary's longest entry allows fewer reads, but decodes the dictionary twice. That
# does not pay if so few rows use it, or if its entries are so long on average.
_FEW_ROWS = 4096
_LONG_ENTRY = 16 * 1024
_OFFSET_SIZE = 4  # In bytes.
_DICTIONARY_ENCODINGS = ParquetEncoding.PLAIN_DICTIONARY, ParquetEncoding.RLE_DICTIONARY


def read_texts(
    arrow_file: Any, footer: Footer, name: str, group: Struct, pages: list[Page]
) -> Iterator[Any]:
    """Yield one row group's texts as binary arrays, each of about `BATCH_SIZE` or one row."""
    rows = group[RowGroup.NUM_ROWS]
    if sum(page.values for page in pages) != rows:
        raise damaged("rows are missing")
    if pa.types.is_null(footer.arrow_schema.field(name).type):
        for start in range(0, rows, MAX_BATCH_ROWS):
            yield pa.nulls(min(MAX_BATCH_ROWS, rows - start), pa.binary())
        return
    if max(page.uncompressed_size for page in pages) > MAX_PAGE_SIZE:
        raise G2PError(
            f"a page of the field {name!r} is over the limit of {MAX_PAGE_SIZE // MEBIBYTE} MiB; "
            "write the file with smaller pages, as with write_batch_size=1 in PyArrow"
        )
    metadata = _describe_as_binary(footer, name, group)
    longest_entry = _bound_dictionary_entries(arrow_file, metadata, pages)
    counts = _plan_reads(pages, longest_entry)
    for texts in _join_small(_read_arrays(arrow_file, metadata, counts)):
        yield from _split_large(texts)


def offsets_of(texts: Any) -> memoryview:
    """Return where each value of a binary array starts in its buffer, and where the last ends."""
    _validity, offsets, _data = texts.buffers()
    start = _OFFSET_SIZE * texts.offset
    end = start + _OFFSET_SIZE * (len(texts) + 1)
    return memoryview(offsets).cast("B")[start:end].cast("i")


def _describe_as_binary(footer: Footer, name: str, group: Struct) -> Any:
    """Return metadata for Arrow that shows only this column chunk, as plain bytes.

    As bytes, a text that is not UTF-8 reaches the job, which can name its row. And Arrow does not
    restore a dictionary type, for which it would copy the whole dictionary at every read.
    """
    column = footer.column(name)
    element = column.elements[0].without(SchemaElement.CONVERTED_TYPE, SchemaElement.LOGICAL_TYPE)
    group = group.without(RowGroup.SORTING_COLUMNS)
    group[RowGroup.COLUMNS] = List(STRUCT, [group.list_of(RowGroup.COLUMNS)[column.leaves.start]])
    struct = footer.struct.without(FileMetaData.KEY_VALUE_METADATA, FileMetaData.COLUMN_ORDERS)
    struct[FileMetaData.SCHEMA] = footer.schema_of([[element]])
    struct[FileMetaData.ROW_GROUPS] = List(STRUCT, [group])
    return pq.read_metadata(pa.BufferReader(MAGIC + encode_footer(struct)))


def _open_column(arrow_file: Any, metadata: Any, *, as_dictionary: bool = False) -> Any:
    """Open the file as metadata from `_describe_as_binary` shows it, with a small read buffer."""
    return pq.ParquetFile(
        arrow_file,
        metadata=metadata,
        read_dictionary=[0] if as_dictionary else None,
        pre_buffer=False,
        buffer_size=MEBIBYTE // 16,
    )


def _bound_dictionary_entries(arrow_file: Any, metadata: Any, pages: list[Page]) -> int:
    """Return a length that no entry of the chunk's dictionary exceeds."""
    dictionary = pages[0]
    size = dictionary.uncompressed_size
    entries = dictionary.dictionary_entries
    if not entries:
        return 0
    rows = sum(page.values for page in pages if page.encoding in _DICTIONARY_ENCODINGS)
    if rows <= _FEW_ROWS or size * rows <= _MAX_READ_SIZE or size >= entries * _LONG_ENTRY:
        return size
    # The first row comes with the whole dictionary.
    batches = _open_column(arrow_file, metadata, as_dictionary=True).iter_batches(
        1, use_threads=False
    )
    values = next(batches).column(0).dictionary
    if len(values) < entries:
        return size
    offsets = offsets_of(values)
    return int(max(map(operator.sub, offsets[1:], offsets)))


def _plan_reads(pages: list[Page], longest_entry: int) -> Iterator[int]:
    """Yield the number of rows for each read. No read spans two pages."""
    for page in pages:
        if page.encoding in _DICTIONARY_ENCODINGS:
            count = _MAX_READ_SIZE // max(1, longest_entry)
        elif page.encoding == ParquetEncoding.DELTA_BYTE_ARRAY:
            # A row can repeat the one before it, so each may be as large as the page.
            count = _MAX_READ_SIZE // page.uncompressed_size
        else:
            count = BATCH_SIZE * page.values // page.uncompressed_size
        count = min(max(1, count), MAX_BATCH_ROWS)
        for start in range(0, page.values, count):
            yield min(count, page.values - start)


def _read_arrays(arrow_file: Any, metadata: Any, counts: Iterable[int]) -> Iterator[Any]:
    """Yield an array for each of these numbers of rows."""
    file = _open_column(arrow_file, metadata)
    batches = None
    for count in counts:
        if batches is None:
            batches = file.iter_batches(count, use_threads=False)
        file.reader.set_batch_size(count)  # Arrow looks the size up again for each batch.
        batch = next(batches, None)
        if batch is None or len(batch) != count:
            raise damaged("rows are missing")
        yield batch.column(0)


def _join_small(arrays: Iterable[Any]) -> Iterator[Any]:
    """Join neighbours that fit in one batch, since each batch has a fixed cost."""
    held: list[Any] = []
    size = rows = 0
    for array in arrays:
        array_size = array.get_total_buffer_size()
        if held and (size + array_size > BATCH_SIZE or rows + len(array) > MAX_BATCH_ROWS):
            yield pa.concat_arrays(held) if len(held) > 1 else held[0]
            held = []
            size = rows = 0
        held.append(array)
        size += array_size
        rows += len(array)
    if held:
        yield pa.concat_arrays(held) if len(held) > 1 else held[0]


def _split_large(texts: Any) -> Iterator[Any]:
    """Cut an array into batches, each with buffers that start at its first row."""
    offsets = offsets_of(texts)
    if texts.offset == 0 and offsets[-1] <= 2 * BATCH_SIZE:  # Not worth a copy.
        yield texts
        return
    start = 0
    while start < len(texts):
        end = max(start + 1, bisect_right(offsets, offsets[start] + BATCH_SIZE) - 1)
        yield pa.concat_arrays([texts[start:end]])
        start = end
