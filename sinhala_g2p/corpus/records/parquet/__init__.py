"""Reads one column of a Parquet file, and writes the file again with a column of results.

A file is a series of row groups and then a footer. A row group has a column chunk for each leaf
of the schema, and a chunk is a series of pages, each compressed by itself.

PyArrow decodes the text and encodes the results. Every other chunk is copied byte for byte, and
the footer is edited in place of being built anew. A round trip through Arrow's types would change
INT96 timestamps, the storage of decimals, the layout of lists and more, and would need memory for
the values of every column.
"""

from sinhala_g2p.corpus.records.parquet.reader import ParquetBatch, read_batches
from sinhala_g2p.corpus.records.parquet.writer import ParquetWriter

__all__ = ["ParquetBatch", "ParquetWriter", "read_batches"]
