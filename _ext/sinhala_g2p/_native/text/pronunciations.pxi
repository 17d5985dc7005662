"""Makes `Pronunciation` objects from the marked notation, which words/notation.pxd.pxi describes.

Uses these names from the other fragments:
    hashing.pxd.pxi: HASH_SEED
    instances.pxi: InstanceFactory, new_tuple, set_tuple_item
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, free_buffer, init_buffer
from sinhala_g2p._native.utf8 cimport Text, append_text, as_str, text_from
from sinhala_g2p._native.words cimport Phoneme, encode_utf8, next_phoneme

cdef enum:
    INTERN_BITS = 13
    INTERN_SLOTS = 1 << INTERN_BITS
    MAX_INTERNED_SIZE = 7  # In bytes. The bytes and their count must fit in one 64-bit key.


@cython.final
cdef class PronunciationFactory:
    """Makes instances of `Pronunciation`, a class that this extension cannot import."""

    cdef InstanceFactory instances
    # A direct-mapped cache of short strings. A hash of the key indexes both; see `intern`.
    cdef list interned_strings
    cdef uint64_t interned_keys[INTERN_SLOTS]

    def __cinit__(self, type pronunciation_type not None):
        self.instances = InstanceFactory(
            pronunciation_type,
            ("phonemes", "syllables", "stress", "source", "confidence", "_text", "_marked"),
        )
        self.interned_strings = [""] * INTERN_SLOTS

    def __call__(self, str marked not None, str text not None, source, confidence=None):
        """Return the pronunciation that the marked notation gives, and whose `str` is `text`."""
        cdef Buffer encoded
        init_buffer(&encoded)
        try:
            encode_utf8(marked, &encoded)
            return self.make(text_from(&encoded, 0), marked, text, source, confidence)
        finally:
            free_buffer(&encoded)

    cdef make(self, Text encoded, str marked, str text, source, confidence):
        """Return a pronunciation, given its marked notation both in a buffer and as a `str`."""
        cdef Phoneme phoneme = before_first_phoneme(encoded)
        cdef Py_ssize_t phoneme_count = 0
        cdef Py_ssize_t syllable_count = 0
        while next_phoneme(&phoneme, encoded.start + encoded.size):
            phoneme_count += 1
            if phoneme.opens_syllable:
                syllable_count += 1
        cdef tuple phonemes = new_tuple(phoneme_count)
        cdef tuple syllables = new_tuple(syllable_count)
        cdef tuple stress = new_tuple(syllable_count)
        self.fill_tuples(encoded, phonemes, syllables, stress)
        return self.instances.make(phonemes, syllables, stress, source, confidence, text, marked)

    cdef int fill_tuples(
        self, Text encoded, tuple phonemes, tuple syllables, tuple stress
    ) except -1:
        """Fill new tuples of the right sizes from the marked notation."""
        cdef const char* end = encoded.start + encoded.size
        cdef Phoneme phoneme = before_first_phoneme(encoded)
        cdef Py_ssize_t phoneme_index = 0
        cdef Py_ssize_t syllable_index = 0
        cdef Text spelling
        cdef Buffer syllable  # The phonemes so far of the present syllable, without their marks.
        cdef bint has_phoneme = next_phoneme(&phoneme, end)
        init_buffer(&syllable)
        try:
            while has_phoneme:
                if phoneme.opens_syllable:
                    set_tuple_item(stress, syllable_index, phoneme.stress)
                spelling = Text(phoneme.start, phoneme.size)
                append_text(&syllable, spelling)
                set_tuple_item(phonemes, phoneme_index, self.intern(spelling))
                phoneme_index += 1

                has_phoneme = next_phoneme(&phoneme, end)
                if not has_phoneme or phoneme.opens_syllable:
                    set_tuple_item(syllables, syllable_index, self.intern(text_from(&syllable, 0)))
                    syllable_index += 1
                    syllable.size = 0
        finally:
            free_buffer(&syllable)
        return 0

    cdef inline intern(self, Text text):
        """Return a text as a `str`, and reuse a recent one if it can.

        A language has few phonemes and syllables, so sharing their strings saves time and memory.
        The text must be in a buffer, and must not be empty.
        """
        cdef uint64_t key
        if text.size > MAX_INTERNED_SIZE:
            return as_str(text)
        memcpy(&key, text.start, sizeof(key))
        key = key << 8 * (8 - text.size) | text.size  # The shift drops the bytes past the end.
        cdef Py_ssize_t slot = (key ^ key >> 32) * HASH_SEED >> (64 - INTERN_BITS)
        if self.interned_keys[slot] != key:
            self.interned_strings[slot] = as_str(text)
            self.interned_keys[slot] = key
        return self.interned_strings[slot]


cdef inline Phoneme before_first_phoneme(Text marked) noexcept nogil:
    """Return the state from which `next_phoneme` moves to the first phoneme."""
    return Phoneme(marked.start, 0, False, 0)
