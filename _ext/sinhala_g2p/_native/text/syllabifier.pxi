"""Works out a word's syllables and stress, which the cache leaves to the outputs that want them.

Uses these names from the other fragments:
    cache.pxd.pxi: CacheEntry, PhonemeHeader, cached_symbols, key_of, output_of, HAS_SYMBOLS
    table.pxd.pxi: Table
"""

cimport cython

from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.utf8 cimport Text, append_text, text_from
from sinhala_g2p._native.words cimport LISTED, Notation, Pronouncer


@cython.final
cdef class Syllabifier:
    """Writes an entry's phonemes in the two notations from which outputs describe a word."""

    def __cinit__(self, Pronouncer pronouncer not None, Notation marked not None, Notation alone):
        self.pronouncer = pronouncer
        self.marked = marked
        self.alone = alone

    cdef int write(
        self, Table table, const CacheEntry* entry, Py_ssize_t* marked_size
    ) except -1 nogil:
        """Fill `table.phonemes` with a word in the marked notation, and then as written alone.

        Sets `marked_size` to the size of the first part. Returns whether a lexicon had a part in
        the phonemes.
        """
        cdef Text symbols
        cdef bint is_listed = find_phoneme_symbols(self.pronouncer, table, entry, &symbols)
        table.phonemes.size = 0
        write_in_notation(self.marked, self.pronouncer, table, key_of(entry), symbols)
        marked_size[0] = table.phonemes.size
        if self.alone is None:
            append_text(&table.phonemes, output_of(entry))
        else:
            write_in_notation(self.alone, self.pronouncer, table, key_of(entry), symbols)
        return is_listed


cdef inline int find_phoneme_symbols(
    Pronouncer pronouncer, Table table, const CacheEntry* entry, Text* symbols
) except -1 nogil:
    """Point `symbols` at the bytes of an entry's phonemes. Return whether a lexicon had a part.

    An entry that was made for an output that needs no syllables is pronounced again.
    """
    cdef PhonemeHeader header
    if entry.flags & HAS_SYMBOLS:
        symbols.start = cached_symbols(entry, &header)
        symbols.size = header.size
        return header.is_listed
    cdef int origin = pronouncer.pronounce(
        key_of(entry), entry.variant, &table.word, &table.spelling
    )
    table.spelling.size = 0
    append(&table.spelling, table.word.current.data, table.word.current.size)
    symbols[0] = text_from(&table.spelling, 0)
    return origin == LISTED


cdef inline int write_in_notation(
    Notation notation, Pronouncer pronouncer, Table table, Text word, Text symbols
) except -1 nogil:
    """Append a word to `table.phonemes`, from a copy of its symbols, which a notation changes."""
    table.word.current.size = 0
    append_text(table.word.current, symbols)
    if pronouncer.distinctions is not None:
        pronouncer.distinguish(word, &table.word)
    return notation.write(&table.word, &table.phonemes)
