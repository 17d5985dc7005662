"""Makes cache entries: the steps that all entries share, and the entries that are not new words.

The size of an entry is not known until its output is written, so it is built in `Table.draft`.
`start_entry` begins the draft with its key. The caller fills in the fields, and leaves any phonemes
in `Table.word`. `finish_entry` adds the output, and copies the draft into the cache.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, PhonemeHeader, arena_allocate, cache_insert, cached_symbols, key_of,
        and its constants
    classes.pxd.pxi: Classes, RegexState, next_regex_state, FIRST_ATOM, SECOND_ATOM
    grammar.pxd.pxi: Phrase
    hashing.pxd.pxi: KEY_BLOCK
    scanner.pxd.pxi: Scanner
    table.pxd.pxi: Table, and its constants
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.buffer cimport Buffer, append, length_of, reserve
from sinhala_g2p._native.utf8 cimport MALFORMED, Text, append_text, is_ascii_byte
from sinhala_g2p._native.words cimport (
    BREAK,
    DIGIT_RUN,
    FOREIGN,
    INVISIBLE,
    JOIN_BITS,
    LISTED,
    PUNCTUATION,
    SILENT,
    SPELT,
    UNSAID,
    Category,
    TrieMatch,
    is_emoji,
    trie_find,
)

cdef enum:
    FIRST_SURROGATE = 0xD800
    LAST_SURROGATE = 0xDFFF


cdef inline CacheEntry* start_entry(Table table, Text key, uint32_t variant) except NULL nogil:
    """Begin a draft that has only its key and its variant, and return it.

    KEY_BLOCK bytes past the key must be readable, so that most copies can have one size.
    """
    cdef Py_ssize_t size = sizeof(CacheEntry) + key.size + 1
    table.draft.size = 0
    cdef CacheEntry* draft = <CacheEntry*>reserve(&table.draft, size)
    cdef char* own_key = <char*>(draft + 1)
    memset(draft, 0, sizeof(CacheEntry))
    draft.key_size = key.size
    draft.variant = variant
    memcpy(own_key, key.start, KEY_BLOCK)
    if key.size > KEY_BLOCK:
        memcpy(own_key, key.start, key.size)
    own_key[key.size] = c" "
    table.draft.size = size
    return draft


cdef inline CacheEntry* draft_of(Table table) noexcept nogil:
    """Return the entry that is being made. It moves whenever its buffer grows."""
    return <CacheEntry*>table.draft.data


cdef inline CacheEntry* finish_entry(
    Scanner scanner, Table table, const uint32_t* key_hash, bint is_listed
) except NULL nogil:
    """Give the draft its output, store it, and return the stored entry.

    If `key_hash` is NULL, no search will find the entry. `is_listed` says whether a lexicon had a
    part in the phonemes.
    """
    cdef Py_ssize_t output_start = table.draft.size
    cdef PhonemeHeader header
    # Writing the output changes the phonemes, from which the letters may have to come.
    cdef bint has_letters = scanner.orthography is not None and load_spoken_letters(scanner, table)
    if not draft_of(table).flags & HAS_PHONEMES:
        if not is_dropped(scanner, draft_of(table)):
            reserve(&table.draft, draft_of(table).key_size)  # So the key stays put in the copy.
            append_text(&table.draft, key_of(draft_of(table)))
    else:
        if table.keeps_symbols or may_join(scanner, draft_of(table)):
            # Writing the output changes the word, so its symbols are set aside first.
            draft_of(table).flags |= HAS_SYMBOLS
            header = PhonemeHeader(size=table.word.current.size, is_listed=is_listed)
            table.spelling.size = 0
            append(&table.spelling, &header, sizeof(PhonemeHeader))
            append(&table.spelling, table.word.current.data, header.size)
        if scanner.pronouncer.distinctions is not None:
            scanner.pronouncer.distinguish(key_of(draft_of(table)), &table.word)
        scanner.notation.write(&table.word, &table.draft)
    draft_of(table).output_size = table.draft.size - output_start
    if scanner.orthography is not None:
        add_spoken_form(scanner, table, has_letters)
    if draft_of(table).flags & HAS_SYMBOLS:
        append(&table.draft, table.spelling.data, table.spelling.size)
    return store_draft(table, key_hash)


cdef int load_spoken_letters(Scanner scanner, Table table) except -1 nogil:
    """Load `table.letters` with what the draft is said as, and return whether it has any."""
    cdef const CacheEntry* draft = draft_of(table)
    if not draft.flags & HAS_PHONEMES:
        return False
    if draft.kind != WORD_ITEM:
        return scanner.orthography.load_phonemes(&table.word, &table.letters)
    scanner.orthography.load_word(key_of(draft), &table.letters)
    return True


cdef int add_spoken_form(Scanner scanner, Table table, bint has_letters) except -1 nogil:
    """Add the spoken form of a word, or of a mark that the spelling may not allow, to the draft."""
    cdef Py_ssize_t start = table.draft.size
    if has_letters:
        scanner.orthography.notation.write(&table.letters, &table.draft)
    elif draft_of(table).kind != PUNCTUATION_ITEM or scanner.orthography.marks is None:
        return 0
    elif not draft_of(table).flags & IS_INVISIBLE:
        scanner.orthography.write_mark(key_of(draft_of(table)), &table.draft)
    draft_of(table).spoken_end = table.draft.size - start + 1
    return 0


cdef inline CacheEntry* store_draft(Table table, const uint32_t* key_hash) except NULL nogil:
    """Copy the draft into the cache, or spill it if there is no room, and return the copy."""
    cdef Py_ssize_t size = table.draft.size
    cdef CacheEntry* entry = <CacheEntry*>arena_allocate(&table.cache.storage, &table.chunk, size)
    if entry != NULL:
        memcpy(entry, table.draft.data, size)
        if key_hash != NULL:
            cache_insert(&table.cache.storage, &table.chunk, key_hash[0], entry)
        return entry
    entry = table.spill(size)
    memcpy(entry, table.draft.data, size)
    if key_hash != NULL:
        table.recent_spills[key_hash[0] % SPILL_SLOTS] = entry
    return entry


cdef inline bint is_dropped(Scanner scanner, const CacheEntry* entry) noexcept nogil:
    """Return whether an entry without phonemes has an empty output, rather than its own text."""
    if entry.flags & IS_FOREIGN:
        return scanner.drops_foreign
    return is_silent(scanner, entry)


cdef inline bint is_silent(Scanner scanner, const CacheEntry* entry) noexcept nogil:
    """Return whether an entry is neither pronounced nor written, and yet is not foreign.

    Markup is silent. So are emoji, if words in Latin letters are pronounced.
    """
    cdef Category category
    cdef Text key = key_of(entry)
    if scanner.pronouncer.latin is None or entry.variant != 0:
        return entry.variant >> JOIN_BITS == SILENT
    scanner.script.scan_atom(key.start, &category)
    return category == FOREIGN and is_emoji(key)


cdef inline bint may_join(Scanner scanner, const CacheEntry* entry) noexcept nogil:
    """Return whether a word is in the first set of a rule that joins two words, as either one.

    Such a word keeps its symbols, so that `make_joined_entry` need not pronounce it again.
    """
    cdef const Phrase* joins = &scanner.join_rules
    if joins.rules == 0 or entry.variant != 0:
        return False
    cdef const uint64_t* allowed = scanner.classes.profiles[entry.class_id].rules[joins.group]
    return ((allowed[FIRST_ATOM + ONE_SPACE] | allowed[SECOND_ATOM + ONE_SPACE]) & joins.rules) != 0


cdef inline CacheEntry* make_joined_entry(
    Scanner scanner, Table table, const CacheEntry* plain, uint32_t side
) except NULL nogil:
    """Make the entry for a word that joins a neighbour, from the symbols of its plain entry."""
    cdef PhonemeHeader header
    cdef const char* symbols = cached_symbols(plain, &header)
    table.word.current.size = 0
    append(table.word.current, symbols, header.size)
    scanner.pronouncer.join(&table.word, side)
    if length_of(&table.word) == 0:  # With no phonemes left, it has another kind and other classes.
        return scanner.entry_of(table, key_of(plain), side)

    cdef CacheEntry* draft = start_entry(table, key_of(plain), side)
    draft.name_id = plain.name_id
    draft.class_id = plain.class_id
    draft.kind = plain.kind
    draft.flags = plain.flags & ~HAS_SYMBOLS
    return finish_entry(scanner, table, NULL, header.is_listed)


cdef inline CacheEntry* make_other_entry(
    Scanner scanner, Table table, Text key, uint32_t key_hash, uint32_t variant
) except NULL nogil:
    """Make the entry for anything but a word of the language: digits, marks or other letters."""
    cdef CacheEntry* draft = start_entry(table, key, variant)
    cdef Category category
    key = key_of(draft)  # This copy has a space after it, at which an atom must end.
    cdef bint is_one_atom = scanner.script.scan_atom(key.start, &category) == key.start + key.size

    scanner.script.spell(key, &table.spelling)
    cdef TrieMatch in_grammar = look_up_name(scanner, &table.spelling)
    cdef RegexState regex_state = regex_state_of_spelling(scanner.classes, &table.spelling)
    if has_malformed_text(&table.spelling):
        draft.flags |= IS_MALFORMED

    cdef int origin = scanner.pronouncer.pronounce(key, variant, &table.word, &table.spelling)
    if length_of(&table.word) > 0:
        draft.kind = LISTED_ITEM if origin == LISTED else ENGLISH_ITEM
        draft.flags |= HAS_PHONEMES
    else:
        set_unpronounced_kind(scanner, draft, category)
    # A run that ends in an ASCII digit has no digit after it, of any script.
    if category == DIGIT_RUN and is_one_atom and is_ascii_byte(key.start[key.size - 1]):
        draft.flags |= IS_WHOLE_ATOM

    if variant >> JOIN_BITS == UNSAID:  # No grammar rule may take it for the atom it starts with.
        regex_state = scanner.classes.start
        in_grammar = TrieMatch(0, 0)
        category = FOREIGN
    cdef int kind_in_grammar = draft.kind
    if origin == SPELT and draft.flags & HAS_PHONEMES:
        # To the grammar an acronym is still foreign, so that a rule writes out its letters' names.
        kind_in_grammar = FOREIGN_ITEM
    draft.name_id = in_grammar.value
    draft.class_id = scanner.classes.classify(regex_state, in_grammar, category, kind_in_grammar)
    return finish_entry(scanner, table, &key_hash, origin == LISTED)


cdef inline void set_unpronounced_kind(
    Scanner scanner, CacheEntry* draft, Category category
) noexcept nogil:
    """Set the kind and the flags of a draft that has no phonemes, by its first atom's category."""
    if is_silent(scanner, draft):
        draft.kind = PUNCTUATION_ITEM
    elif draft.variant >> JOIN_BITS == UNSAID or category not in (PUNCTUATION, BREAK, INVISIBLE):
        draft.kind = FOREIGN_ITEM
        draft.flags |= IS_FOREIGN
    elif category == INVISIBLE:
        draft.kind = PUNCTUATION_ITEM
        draft.flags |= IS_INVISIBLE
    else:
        draft.kind = LINE_BREAK if category == BREAK else PUNCTUATION_ITEM
        draft.flags |= IS_WHOLE_ATOM


