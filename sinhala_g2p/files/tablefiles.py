from sinhala_g2p.files.tables.key_value_files import VERSION as VERSION  # moved
from sinhala_g2p.files.tables.key_value_files import read_table as read_table  # moved
