"""Makes the cache's entry for a new atom: its classes, and its phonemes if it has any.

New words go through each stage together, as one string of symbols. Words are short, and a loop
over each would spend much of its time on starting and ending.
"""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.bits cimport find_symbol
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    Buffer,
    WordBuffer,
    append,
    length_of,
    reserve,
    set_word,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.platform cimport equal_symbols
from sinhala_g2p._native.utf8 cimport MALFORMED, Text, append_text
from sinhala_g2p._native.words cimport (
    BREAK,
    DIGIT_RUN,
    FOREIGN,
    IN_ANY,
    JOIN_BITS,
    LISTED,
    PUNCTUATION,
    SILENT,
    SPELT,
    UNSAID,
    INVISIBLE,
    WORD,
    Category,
    TrieMatch,
    WordKey,
    trie_find,
    trie_find_word,
    is_emoji,
    look_up_letters,
    open_letters,
    query_bloom_filter,
)

cdef enum:
    MOST_TOGETHER = 32
    LONGEST_TOGETHER = 96  # In bytes. A longer word goes alone.
    IN_NAMES = IN_ANY + 1  # The scanner's sieve has this bit after the pronouncer's.

# What is known so far of an atom that is not in the cache.
cdef struct CacheMiss:
    Text key
    uint32_t hashed
    uint32_t variant
    CacheEntry** entry  # Where to put the result.
    symbol_t first  # Its first letter, as it was typed.
    bint has_letters  # Whether repair left any.
    Shape shape
    TrieMatch name
    TrieMatch listed

# New words. Their letters are in `Table.new_words`.
cdef struct CacheMisses:
    Py_ssize_t count
    uint16_t tags[MOST_TOGETHER]  # A part of the hash of each.
    CacheMiss each[MOST_TOGETHER]


cdef inline int add_if_word(
    Scanner scanner, Table table, CacheMisses* misses, Text key, uint32_t hashed, uint32_t variant,
    CacheEntry** entry,
) except -1 nogil:
    """Returns whether it is one. There must be room for it."""
    cdef Buffer* letters = table.new_words.now
    cdef CacheMiss* miss = &misses.each[misses.count]
    cdef Py_ssize_t start = letters.size + sizeof(symbol_t) if misses.count else 0
    if not scanner.script.load_if_word(key, letters, start):
        return False
    miss.key, miss.hashed, miss.variant, miss.entry = key, hashed, variant, entry
    miss.first = (<symbol_t*>(letters.data + start))[0]
    misses.tags[misses.count] = hashed
    misses.count += 1
    return True


cdef inline bint is_among(const CacheMisses* misses, uint32_t hashed) noexcept nogil:
    """Whether it may be. A new word tends to come again soon."""
    cdef uint64_t same = equal_symbols(misses.tags, hashed)
    same |= equal_symbols(misses.tags + 16, hashed) << 16
    return same & (1ULL << misses.count) - 1 != 0


cdef inline int enter_words(Scanner scanner, Table table, CacheMisses* misses) except -1 nogil:
    cdef WordBuffer* words = &table.new_words
    cdef int32_t[MOST_TOGETHER + 1] ends
    cdef Py_ssize_t index, length, start = 0
    cdef CacheMiss* miss
    cdef CacheEntry* entry
    cdef WordKey key
    cdef uint64_t tries
    words.count = misses.count
    scanner.script.repair.apply(words)
    find_ends(words, ends)
    for index in range(misses.count):
        miss, length = &misses.each[index], ends[index + 1] - ends[index] - 1
        open_letters(scanner.pronouncer, &key, words, start, length)
        miss.shape = find_shape(scanner.classes, &key)
        tries = query_bloom_filter(scanner.bloom_filter, &key)
        name_word(scanner, table, miss, &key, tries & IN_NAMES)
        start += look_up_letters(scanner.pronouncer, words, &key, tries, &miss.listed) + 1
    scanner.pronouncer.model.apply(words)
    find_ends(words, ends)
    for index in range(misses.count):
        miss = &misses.each[index]
        set_word(
            &table.word, symbols_of(words) + ends[index] + 1,
            (ends[index + 1] - ends[index] - 1) * miss.has_letters,
        )
        is_listed = scanner.pronouncer.amend(&table.word, miss.listed, miss.variant)
        entry = draft_entry(table, miss.key, miss.variant)
        describe_word(scanner, entry, miss, length_of(&table.word) > 0)
        miss.entry[0] = finish_entry(scanner, table, &miss.hashed, is_listed)
    misses.count = 0
    return 0


