"""Gives each combination of an atom's traits a class ID and a profile, when it is first seen.

Uses nothing from the other fragments.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.platform cimport (
    allocate_pages,
    free_pages,
    load_acquire,
    lowest_bit,
    set_if_zero,
    store_release,
)
from sinhala_g2p._native.words cimport BMP_SIZE, TrieMatch

from sinhala_g2p.errors import G2PError


@cython.final
cdef class Classes:
    """Classifies atoms by the `Program` and the `GazetteerTables` of `text/grammar/program.py`."""

    def __cinit__(self, program, gazetteer):
        cdef Py_UCS4 character
        if len(gazetteer.test_sets) > MAX_TEST_SETS * gazetteer.words_per_set:
            raise G2PError(f"the grammar's words pass over {MAX_TEST_SETS} different sets of tests")

        self.owners = program, gazetteer
        self.test_sets = <const uint64_t*>buffer_address(gazetteer.test_sets, sizeof(uint64_t))
        self.words_per_set = gazetteer.words_per_set
        self.first_category_set = gazetteer.first_category_set
        self.first_kind_set = gazetteer.first_kind_set
        self.names = gazetteer.names
        self.name_sets = <const uint16_t*>buffer_address(gazetteer.name_sets, sizeof(uint16_t))

        automata = program.automata
        self.transitions = <const uint16_t*>buffer_address(automata.transitions, sizeof(uint16_t))
        self.character_class_count = len(automata.transitions) // len(gazetteer.state_sets)
        self.start = RegexState(automata.anchored_start, automata.unanchored_start)
        self.state_sets = <const uint16_t*>buffer_address(gazetteer.state_sets, sizeof(uint16_t))

        prefilter = program.prefilter
        self.prefilter_masks = <const PrefilterMask*>buffer_address(prefilter.masks, 1)
        self.prefilter_starts = <const int32_t*>buffer_address(prefilter.starts, sizeof(int32_t))

        self.character_classes = <uint16_t*>PyMem_Calloc(BMP_SIZE, sizeof(uint16_t))
        self.signatures = <uint64_t*>PyMem_Calloc(MAX_CLASS_IDS, sizeof(uint64_t))
        self.profiles = <ClassProfile*>allocate_pages(MAX_CLASS_IDS * sizeof(ClassProfile))
        self.slots = <uint32_t*>PyMem_Calloc(CLASS_ID_SLOTS, sizeof(uint32_t))
        if not (self.character_classes and self.signatures and self.profiles and self.slots):
            raise MemoryError
        for character, character_class in automata.character_classes.items():
            if character < BMP_SIZE - 1:
                self.character_classes[character] = character_class

    def __dealloc__(self):
        PyMem_Free(self.character_classes)
        PyMem_Free(self.signatures)
        free_pages(self.profiles, MAX_CLASS_IDS * sizeof(ClassProfile))
        PyMem_Free(self.slots)

    cdef int classify(
        self, RegexState state, TrieMatch in_grammar, int category, int kind
    ) except -1 nogil:
        """Return an atom's class ID, given where its spelling leads in the automata and `names`."""
        cdef uint64_t signature = (
            <uint64_t>(self.first_category_set + category) << CATEGORY_SHIFT
            | <uint64_t>(self.first_kind_set + kind) << KIND_SHIFT
            | <uint64_t>self.state_sets[state.anchored] << ANCHORED_REGEX_SHIFT
            | <uint64_t>self.state_sets[state.unanchored] << UNANCHORED_REGEX_SHIFT
            | <uint64_t>self.name_sets[in_grammar.value] << SPELLING_SHIFT
            | <uint64_t>in_grammar.stem << STEM_SHIFT
        )
        return class_id_of(self, signature)

    cdef int with_kind(self, int class_id, int kind) except -1 nogil:
        """Return the class ID that an atom has as part of an item of another kind."""
        cdef uint64_t kind_field = <uint64_t>SHORT_FIELD_MASK << KIND_SHIFT
        cdef uint64_t other_fields = self.signatures[class_id] & ~kind_field
        return class_id_of(self, other_fields | (self.first_kind_set + kind) << KIND_SHIFT)


