"""The fast paths of the spaCy component: writing a Doc's records, and reading a token's back.

The extension knows nothing of spaCy's C structs, and uses only the Python attributes of a token.
`sinhala_g2p.component.records` describes the packed string that both directions work on.
"""

include "component/separators.pxi"
include "component/token_texts.pxi"
include "component/tokens.pxi"
include "component/marked_up_tokens.pxi"
include "component/finder.pxi"