cdef inline TrieMatch look_up_name(Scanner scanner, const Buffer* spelling) noexcept nogil:
    """Return what the grammar's word lists have for a buffer of code points."""
    cdef const uint32_t* code_points = <const uint32_t*>spelling.data
    return trie_find(scanner.classes.names, code_points, spelling_length(spelling))


cdef inline RegexState regex_state_of_spelling(
    Classes classes, const Buffer* spelling
) noexcept nogil:
    """Run the automata of the grammar's regular expressions over a buffer of code points."""
    cdef const uint32_t* code_points = <const uint32_t*>spelling.data
    cdef RegexState regex_state = classes.start
    cdef Py_ssize_t index
    for index in range(spelling_length(spelling)):
        regex_state = next_regex_state(classes, regex_state, code_points[index])
    return regex_state


cdef inline bint has_malformed_text(const Buffer* spelling) noexcept nogil:
    """Return whether a buffer of code points has one that valid UTF-8 cannot encode."""
    cdef const uint32_t* code_points = <const uint32_t*>spelling.data
    cdef uint32_t code_point
    for code_point in code_points[:spelling_length(spelling)]:
        if code_point == MALFORMED or FIRST_SURROGATE <= code_point <= LAST_SURROGATE:
            return True
    return False


cdef inline Py_ssize_t spelling_length(const Buffer* spelling) noexcept nogil:
    return spelling.size // sizeof(uint32_t)
