"""Finds the pages of a column chunk, and checks them without decompressing them."""

import zlib
from collections.abc import Iterator
from typing import IO, NamedTuple

from sinhala_g2p.corpus.records.parquet.structs import (
    ColumnChunk,
    ColumnMetaData,
    DataPageHeader,
    DataPageHeaderV2,
    DictionaryPageHeader,
    PageHeader,
)
from sinhala_g2p.corpus.records.parquet.thrift import Struct, damaged, read_struct
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import MEBIBYTE

# Before 1.2.9, parquet-mr left the header of the dictionary page out of a chunk's size.
_MAX_UNCOUNTED_BYTES = 100


class Page(NamedTuple):
    """The position and size of one page."""

    start: int  # The offset of its header in the file.
    end: int
    uncompressed_size: int  # This includes its header.
    values: int = 0  # The number of values in a data page, nulls included.
    encoding: int | None = None  # Only a data page has one.
    dictionary_entries: int = 0  # The number of entries in a dictionary page.


def read_chunk_pages(file: IO[bytes], chunk: Struct, file_size: int) -> list[Page]:
    """Return the pages of the column chunk that an entry in the footer describes."""
    if chunk.get(ColumnChunk.FILE_PATH):
        raise G2PError("this Parquet file only points to rows in other files; leave it out")
    metadata = chunk[ColumnChunk.META_DATA]
    start = metadata[ColumnMetaData.DATA_PAGE_OFFSET]
    # Some writers say 0 for no dictionary, and some call the dictionary the first data page.
    if 0 < metadata.get(ColumnMetaData.DICTIONARY_PAGE_OFFSET, 0) < start:
        start = metadata[ColumnMetaData.DICTIONARY_PAGE_OFFSET]
    end = start + metadata[ColumnMetaData.TOTAL_COMPRESSED_SIZE] + _MAX_UNCOUNTED_BYTES
    values = metadata[ColumnMetaData.NUM_VALUES]
    if not 0 < start < file_size or values <= 0:
        raise damaged("a column is missing")
    return read_pages(file, start, min(end, file_size), values)


def read_pages(file: IO[bytes], start: int, end: int, values: int) -> list[Page]:
    """Return the pages from `start` on that hold so many values. None may run past `end`."""
    pages = []
    while values > 0:
        page = _read_page(file, start, end)
        pages.append(page)
        start = page.end
        values -= page.values
    return pages


def _read_page(file: IO[bytes], start: int, end: int) -> Page:
    """Read the header of the page at `start`, and verify its checksum if it has one."""
    file.seek(start)
    header = read_struct(file, end)
    body_start = file.tell()
    size = header[PageHeader.COMPRESSED_PAGE_SIZE]
    if not 0 <= size <= end - body_start:
        raise damaged("a page runs past the end of its column")
    if PageHeader.CRC in header:
        checksum = 0
        for data in read_range(file, body_start, body_start + size):
            checksum = zlib.crc32(data, checksum)
        if checksum != header[PageHeader.CRC] & 0xFFFFFFFF:  # Thrift stores it with a sign.
            raise damaged("a page does not match its checksum")
    values = 0
    encoding = None
    entries = 0
    if details := header.get(PageHeader.DATA_PAGE_HEADER):
        values = details[DataPageHeader.NUM_VALUES]
        encoding = details[DataPageHeader.ENCODING]
    elif details := header.get(PageHeader.DATA_PAGE_HEADER_V2):
        values = details[DataPageHeaderV2.NUM_VALUES]
        encoding = details[DataPageHeaderV2.ENCODING]
    elif details := header.get(PageHeader.DICTIONARY_PAGE_HEADER):
        entries = details[DictionaryPageHeader.NUM_VALUES]
    uncompressed_size = header[PageHeader.UNCOMPRESSED_PAGE_SIZE]
    if min(values, entries, uncompressed_size) < 0:
        raise damaged("a page has a negative size")
    return Page(
        start, body_start + size, body_start - start + uncompressed_size, values, encoding, entries
    )


def read_range(file: IO[bytes], start: int, end: int) -> Iterator[bytes]:
    """Yield a range of a file's bytes, in pieces of bounded size."""
    file.seek(start)
    while start < end:
        data = file.read(min(end - start, MEBIBYTE))
        if not data:
            raise damaged("it is cut off")
        start += len(data)
        yield data