cdef inline uint32_t* find_class_slot(
    Classes classes, uint64_t signature, uint32_t* content
) noexcept nogil:
    """Return the slot that has a signature, or else the empty one where it belongs.

    `content` gets what the slot held when it was read, since another thread may fill it later.
    """
    # This is Fibonacci hashing, with linear probing.
    cdef uint32_t index = signature * 0x9E3779B97F4A7C15ULL >> 48
    cdef uint32_t* slot
    while True:
        slot = &classes.slots[index % CLASS_ID_SLOTS]
        content[0] = load_acquire(slot)
        if content[0] == 0 or classes.signatures[content[0] - 1] == signature:
            return slot
        index += 1


cdef inline int class_id_of(Classes classes, uint64_t signature) except -1 nogil:
    """Return the class ID of a signature, which is made if the signature is new."""
    cdef uint32_t content
    find_class_slot(classes, signature, &content)
    if content == 0:
        return add_class_id(classes, signature)
    return content - 1


cdef int add_class_id(Classes classes, uint64_t signature) except -1 nogil:
    """Make and return the class ID of a signature, unless another thread has just made it."""
    cdef uint32_t content
    while not set_if_zero(&classes.lock, 1):
        pass
    cdef uint32_t* slot = find_class_slot(classes, signature, &content)
    if content == 0 and classes.class_id_count < MAX_CLASS_IDS:
        classes.signatures[classes.class_id_count] = signature
        fill_class_profile(classes, signature, &classes.profiles[classes.class_id_count])
        classes.class_id_count += 1
        content = classes.class_id_count
        store_release(slot, content)  # Only now can other threads find the profile.
    store_release(&classes.lock, 0)
    if content == 0:
        with gil:
            raise G2PError(f"the grammar's classes combine in over {MAX_CLASS_IDS} ways")
    return content - 1


cdef void fill_class_profile(
    Classes classes, uint64_t signature, ClassProfile* profile
) noexcept nogil:
    """Fill a zeroed profile with the tests of a signature's sets, and the rules that they allow."""
    cdef uint16_t[SIGNATURE_FIELDS] sets = [
        signature >> CATEGORY_SHIFT & SHORT_FIELD_MASK,
        signature >> KIND_SHIFT & SHORT_FIELD_MASK,
        (signature >> ANCHORED_REGEX_SHIFT) % MAX_TEST_SETS,
        (signature >> UNANCHORED_REGEX_SHIFT) % MAX_TEST_SETS,
        (signature >> SPELLING_SHIFT) % MAX_TEST_SETS,
        (signature >> STEM_SHIFT) % MAX_TEST_SETS,
    ]
    cdef Py_ssize_t field, word
    cdef uint64_t passed
    for word in range(classes.words_per_set):
        passed = 0
        for field in range(SIGNATURE_FIELDS):
            passed |= classes.test_sets[sets[field] * classes.words_per_set + word]
        profile.passed_tests[word] = passed
        while passed:
            allow_rules_of_test(classes, TESTS_PER_WORD * word + lowest_bit(passed), profile)
            passed &= passed - 1


cdef inline void allow_rules_of_test(
    Classes classes, Py_ssize_t test, ClassProfile* profile
) noexcept nogil:
    """Add to a profile the rules that the prefilter allows for an atom that passes a test."""
    cdef uint64_t* columns = <uint64_t*>profile.rules
    cdef const PrefilterMask* mask
    cdef Py_ssize_t index
    for index in range(classes.prefilter_starts[test], classes.prefilter_starts[test + 1]):
        mask = &classes.prefilter_masks[index]
        columns[mask.column] |= mask.rules
