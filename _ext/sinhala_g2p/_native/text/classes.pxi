"""Finds which of a grammar's tests an atom passes, once for each distinct atom."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.platform cimport (
    allocate_table,
    fill_if_zero,
    free_table,
    load_acquire,
    lowest_bit,
    store_release,
)
from sinhala_g2p._native.words cimport BMP_SIZE

from sinhala_g2p.errors import G2PError

cdef enum:
    FIRST_CATEGORY = 1


@cython.final
cdef class Classes:
    """The tables are those of `Program` and `Tables` in `text/grammar/program.py`."""

    def __cinit__(self, program, gazetteer):
        cdef Py_UCS4 character
        self.tables = program, gazetteer
        self.sets = <const uint64_t*>buffer_address(gazetteer.sets, 8)
        self.width, self.first_kind = gazetteer.width, gazetteer.first_kind
        self.names = gazetteer.names
        self.name_sets = <const uint16_t*>buffer_address(gazetteer.name_sets, 2)
        self.steps = <const uint16_t*>buffer_address(program.steps, 2)
        self.state_count = len(gazetteer.state_sets)
        self.start = Shape(0, program.second_start)
        self.state_sets = <const uint16_t*>buffer_address(gazetteer.state_sets, 2)
        self.filters = <const Filter*>buffer_address(program.filters, 8)
        self.first_filters = <const int32_t*>buffer_address(program.first_filters, 4)
        if len(program.sources) >= 64 * MOST_GROUPS:
            raise G2PError("the grammar has too many lines")
        if self.width > TEST_WORDS or len(gazetteer.sets) > MOST_SETS * self.width:
            raise G2PError("the grammar has too many classes")

        self.columns = <uint16_t*>PyMem_Calloc(BMP_SIZE, sizeof(uint16_t))
        self.sources = <uint64_t*>PyMem_Calloc(MOST_SYMBOLS, 8)
        self.profiles = <Profile*>allocate_table(MOST_SYMBOLS * sizeof(Profile))
        self.slots = <uint32_t*>PyMem_Calloc(SYMBOL_SLOTS, 4)
        if not (self.columns and self.sources and self.profiles and self.slots):
            raise MemoryError
        for character, column in program.columns.items():
            if character < BMP_SIZE - 1:
                self.columns[character] = column

    def __dealloc__(self):
        PyMem_Free(self.columns)
        PyMem_Free(self.sources)
        free_table(self.profiles, MOST_SYMBOLS * sizeof(Profile))
        PyMem_Free(self.slots)

    cdef int classify(self, Shape shape, TrieMatch found, int category, int kind) except -1 nogil:
        """The symbol of an atom, given where its spelling leads in the shapes and in `names`."""
        cdef uint64_t sources = FIRST_CATEGORY + category | (self.first_kind + kind) << KIND
        sources |= <uint64_t>self.state_sets[shape.first] << SHAPE
        sources |= <uint64_t>self.state_sets[shape.second] << SECOND_SHAPE
        sources |= <uint64_t>found.stem << STEM
        return symbol_of(self, sources | <uint64_t>self.name_sets[found.value] << NAME)

    cdef int with_kind(self, int class_id, int kind) except -1 nogil:
        """The symbol of the same atom in an item of another kind."""
        cdef uint64_t sources = self.sources[class_id] & ~(0xFFULL << KIND)
        return symbol_of(self, sources | (self.first_kind + kind) << KIND)


cdef inline uint32_t* slot_of(Classes classes, uint64_t sources, uint32_t* held) noexcept nogil:
    """The slot that has this symbol, or else the empty one where it belongs."""
    cdef uint32_t slot = sources * 0x9E3779B97F4A7C15ULL >> 48
    while True:
        held[0] = load_acquire(&classes.slots[slot % SYMBOL_SLOTS])
        if not held[0] or classes.sources[held[0] - 1] == sources:
            return &classes.slots[slot % SYMBOL_SLOTS]
        slot += 1


cdef inline int symbol_of(Classes classes, uint64_t sources) except -1 nogil:
    cdef uint32_t held
    slot_of(classes, sources, &held)
    return held - 1 if held else add_symbol(classes, sources)


cdef int add_symbol(Classes classes, uint64_t sources) except -1 nogil:
    cdef uint32_t held
    while not fill_if_zero(&classes.lock, 1):
        pass
    cdef uint32_t* slot = slot_of(classes, sources, &held)
    if not held and classes.count < MOST_SYMBOLS:
        describe(classes, classes.count, sources)
        classes.count = held = classes.count + 1
        store_release(slot, held)
    store_release(&classes.lock, 0)
    if not held:
        with gil:
            raise G2PError(f"the grammar's classes combine in over {MOST_SYMBOLS} ways")
    return held - 1


cdef void describe(Classes classes, int class_id, uint64_t sources) noexcept nogil:
    cdef uint16_t[6] sets = [
        sources & 0xFF, sources >> KIND & 0xFF, sources >> SHAPE, sources >> SECOND_SHAPE,
        sources >> NAME, sources >> STEM,
    ]
    cdef Profile* profile = &classes.profiles[class_id]
    cdef uint64_t* lines = <uint64_t*>profile.lines
    cdef Py_ssize_t index, at, test
    cdef uint64_t bits
    classes.sources[class_id] = sources
    for at in range(classes.width):
        bits = 0
        for index in range(6):
            bits |= classes.sets[sets[index] % MOST_SETS * classes.width + at]
        profile.passes[at] = bits
        while bits:
            test, bits = 64 * at + lowest_bit(bits), bits & bits - 1
            for index in range(classes.first_filters[test], classes.first_filters[test + 1]):
                lines[classes.filters[index].place] |= classes.filters[index].lines
