"""Works out a word's syllables and stress, which the cache leaves to the outputs that want them."""

cimport cython

from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.utf8 cimport Text, append_text
from sinhala_g2p._native.words cimport LISTED

cdef uint32_t owners = 0


cdef uint32_t new_output_id() noexcept:
    global owners
    owners += 1
    return owners


@cython.final
cdef class Syllabifier:
    """`alone` is None if a word alone is written as it is in running text."""

    def __cinit__(self, Pronouncer pronouncer not None, Notation marked not None, Notation alone):
        self.pronouncer = pronouncer
        self.marked = marked
        self.alone = alone

    cdef int write(self, Table table, const CacheEntry* entry, Py_ssize_t* seam) except -1 nogil:
        """Fill `table.sounds` with the marked notation, and from the seam with the word alone.

        Returns whether a lexicon had a part in it.
        """
        cdef Text output = output_of(entry)
        cdef const char* symbols
        cdef PhonemeHeader header
        if entry.flags & HAS_SYMBOLS:
            symbols = kept_symbols(entry, &header)
        else:
            header.is_listed = LISTED == self.pronouncer.pronounce(
                key_of(entry), entry.variant, &table.word, &table.spelling
            )
            header.size, table.spelling.size = table.word.now.size, 0
            append(&table.spelling, table.word.now.data, header.size)
            symbols = table.spelling.data
        table.sounds.size = table.word.now.size = 0
        append(table.word.now, symbols, header.size)
        self.marked.write(&table.word, &table.sounds)
        seam[0] = table.sounds.size
        if self.alone is None:
            append_text(&table.sounds, output)
        else:
            table.word.now.size = 0
            append(table.word.now, symbols, header.size)
            self.alone.write(&table.word, &table.sounds)
        return header.is_listed
