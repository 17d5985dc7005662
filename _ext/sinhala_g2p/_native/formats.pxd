include "formats/escape.pxd"
