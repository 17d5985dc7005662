"""Makes the cache entries of new words of the language, a batch at a time.

Words are short, so a loop over one word spends much of its time on starting and ending. Up to 32
new words are therefore joined into one string of symbols, with a BOUNDARY between them, and repair
and the model each run once over that string:

    load the letters -> repair -> look each word up -> the model -> make each entry

No stage may add or remove a BOUNDARY, since those are how the words are told apart again.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, HAS_PHONEMES, IS_FOREIGN, IS_INVISIBLE, IS_WHOLE_ATOM
    classes.pxd.pxi: Classes, RegexState, next_regex_state
    entries.pxi: finish_entry, look_up_name, start_entry
    scanner.pxd.pxi: Scanner
    table.pxd.pxi: Table, FOREIGN_ITEM, PUNCTUATION_ITEM, WORD_ITEM
"""

from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from sinhala_g2p._native.bits cimport find_symbol, low_bits, mask_of_symbol
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    Buffer,
    WordBuffer,
    length_of,
    set_word,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.utf8 cimport Text
from sinhala_g2p._native.words cimport (
    IN_ANY,
    JOIN_BITS,
    UNSAID,
    WORD,
    TrieMatch,
    WordKey,
    look_up_word,
    query_bloom_filter,
    set_word_key,
    trie_find_word,
)

cdef enum:
    WORDS_PER_BATCH = 32  # `mask_of_symbol` compares this many hashes at once.
    MAX_BATCHED_WORD_SIZE = 96  # In bytes. A longer word is pronounced alone.
    IN_NAMES = IN_ANY + 1  # The Bloom filter's bit for the grammar, after those of the pronouncer.

# What is known so far of a word that is not in the cache.
cdef struct NewWord:
    Text key
    uint32_t key_hash
    uint32_t variant
    CacheEntry** destination  # Where to store the address of the finished entry.
    symbol_t first_typed  # The first letter, before repair.
    bint has_letters  # Whether repair left any letters.
    RegexState regex_state  # Where its letters lead in the automata of the grammar's regexes.
    TrieMatch in_grammar  # What the grammar's word lists have for it.
    TrieMatch in_lexicon  # What the lexicon and the model's exceptions have for it.
    bint has_listed_base  # Whether it is an inflected form of a word in the lexicon.

# The words that are waiting for their entries. Their letters are in `Table.new_words`.
cdef struct WordBatch:
    Py_ssize_t count
    uint16_t short_hashes[WORDS_PER_BATCH]  # The low 16 bits of each word's hash.
    NewWord words[WORDS_PER_BATCH]


cdef inline int add_if_word(
    Scanner scanner,
    Table table,
    WordBatch* batch,
    Text key,
    uint32_t key_hash,
    uint32_t variant,
    CacheEntry** destination,
) except -1 nogil:
    """Add a key to a batch that has room, if it is a word of the language. Return whether it is."""
    cdef Buffer* letters = table.new_words.current
    cdef Py_ssize_t start = 0
    if batch.count > 0:
        start = letters.size + sizeof(symbol_t)  # After the earlier words and a BOUNDARY.
    if not scanner.script.load_if_word(key, letters, start):
        return False
    cdef NewWord* word = &batch.words[batch.count]
    word.key = key
    word.key_hash = key_hash
    word.variant = variant
    word.destination = destination
    word.first_typed = (<symbol_t*>(letters.data + start))[0]
    batch.short_hashes[batch.count] = <uint16_t>key_hash
    batch.count += 1
    return True


cdef inline bint may_be_in_batch(const WordBatch* batch, uint32_t key_hash) noexcept nogil:
    """Return whether a word with this hash may be in the batch. False is always right.

    A new word tends to come again soon, and would otherwise be pronounced and stored twice.
    """
    return (mask_of_symbol(batch.short_hashes, <uint16_t>key_hash) & low_bits(batch.count)) != 0


cdef inline int make_word_entries(Scanner scanner, Table table, WordBatch* batch) except -1 nogil:
    """Pronounce the words of a batch, store each entry at its destination, and empty the batch."""
    cdef WordBuffer* symbols = &table.new_words
    cdef int32_t[WORDS_PER_BATCH + 1] boundaries
    cdef Py_ssize_t index, start, length
    symbols.count = batch.count

    scanner.script.repair.apply(symbols)
    find_word_boundaries(symbols, boundaries)
    start = 0
    for index in range(batch.count):
        length = boundaries[index + 1] - boundaries[index] - 1
        # Respelling a word can change its length, and so move the words after it.
        length = look_up_new_word(scanner, table, &batch.words[index], start, length)
        start += length + 1

    scanner.pronouncer.model.apply(symbols)
    find_word_boundaries(symbols, boundaries)
    for index in range(batch.count):
        start = boundaries[index] + 1
        make_word_entry(scanner, table, &batch.words[index], start, boundaries[index + 1] - start)
    batch.count = 0
    return 0