cdef inline Shape find_shape(Classes classes, const WordKey* letters) noexcept nogil:
    cdef Shape shape = classes.start
    cdef Py_ssize_t at
    for at in range(letters.length):
        shape = step(classes, shape, letters.points[letters.symbols[at]])
    return shape


cdef inline void find_ends(const WordBuffer* words, int32_t* ends) noexcept nogil:
    """Of each word, after one that would end just before the first."""
    cdef uint32_t* places = <uint32_t*>ends + 1
    cdef Py_ssize_t count = find_symbol(symbols_of(words), length_of(words), BOUNDARY, places)
    ends[0], ends[1 + count] = -1, length_of(words)


cdef inline int name_word(
    Scanner scanner, Table table, CacheMiss* miss, const WordKey* letters, bint may_be_name
) except -1 nogil:
    miss.has_letters, miss.name.value = letters.length > 0, 0
    if letters.length and letters.symbols[0] != miss.first:
        # A suffix can start with a vowel sign, which repair would move or drop.
        scanner.script.spell(miss.key, &table.spelling)
        miss.name = look_up_name(scanner, &table.spelling)
    if not miss.name.value:
        miss.name = trie_find_word(scanner.classes.names, letters) if may_be_name else TrieMatch(0, 0)
    return 0


cdef inline int describe_word(
    Scanner scanner, CacheEntry* entry, const CacheMiss* miss, bint has_phonemes
) except -1 nogil:
    """Fill in the entry's name, symbol, kind and flags."""
    if has_phonemes:
        entry.kind, entry.flags = WORD_ITEM, HAS_PHONEMES
    elif miss.has_letters or miss.variant >> JOIN_BITS == UNSAID:
        entry.kind, entry.flags = FOREIGN_ITEM, IS_FOREIGN
    else:
        entry.kind, entry.flags = PUNCTUATION_ITEM, IS_INVISIBLE
    entry.flags |= IS_WHOLE_ATOM * (not scanner.script.has_ascii_letters)
    entry.name = miss.name.value
    entry.class_id = scanner.classes.classify(miss.shape, miss.name, WORD, entry.kind)
    return 0


cdef inline CacheEntry* enter_joined(
    Scanner scanner, Table table, const CacheEntry* plain, uint32_t side
) except NULL nogil:
    """From the symbols that the word's plain entry has kept."""
    cdef PhonemeHeader header
    cdef const char* symbols = kept_symbols(plain, &header)
    cdef CacheEntry* entry = draft_entry(table, key_of(plain), side)
    entry.name, entry.class_id, entry.kind = plain.name, plain.class_id, plain.kind
    entry.flags = plain.flags & ~HAS_SYMBOLS
    table.word.now.size = 0
    append(table.word.now, symbols, header.size)
    scanner.pronouncer.join(&table.word, side)
    if length_of(&table.word) == 0:
        return scanner.entry_of(table, key_of(plain), side)
    return finish_entry(scanner, table, NULL, header.is_listed)


cdef inline bint may_join(Scanner scanner, const CacheEntry* entry) noexcept nogil:
    cdef const uint64_t* lines = scanner.classes.profiles[entry.class_id].lines[scanner.joins.group]
    return scanner.joins.lines and not entry.variant and (
        (lines[FIRST + ONE_SPACE] | lines[SECOND + ONE_SPACE]) & scanner.joins.lines != 0
    )


