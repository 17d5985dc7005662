"""Sorts numbers and texts, stably, with no call of a function for each comparison.

Words that are near in the alphabet share long prefixes, which comparing whole texts would read
again and again. So texts are sorted by their first eight bytes, taken as one integer, and each
group that ties is then sorted by the next eight: a most-significant-digit radix sort.

Uses nothing from the other fragments.
"""

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport Buffer, append, free_buffer, init_buffer, reserve
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    SORT_KEY_SIZE = 8  # In bytes.
    MAX_INSERTION_SORT_COUNT = 8

cdef struct SortItem:
    uint64_t key
    Py_ssize_t index  # Where the item stood at first.

# Neighbouring items whose texts are the same up to an offset.
cdef struct TiedGroup:
    SortItem* items
    Py_ssize_t count
    Py_ssize_t offset


@cython.final
cdef class Order:
    """A permutation of the indices of an array. Each sort keeps the order of those that tie."""

    cdef SortItem* items  # Points into `storage`.
    cdef Py_ssize_t count
    cdef Buffer storage  # The items, and then half as much room for merging them.
    cdef Buffer texts  # An array of `Text`, by the items' indices.
    cdef Buffer tied_groups  # A stack of those that are still to be sorted.

    def __cinit__(self, Py_ssize_t count):
        cdef Py_ssize_t index
        init_buffer(&self.storage)
        init_buffer(&self.texts)
        init_buffer(&self.tied_groups)
        self.items = <SortItem*>reserve(&self.storage, (count + count // 2) * sizeof(SortItem))
        self.count = count
        for index in range(count):
            self.items[index].index = index

    def __dealloc__(self):
        free_buffer(&self.storage)
        free_buffer(&self.texts)
        free_buffer(&self.tied_groups)

    cdef void sort_by_key(self) noexcept:
        """Sort by the keys that the caller has given the items, lowest first."""
        merge_sort(self.items, self.count, self.items + self.count)

    cdef Text* new_texts(self) except NULL:
        """Return room for a text at each index, which the caller fills for `sort_by_text`."""
        return <Text*>reserve(&self.texts, self.count * sizeof(Text))

    cdef int sort_by_text(self) except -1:
        """Sort by the texts, as Python sorts strings. No text may have a NUL."""
        cdef TiedGroup group = TiedGroup(self.items, self.count, 0)
        append(&self.tied_groups, &group, sizeof(TiedGroup))
        while self.tied_groups.size > 0:
            self.tied_groups.size -= sizeof(TiedGroup)
            memcpy(&group, self.tied_groups.data + self.tied_groups.size, sizeof(TiedGroup))
            self.sort_group(group)
        return 0

    cdef int sort_group(self, TiedGroup group) except -1:
        """Sort a group by the next bytes of its texts, and push the groups that tie in those."""
        cdef const Text* texts = <const Text*>self.texts.data
        cdef SortItem* items = group.items
        cdef TiedGroup tied
        cdef Py_ssize_t position
        cdef Py_ssize_t start = 0
        for position in range(group.count):
            items[position].key = sort_key_at(texts[items[position].index], group.offset)
        merge_sort(items, group.count, self.items + self.count)
        for position in range(1, group.count + 1):
            if position < group.count and items[position].key == items[start].key:
                continue
            # If the key's last byte is zero then the texts have ended, and are equal.
            if position - start > 1 and <uint8_t>items[start].key != 0:
                tied = TiedGroup(items + start, position - start, group.offset + SORT_KEY_SIZE)
                append(&self.tied_groups, &tied, sizeof(TiedGroup))
            start = position
        return 0


cdef inline uint64_t sort_key_at(Text text, Py_ssize_t offset) noexcept:
    """Return the bytes at an offset as a big-endian integer, with zeros past the text's end."""
    cdef const uint8_t* data = <const uint8_t*>text.start + offset
    cdef uint64_t key = 0
    cdef Py_ssize_t position
    for position in range(min(text.size - offset, <Py_ssize_t>SORT_KEY_SIZE)):
        key |= <uint64_t>data[position] << 8 * (SORT_KEY_SIZE - 1 - position)
    return key


cdef void merge_sort(SortItem* items, Py_ssize_t count, SortItem* spare) noexcept:
    """Sort items by their keys, with room in `spare` for half of them."""
    if count <= MAX_INSERTION_SORT_COUNT:
        insertion_sort(items, count)
        return
    cdef Py_ssize_t half = count // 2
    merge_sort(items, half, spare)
    merge_sort(items + half, count - half, spare)

    memcpy(spare, items, half * sizeof(SortItem))
    cdef const SortItem* left = spare
    cdef const SortItem* right = items + half
    cdef SortItem* out = items
    cdef bint takes_right
    while left < spare + half and right < items + count:
        # Used as a number, since a branch on it would be mispredicted half of the time.
        takes_right = right.key < left.key
        out[0] = (right if takes_right else left)[0]
        out += 1
        right += takes_right
        left += 1 - takes_right
    memcpy(out, left, (spare + half - left) * sizeof(SortItem))


cdef inline void insertion_sort(SortItem* items, Py_ssize_t count) noexcept:
    cdef Py_ssize_t position, place
    cdef SortItem item
    for position in range(1, count):
        item = items[position]
        place = position
        while place > 0 and items[place - 1].key > item.key:
            items[place] = items[place - 1]
            place -= 1
        items[place] = item
