"""Works out a word's syllables and stress, which the cache leaves to the outputs that want them."""

cimport cython

from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.cache cimport key_of


@cython.final
cdef class Sounds:
    def __cinit__(
        self, Pronouncer pronouncer not None, Notation marked not None, Notation alone not None
    ):
        self.pronouncer = pronouncer
        self.marked = marked
        self.alone = alone

    cdef uint32_t new_owner(self) noexcept:
        self.owners += 1
        return self.owners

    cdef int write(self, Table table, const Entry* entry, Py_ssize_t* seam) except -1 nogil:
        """Fill `table.sounds` with the marked notation, and from the seam with the word alone.

        Returns whether a lexicon had a part in it.
        """
        cdef bint is_listed = self.pronouncer.pronounce(
            key_of(entry), entry.variant, &table.word, &table.spelling
        )
        table.sounds.size = table.spelling.size = 0
        append(&table.spelling, table.word.now.data, table.word.now.size)
        self.marked.write(&table.word, &table.sounds)
        seam[0] = table.sounds.size
        table.word.now.size = 0
        append(table.word.now, table.spelling.data, table.spelling.size)
        self.alone.write(&table.word, &table.sounds)
        return is_listed
