"""Says an inflected form of a word in the user's lexicon, as `සමන්ට` is of `සමන්`.

The model reads the whole form, and the listed phonemes then replace those of its base. The model
keeps the base's last phoneme if the ending has changed that, as by voicing it.

Uses these names from the other fragments:
    pronouncer.pxd.pxi: Pronouncer, NO_READING
    pronouncer.pxi: StoredString, next_stored_string, replace_prefix, stored_string
    trie.pxd.pxi: WordKey, trie_child, trie_find_word, NO_NODE, TRIE_ROOT
"""

from libc.stdint cimport uint32_t

from sinhala_g2p._native.buffer cimport (
    WordBuffer,
    append,
    free_word,
    init_word,
    length_of,
    symbol_t,
    symbols_of,
)

cdef enum:
    # In letters. A shorter entry is likelier a homograph, such as කර, whose look-alikes with an
    # ending are other words.
    MIN_BASE_LENGTH = 3


cdef ListedBase find_listed_base(Pronouncer pronouncer, const WordKey* word) noexcept nogil:
    """Return the longest listed word that a word is a form of, which has NO_READING if none is.

    The walk down the lexicon soon ends for most words, and only its nodes are tried with endings.
    """
    cdef ListedBase base = ListedBase(NO_READING, 0, NULL, 0)
    cdef uint32_t node = TRIE_ROOT
    cdef uint32_t offset, reading
    cdef StoredString removed
    cdef WordKey ending
    cdef Py_ssize_t shared
    for shared in range(1, word.length):
        node = trie_child(pronouncer.lexicon, node, word.code_points[word.symbols[shared - 1]])
        if node == NO_NODE:
            break
        ending = WordKey(word.symbols + shared, word.length - shared, word.code_points)
        offset = trie_find_word(pronouncer.name_endings, &ending).value
        removed = stored_string(pronouncer.readings, offset)
        while removed.length > 0:
            # Each string starts with a boundary, so that only the end of the list is empty.
            reading = value_after(pronouncer, node, removed.symbols + 1, removed.length - 1)
            if reading != NO_READING and shared + removed.length - 1 >= MIN_BASE_LENGTH:
                base = ListedBase(reading, shared, removed.symbols + 1, removed.length - 1)
            removed = next_stored_string(removed)
    return base


cdef inline uint32_t value_after(
    Pronouncer pronouncer, uint32_t node, const symbol_t* letters, Py_ssize_t length
) noexcept nogil:
    """Return the lexicon's value for the word that goes on from a node with some more letters."""
    cdef Py_ssize_t index
    for index in range(length):
        node = trie_child(pronouncer.lexicon, node, pronouncer.script.code_points[letters[index]])
    return pronouncer.lexicon.nodes[node].value


cdef int say_inflected(Pronouncer pronouncer, WordBuffer* word, ListedBase base) except -1 nogil:
    """Replace the letters of an inflected form with its phonemes."""
    cdef WordBuffer unlisted
    init_word(&unlisted)
    try:
        append(unlisted.current, symbols_of(word), base.shared_length * sizeof(symbol_t))
        append(unlisted.current, base.last_letters, base.last_length * sizeof(symbol_t))
        pronouncer.model.apply(&unlisted)
        pronouncer.model.apply(word)
        replace_base(word, &unlisted, stored_string(pronouncer.readings, base.reading))
    finally:
        free_word(&unlisted)
    return 0


cdef int replace_base(
    WordBuffer* form, const WordBuffer* unlisted, StoredString listed
) except -1 nogil:
    """Put a base's listed phonemes in a form, in place of as many as the model gives the base."""
    cdef Py_ssize_t length = min(length_of(unlisted), length_of(form))
    if length > 0 and symbols_of(form)[length - 1] != symbols_of(unlisted)[length - 1]:
        length -= 1
        listed.length -= 1
    return replace_prefix(form, length, listed)
