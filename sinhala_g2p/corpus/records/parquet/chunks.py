"""Writes column chunks: the results by encoding them, and any other by copying its bytes."""

from io import BytesIO
from typing import IO, Any

from sinhala_g2p.corpus.records.parquet.arrow import pa, pq
from sinhala_g2p.corpus.records.parquet.footer import MAGIC
from sinhala_g2p.corpus.records.parquet.pages import read_pages, read_range
from sinhala_g2p.corpus.records.parquet.structs import (
    BloomFilterHeader,
    ColumnChunk,
    ColumnMetaData,
    CompressionCodec,
    OffsetIndex,
    PageLocation,
    ParquetEncoding,
    Type,
)
from sinhala_g2p.corpus.records.parquet.thrift import (
    BINARY,
    I32,
    STRUCT,
    List,
    Struct,
    damaged,
    encode,
    read_struct,
)
from sinhala_g2p.files.loading import MEBIBYTE

_MAX_HELD_SIZE = MEBIBYTE
# What PyArrow calls each codec that it can write.
_CODEC_NAMES = {
    CompressionCodec.UNCOMPRESSED: "NONE",
    CompressionCodec.SNAPPY: "SNAPPY",
    CompressionCodec.GZIP: "GZIP",
    CompressionCodec.BROTLI: "BROTLI",
    CompressionCodec.ZSTD: "ZSTD",
    CompressionCodec.LZ4_RAW: "LZ4",
}


