"""Names the fields and constants of parquet.thrift that this package uses.

Each class has the name of a struct or an enum there. A struct's field is given as its number and
its Thrift type, and that pair is its key in a `thrift.Struct`.
"""

from sinhala_g2p.corpus.records.parquet.thrift import BINARY, I16, I32, I64, LIST, STRUCT


class FileMetaData:
    SCHEMA = 2, LIST
    NUM_ROWS = 3, I64
    ROW_GROUPS = 4, LIST
    KEY_VALUE_METADATA = 5, LIST
    COLUMN_ORDERS = 7, LIST
    ENCRYPTION_ALGORITHM = 8, STRUCT


class KeyValue:
    KEY = 1, BINARY
    VALUE = 2, BINARY


class SchemaElement:
    TYPE = 1, I32
    REPETITION_TYPE = 3, I32
    NAME = 4, BINARY
    NUM_CHILDREN = 5, I32
    CONVERTED_TYPE = 6, I32
    FIELD_ID = 9, I32
    LOGICAL_TYPE = 10, STRUCT


class LogicalType:
    STRING = 1, STRUCT


class ColumnOrder:
    TYPE_ORDER = 1, STRUCT


class RowGroup:
    COLUMNS = 1, LIST
    TOTAL_BYTE_SIZE = 2, I64
    NUM_ROWS = 3, I64
    SORTING_COLUMNS = 4, LIST
    FILE_OFFSET = 5, I64
    TOTAL_COMPRESSED_SIZE = 6, I64
    ORDINAL = 7, I16


class SortingColumn:
    COLUMN_IDX = 1, I32


class ColumnChunk:
    FILE_PATH = 1, BINARY
    FILE_OFFSET = 2, I64
    META_DATA = 3, STRUCT
    OFFSET_INDEX_OFFSET = 4, I64
    OFFSET_INDEX_LENGTH = 5, I32
    COLUMN_INDEX_OFFSET = 6, I64
    COLUMN_INDEX_LENGTH = 7, I32


class ColumnMetaData:
    TYPE = 1, I32
    ENCODINGS = 2, LIST
    PATH_IN_SCHEMA = 3, LIST
    CODEC = 4, I32
    NUM_VALUES = 5, I64
    TOTAL_UNCOMPRESSED_SIZE = 6, I64
    TOTAL_COMPRESSED_SIZE = 7, I64
    DATA_PAGE_OFFSET = 9, I64
    INDEX_PAGE_OFFSET = 10, I64
    DICTIONARY_PAGE_OFFSET = 11, I64
    STATISTICS = 12, STRUCT
    BLOOM_FILTER_OFFSET = 14, I64


class PageHeader:
    UNCOMPRESSED_PAGE_SIZE = 2, I32
    COMPRESSED_PAGE_SIZE = 3, I32
    CRC = 4, I32
    DATA_PAGE_HEADER = 5, STRUCT
    DICTIONARY_PAGE_HEADER = 7, STRUCT
    DATA_PAGE_HEADER_V2 = 8, STRUCT


class DataPageHeader:
    NUM_VALUES = 1, I32
    ENCODING = 2, I32


class DataPageHeaderV2:
    NUM_VALUES = 1, I32
    ENCODING = 4, I32


class DictionaryPageHeader:
    NUM_VALUES = 1, I32


class OffsetIndex:
    PAGE_LOCATIONS = 1, LIST


class PageLocation:
    OFFSET = 1, I64
    COMPRESSED_PAGE_SIZE = 2, I32
    FIRST_ROW_INDEX = 3, I64


class BloomFilterHeader:
    NUM_BYTES = 1, I32


class Type:
    BYTE_ARRAY = 6


class ConvertedType:
    UTF8 = 0


class FieldRepetitionType:
    REQUIRED = 0
    OPTIONAL = 1


class ParquetEncoding:
    PLAIN = 0
    PLAIN_DICTIONARY = 2
    RLE = 3
    DELTA_BYTE_ARRAY = 7
    RLE_DICTIONARY = 8


class CompressionCodec:
    UNCOMPRESSED, SNAPPY, GZIP, LZO, BROTLI, LZ4, ZSTD, LZ4_RAW = range(8)
