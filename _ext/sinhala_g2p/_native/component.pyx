"""The fast paths of the spaCy parts: tokens, sentences, and writing and reading a Doc's records.

The extension knows nothing of spaCy's C structs, and uses only the Python interface of a Doc.
`sinhala_g2p.component.records` describes the packed string that holds the records.
"""

include "component/separators.pxi"
include "component/token_texts.pxi"
include "component/sentencizer.pxi"
include "component/tokens.pxi"
include "component/marked_up_tokens.pxi"
include "component/tokenizer.pxi"
include "component/finder.pxi"
