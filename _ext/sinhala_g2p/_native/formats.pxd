include "formats/escape.pxd.pxi"
