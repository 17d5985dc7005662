"""Takes a word to its phonemes, and converts legacy fonts to Unicode.

The fragments share one namespace. Each says at its top which names it uses from the others, and
`x.pxd.pxi` holds the declarations that `x.pxi` implements. `pronouncer.pxi` is the place to start.
"""

include "words/strings.pxi"
include "words/trie.pxi"
include "words/trie_builder.pxi"
include "words/bloom_filter.pxi"
include "words/script.pxi"
include "words/notation.pxi"
include "words/distinctions.pxi"
include "words/pronouncer.pxi"
include "words/inflection.pxi"
include "words/orthography.pxi"
include "words/double_array.pxi"
include "words/contexts.pxi"
include "words/viterbi.pxi"
include "words/pair_chooser.pxi"
include "words/classifier.pxi"
include "words/ranker.pxi"
include "words/alternatives.pxi"
include "words/latin.pxi"
include "words/emoji.pxi"
include "words/ngram_classifier.pxi"
include "words/font_identifier.pxi"
include "words/transcoder.pxi"
include "words/damage.pxi"