class CountingFile:
    """Counts the bytes that are written to a file, since a pipe cannot tell its position."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.position = 0

    def write(self, data: bytes) -> None:
        self._file.write(data)
        self.position += len(data)

    def copy(self, input_file: IO[bytes], start: int, end: int) -> None:
        for data in read_range(input_file, start, end):
            self.write(data)


class WrittenChunk:
    """A column chunk in the output, with the page indexes that are written before the footer."""

    def __init__(self, struct: Struct, metadata: Struct, start: int) -> None:
        self.struct = struct
        self.metadata = metadata
        self.start = start
        struct[ColumnChunk.META_DATA] = metadata
        struct[ColumnChunk.FILE_OFFSET] = 0  # The format asks for 0, and readers ignore it.
        self.column_index = self.offset_index = b""

    def write_column_index(self, output: CountingFile) -> None:
        if self.column_index:
            self.struct[ColumnChunk.COLUMN_INDEX_OFFSET] = output.position
            self.struct[ColumnChunk.COLUMN_INDEX_LENGTH] = len(self.column_index)
            output.write(self.column_index)

    def write_offset_index(self, output: CountingFile) -> None:
        if self.offset_index:
            self.struct[ColumnChunk.OFFSET_INDEX_OFFSET] = output.position
            self.struct[ColumnChunk.OFFSET_INDEX_LENGTH] = len(self.offset_index)
            output.write(self.offset_index)


class ChunkCopier:
    """Copies column chunks, with their indexes and Bloom filters, from an input to the output."""

    def __init__(self, input_file: IO[bytes], input_size: int, output: CountingFile) -> None:
        self._input = input_file
        self._input_size = input_size
        self._output = output

    def copy_chunk(self, old: Struct, extent: range) -> WrittenChunk:
        """Copy the pages, and return their metadata with every offset moved to match."""
        struct = old.without(
            ColumnChunk.COLUMN_INDEX_OFFSET,
            ColumnChunk.COLUMN_INDEX_LENGTH,
            ColumnChunk.OFFSET_INDEX_OFFSET,
            ColumnChunk.OFFSET_INDEX_LENGTH,
        )
        chunk = WrittenChunk(struct, Struct(old[ColumnChunk.META_DATA]), self._output.position)
        shift = chunk.start - extent.start
        self._output.copy(self._input, extent.start, extent.stop)
        chunk.metadata[ColumnMetaData.TOTAL_COMPRESSED_SIZE] = len(extent)
        for field in (
            ColumnMetaData.DATA_PAGE_OFFSET,
            ColumnMetaData.INDEX_PAGE_OFFSET,
            ColumnMetaData.DICTIONARY_PAGE_OFFSET,
        ):
            if (offset := chunk.metadata.pop(field, 0)) in extent:
                chunk.metadata[field] = offset + shift
        if start := old.get(ColumnChunk.COLUMN_INDEX_OFFSET):
            chunk.column_index = encode(self._read_struct(start))
        if start := old.get(ColumnChunk.OFFSET_INDEX_OFFSET):
            index = self._read_struct(start)
            for location in index.list_of(OffsetIndex.PAGE_LOCATIONS):
                if not isinstance(location, Struct):
                    raise damaged("an index of its pages is malformed")
                location[PageLocation.OFFSET] += shift
            chunk.offset_index = encode(index)
        return chunk

    def copy_bloom_filter(self, chunk: WrittenChunk) -> None:
        """Copy the Bloom filter of a copied chunk, if it has one."""
        if start := chunk.metadata.get(ColumnMetaData.BLOOM_FILTER_OFFSET):
            size = self._read_struct(start)[BloomFilterHeader.NUM_BYTES]
            chunk.metadata[ColumnMetaData.BLOOM_FILTER_OFFSET] = self._output.position
            self._output.copy(self._input, start, self._input.tell() + size)

    def _read_struct(self, start: int) -> Struct:
        """Read a struct at an offset that the footer gives, which may be wrong."""
        if not 0 < start < self._input_size:
            raise damaged("an index lies outside the file")
        self._input.seek(start)
        return read_struct(self._input, self._input_size)


class ResultEncoder:
    """Writes one row group's results as a column chunk, holding only a page or so at a time.

    PyArrow writes what is held as a small file in memory. With no dictionary, the pages of such
    files stand alone, so one after another they make a chunk.
    """

    def __init__(self, output: CountingFile, name: str, codec: int, *, is_nullable: bool) -> None:
        self._output = output
        self._name = name
        self._start = output.position
        # PyArrow reads Hadoop's deprecated framing of LZ4, but does not write it.
        self._codec = codec if codec in _CODEC_NAMES else CompressionCodec.LZ4_RAW
        self._schema = pa.schema([pa.field("results", pa.binary(), is_nullable)])
        self._held: list[Any] = []
        self._locations: list[Struct] = []  # There is one for each page that has been written.
        self._held_size = 0
        self._written_rows = 0
        self._uncompressed_size = 0

    def add(self, results: Any) -> None:
        """Take an Arrow array of the next results."""
        self._held.append(pa.RecordBatch.from_arrays([results], schema=self._schema))
        self._held_size += results.get_total_buffer_size()
        if self._held_size >= _MAX_HELD_SIZE:
            self._write_held()

    def finish(self, *, with_offset_index: bool) -> WrittenChunk:
        """Write what is still held, and return the chunk's metadata."""
        if self._held:
            self._write_held()
        metadata = Struct()
        metadata[ColumnMetaData.TYPE] = Type.BYTE_ARRAY
        metadata[ColumnMetaData.ENCODINGS] = List(I32, [ParquetEncoding.PLAIN, ParquetEncoding.RLE])
        metadata[ColumnMetaData.PATH_IN_SCHEMA] = List(BINARY, [self._name.encode()])
        metadata[ColumnMetaData.CODEC] = self._codec
        metadata[ColumnMetaData.NUM_VALUES] = self._written_rows
        metadata[ColumnMetaData.TOTAL_UNCOMPRESSED_SIZE] = self._uncompressed_size
        metadata[ColumnMetaData.TOTAL_COMPRESSED_SIZE] = self._output.position - self._start
        metadata[ColumnMetaData.DATA_PAGE_OFFSET] = self._start
        chunk = WrittenChunk(Struct(), metadata, self._start)
        if with_offset_index:
            index = Struct({OffsetIndex.PAGE_LOCATIONS: List(STRUCT, self._locations)})
            chunk.offset_index = encode(index)
        return chunk

    def _write_held(self) -> None:
        """Encode the results that are held as pages, and append those to the chunk."""
        table = pa.Table.from_batches(self._held)
        self._held = []
        self._held_size = 0
        file = BytesIO()
        # For long texts that never repeat, a dictionary and statistics would only take time.
        pq.write_table(
            table,
            file,
            compression=_CODEC_NAMES[self._codec],
            use_dictionary=False,
            write_statistics=False,
            write_page_checksum=True,
            data_page_version="1.0",
            store_schema=False,
        )
        for page in read_pages(file, len(MAGIC), file.tell(), len(table)):
            location = Struct()
            location[PageLocation.OFFSET] = self._output.position
            location[PageLocation.COMPRESSED_PAGE_SIZE] = page.end - page.start
            location[PageLocation.FIRST_ROW_INDEX] = self._written_rows
            self._locations.append(location)
            self._output.copy(file, page.start, page.end)
            self._written_rows += page.values
            self._uncompressed_size += page.uncompressed_size
