from sinhala_g2p.files.tables.column_names import as_heading as as_heading  # moved
from sinhala_g2p.files.tables.dialect import Dialect as Dialect  # moved
from sinhala_g2p.files.tables.dialect import RowEnd as RowEnd  # moved
from sinhala_g2p.files.tables.sniffing import find_delimiter as find_delimiter  # moved
from sinhala_g2p.files.tables.sniffing import first_rows as first_rows  # moved
