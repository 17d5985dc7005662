"""Finds the words of a language that someone has typed in Latin letters.

The method is a noisy channel model. A word's cost is the sum of two negative log probabilities:
that of the word, by a language model, and that of typing it so, by a channel model.

    ngrams.pxi          the language model, over the units that words are spelt with
    channel.pxi         the ways to type each unit
    cost_table.pxi      the costs of English words, and of pairs of words
    beam_search.pxi     the few cheapest words for some typed letters
    reranker.pxi        a linear model that corrects the costs of those words
    replacements.pxi    suffixes, and a user's names
    candidates.pxi      all that a typed word may stand for, with a cache
    typed_words.pxi     the words of a line
    columns.pxi         the candidates of each word of a line, reranked
    viterbi.pxi         the cheapest choice of candidates along the line
    transliterator.pxi  the class that converts text
    training.pxi        the reranker's training examples

`sinhala_g2p.conversion.typing_model` describes the files, and `tools/typing_models` makes them.
"""

include "transliteration/ngrams.pxi"
include "transliteration/channel.pxi"
include "transliteration/cost_table.pxi"
include "transliteration/beam_search.pxi"
include "transliteration/reranker.pxi"
include "transliteration/replacements.pxi"
include "transliteration/candidates.pxi"
include "transliteration/typed_words.pxi"
include "transliteration/columns.pxi"
include "transliteration/viterbi.pxi"
include "transliteration/transliterator.pxi"
include "transliteration/training.pxi"