cdef inline CacheEntry* enter_other(
    Scanner scanner, Table table, Text key, uint32_t hashed, uint32_t variant
) except NULL nogil:
    """For what is not a word of the language."""
    cdef CacheEntry* entry = draft_entry(table, key, variant)
    cdef Category category
    cdef Shape shape = scanner.classes.start
    cdef uint32_t point
    cdef Py_ssize_t at
    key = key_of(entry)
    cdef const char* end = scanner.script.cut(key.start, &category)
    scanner.script.spell(key, &table.spelling)
    cdef TrieMatch found = look_up_name(scanner, &table.spelling)
    for at in range(table.spelling.size // <Py_ssize_t>sizeof(uint32_t)):
        point = (<const uint32_t*>table.spelling.data)[at]
        shape = step(scanner.classes, shape, point)
        entry.flags |= IS_MALFORMED * (point == MALFORMED or 0xD800 <= point < 0xE000)

    cdef int source = scanner.pronouncer.pronounce(key, variant, &table.word, &table.spelling)
    if length_of(&table.word):
        entry.kind = LISTED_ITEM if source == LISTED else ENGLISH_ITEM
        entry.flags |= HAS_PHONEMES
    elif is_silent(scanner, entry):
        entry.kind = PUNCTUATION_ITEM
    elif variant >> JOIN_BITS == UNSAID or category not in (PUNCTUATION, BREAK, INVISIBLE):
        entry.kind, entry.flags = FOREIGN_ITEM, entry.flags | IS_FOREIGN
    else:
        entry.kind = LINE_BREAK if category == BREAK else PUNCTUATION_ITEM
        entry.flags |= IS_INVISIBLE if category == INVISIBLE else IS_WHOLE_ATOM
    if category == DIGIT_RUN and end == key.start + key.size and <uint8_t>(end - 1)[0] < 0x80:
        entry.flags |= IS_WHOLE_ATOM
    if variant >> JOIN_BITS == UNSAID:  # No line of the grammar may take it for what it starts as.
        shape, found, category = scanner.classes.start, TrieMatch(0, 0), FOREIGN
    entry.name = found.value
    # To the grammar an acronym is still foreign, so that it writes out the names of the letters.
    cdef int kind = FOREIGN_ITEM if source == SPELT and entry.flags & HAS_PHONEMES else entry.kind
    entry.class_id = scanner.classes.classify(shape, found, category, kind)
    return finish_entry(scanner, table, &hashed, source == LISTED)


cdef inline bint is_silent(Scanner scanner, const CacheEntry* entry) noexcept nogil:
    """Markup is, and so are emoji wherever English is said."""
    cdef Category category
    cdef Text key = key_of(entry)
    if scanner.pronouncer.latin is None or entry.variant:
        return entry.variant >> JOIN_BITS == SILENT
    scanner.script.cut(key.start, &category)
    return category == FOREIGN and is_emoji(key)


cdef inline TrieMatch look_up_name(Scanner scanner, const Buffer* spelling) noexcept nogil:
    return trie_find(
        scanner.classes.names, <const uint32_t*>spelling.data, spelling.size // sizeof(uint32_t)
    )


cdef inline CacheEntry* draft_entry(Table table, Text key, uint32_t variant) except NULL nogil:
    """Start it in `table.sounds`. The key has slack after it, so most copies can have one size."""
    table.sounds.size = 0
    cdef CacheEntry* entry = <CacheEntry*>reserve(&table.sounds, sizeof(CacheEntry) + key.size + 1)
    memset(entry, 0, sizeof(CacheEntry))
    entry.key_size, entry.variant = key.size, variant
    memcpy(entry + 1, key.start, 48)
    if key.size > 48:
        memcpy(entry + 1, key.start, key.size)
    (<char*>(entry + 1))[key.size] = c" "
    table.sounds.size = sizeof(CacheEntry) + key.size + 1
    return entry


cdef inline CacheEntry* finish_entry(
    Scanner scanner, Table table, const uint32_t* hashed, bint is_listed
) except NULL nogil:
    """Give the draft its output, from any phonemes in `table.word`, and put it in the cache.

    Without a hash it is stored there, but no search finds it.
    """
    cdef Buffer* draft = &table.sounds
    cdef CacheEntry* entry = <CacheEntry*>draft.data
    cdef Py_ssize_t start = draft.size, key_size = entry.key_size
    cdef PhonemeHeader header = PhonemeHeader(table.word.now.size, is_listed)
    cdef uint8_t flags = entry.flags
    if flags & HAS_PHONEMES:
        if table.keeps_symbols or may_join(scanner, entry):
            flags |= HAS_SYMBOLS
            table.spelling.size = 0
            append(&table.spelling, &header, sizeof(PhonemeHeader))
            append(&table.spelling, table.word.now.data, header.size)
        scanner.notation.write(&table.word, draft)
    elif not (scanner.drops_foreign if flags & IS_FOREIGN else is_silent(scanner, entry)):
        reserve(draft, key_size)
        append_text(draft, key_of(<CacheEntry*>draft.data))
    entry = <CacheEntry*>draft.data
    entry.output_size, entry.flags = draft.size - start, flags
    if flags & HAS_SYMBOLS:
        append(draft, table.spelling.data, table.spelling.size)

    entry = <CacheEntry*>arena_allocate(&table.cache.store, &table.chunk, draft.size)
    if entry == NULL:
        table.longest = max(table.longest, key_size)
        entry = <CacheEntry*>memcpy(table.spill(draft.size), draft.data, draft.size)
        if hashed != NULL:
            table.recent_spills[hashed[0] % RECENT_SPILLS] = entry
        return entry
    memcpy(entry, draft.data, draft.size)
    if hashed != NULL:
        cache_insert(&table.cache.store, &table.chunk, hashed[0], entry)
    return entry