cdef inline void find_word_boundaries(const WordBuffer* words, int32_t* boundaries) noexcept nogil:
    """List the indices between which the words lie: -1, each BOUNDARY, and the whole length."""
    cdef uint32_t* inner = <uint32_t*>boundaries + 1
    cdef Py_ssize_t count = find_symbol(symbols_of(words), length_of(words), BOUNDARY, inner)
    boundaries[0] = -1
    boundaries[count + 1] = length_of(words)


cdef inline Py_ssize_t look_up_new_word(
    Scanner scanner, Table table, NewWord* word, Py_ssize_t start, Py_ssize_t length
) except -1 nogil:
    """Record what the grammar and the lexicons have for a word, and respell it if it is misspelt.

    The word's repaired letters are at `start` in `table.new_words`. Returns their new length.
    """
    cdef WordKey letters
    set_word_key(scanner.pronouncer, &letters, &table.new_words, start, length)
    word.has_letters = length > 0
    word.regex_state = regex_state_of_letters(scanner.classes, &letters)
    # Most words are in no trie, and one query of the Bloom filter spares them every walk.
    cdef uint64_t candidate_tries = query_bloom_filter(scanner.bloom_filter, &letters)
    look_up_in_grammar(scanner, table, word, &letters, candidate_tries & IN_NAMES)
    look_up_word(scanner.pronouncer, &table.new_words, &letters, candidate_tries, &word.in_lexicon)
    word.has_listed_base = (
        scanner.pronouncer.name_endings is not None and scanner.pronouncer.has_listed_base(&letters)
    )
    return letters.length


cdef inline RegexState regex_state_of_letters(
    Classes classes, const WordKey* letters
) noexcept nogil:
    """Run the automata of the grammar's regular expressions over a word's letters."""
    cdef RegexState regex_state = classes.start
    cdef Py_ssize_t index
    for index in range(letters.length):
        regex_state = next_regex_state(
            classes, regex_state, letters.code_points[letters.symbols[index]]
        )
    return regex_state


cdef inline int look_up_in_grammar(
    Scanner scanner, Table table, NewWord* word, const WordKey* letters, bint may_be_listed
) except -1 nogil:
    """Set `word.in_grammar` to what the grammar's word lists have for a word's repaired letters."""
    if letters.length > 0 and letters.symbols[0] != word.first_typed:
        # A suffix can start with a vowel sign, which repair moves or drops. So try it as typed.
        scanner.script.spell(word.key, &table.spelling)
        word.in_grammar = look_up_name(scanner, &table.spelling)
        if word.in_grammar.value != 0:
            return 0
    if may_be_listed:
        word.in_grammar = trie_find_word(scanner.classes.names, letters)
    else:
        word.in_grammar = TrieMatch(0, 0)
    return 0


cdef inline int make_word_entry(
    Scanner scanner, Table table, NewWord* word, Py_ssize_t start, Py_ssize_t length
) except -1 nogil:
    """Make the entry of a word, for which the model's phonemes are at `start` in the batch."""
    if not word.has_letters:
        length = 0  # A rule may have inserted phonemes into the empty word.
    cdef bint is_listed = True
    if word.has_listed_base:  # That is rare, so the word is simply pronounced again by itself.
        scanner.pronouncer.pronounce(word.key, word.variant, &table.word, &table.spelling)
    else:
        set_word(&table.word, symbols_of(&table.new_words) + start, length)
        is_listed = scanner.pronouncer.finish_word(&table.word, word.in_lexicon, word.variant)

    cdef CacheEntry* draft = start_entry(table, word.key, word.variant)
    if length_of(&table.word) > 0:
        draft.kind = WORD_ITEM
        draft.flags = HAS_PHONEMES
    elif word.has_letters or word.variant >> JOIN_BITS == UNSAID:
        draft.kind = FOREIGN_ITEM
        draft.flags = IS_FOREIGN
    else:
        draft.kind = PUNCTUATION_ITEM
        draft.flags = IS_INVISIBLE
    if not scanner.script.has_ascii_letters:  # Otherwise a word can go on past the end of its run.
        draft.flags |= IS_WHOLE_ATOM
    draft.name_id = word.in_grammar.value
    draft.class_id = scanner.classes.classify(word.regex_state, word.in_grammar, WORD, draft.kind)
    word.destination[0] = finish_entry(scanner, table, &word.key_hash, is_listed)
    return 0
