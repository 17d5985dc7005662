"""Lists what one typed word may stand for, whatever its neighbours are, and caches the list.

The candidates are the cheapest words of the language, the word as it is typed, and an English word
with one of the language's suffixes.

Uses these names from the other fragments:
    beam_search.pxi: Alignment, Search, SearchLimits, align_word, search_words, and its constants
    channel.pxi: Channel, spell_units
    cost_table.pxi: CostTable, find_cost, hash_pair, hash_text, hash_word, NOT_LISTED
    ngrams.pxi: Node, checked_nodes
    replacements.pxi: Replacements, find_replacement
    reranker.pxi: Reranker
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from sinhala_g2p._native.buffer cimport Buffer, append, free_buffer, init_buffer
from sinhala_g2p._native.utf8 cimport Text, append_text, text_from

cdef enum:
    MAX_NATIVE_CANDIDATES = 6
    MAX_CANDIDATES = MAX_NATIVE_CANDIDATES + 2
    MIN_STEM_LETTERS = 3  # An English word of fewer takes no suffix.
    MAX_SUFFIX_LETTERS = 10
    CACHE_SLOTS = 1 << 18
    MAX_CACHED_WORDS = CACHE_SLOTS // 2

# The costs that are set by hand. `sinhala_g2p.conversion.typing_model.Costs` describes them.
cdef struct Costs:
    int beam_width
    int step_width
    int stray_letter
    int candidate_width
    int unknown_word
    int unknown_letter
    int english_suffix
    int own_word
    int entering_english
    int staying_english
    int leaving_english
    int borrowed_word
    int suffix_gain

cdef struct Candidate:
    uint64_t word_hash  # That of its text, by which pairs of words are found.
    int32_t cost
    uint32_t text_start  # What is written, in `Workspace.texts`, after any letters that stay.
    uint32_t text_size
    uint32_t kept_letters  # How many of the typed letters stay as they are. If any, it is English.
    int32_t leaving_cost  # For a word of the language after it.
    uint32_t unit_count  # If it was found by the search, its `Alignment` follows its text.

cdef struct CandidateList:
    uint64_t typed_hash  # That of the small letters that it is for.
    uint32_t first  # In `Workspace.candidates`.
    uint32_t count  # The words of the language come first, in order of cost.
    bint is_chat  # Whether the word is a sign that its line is chat.

# In the table of pairs, this comes before each everyday word that is seldom in written prose.
SPOKEN = "spoken"
cdef uint64_t SPOKEN_HASH = hash_word(SPOKEN)


@cython.final
cdef class TypingModel:
    """All that is known of how one language is typed. It never changes, so threads can share it.

    `suffixes` gives the spelling of each suffix that an English word can take, by how it is typed.
    """

    cdef Channel channel
    cdef const Node* nodes
    cdef Reranker reranker
    cdef CostTable pairs  # How much cheaper a word is after another.
    cdef CostTable english
    cdef Replacements suffixes
    cdef Costs costs
    cdef bytes owner  # Keeps alive what `nodes` points into.

    def __cinit__(
        self,
        Channel channel not None,
        bytes ngrams not None,
        Reranker reranker not None,
        CostTable pairs not None,
        CostTable english not None,
        Replacements suffixes not None,
        Costs costs,
    ):
        self.channel = channel
        self.owner = ngrams
        self.nodes = checked_nodes(ngrams, channel.unit_count)
        self.reranker = reranker
        self.pairs = pairs
        self.english = english
        self.suffixes = suffixes
        self.costs = costs


@cython.final
cdef class Workspace:
    """All that one thread needs while it converts a text, with its own cache of candidates."""

    cdef Search search
    cdef uint32_t slots[CACHE_SLOTS]  # A hash table: one more than an index in `lists`, or 0.
    cdef Buffer lists  # A `CandidateList` for each typed word in the cache.
    cdef Buffer candidates
    cdef Buffer texts
    cdef Buffer lattice  # The words of one line; see transliterator.pxi.
    cdef Buffer out

    def __cinit__(self, TypingModel model not None):
        self.search.nodes = model.nodes
        self.search.limits = SearchLimits(
            model.costs.beam_width, model.costs.step_width, model.costs.stray_letter
        )
        init_buffer(&self.lists)
        init_buffer(&self.candidates)
        init_buffer(&self.texts)
        init_buffer(&self.lattice)
        init_buffer(&self.out)

    def __dealloc__(self):
        free_buffer(&self.lists)
        free_buffer(&self.candidates)
        free_buffer(&self.texts)
        free_buffer(&self.lattice)
        free_buffer(&self.out)


cdef inline Candidate kept_word(uint64_t word_hash, int cost, Py_ssize_t size) noexcept nogil:
    """Return a candidate that leaves so many letters as they are, and adds nothing to them."""
    return Candidate(
        word_hash, cost, text_start=0, text_size=0, kept_letters=size, leaving_cost=0, unit_count=0
    )


cdef inline Alignment alignment_of(Workspace workspace, const Candidate* candidate) noexcept nogil:
    cdef const char* text = workspace.texts.data + candidate.text_start
    cdef const uint8_t* units = <const uint8_t*>text + candidate.text_size
    return Alignment(candidate.unit_count, units, units + candidate.unit_count)


cdef void clear_cache_if_full(Workspace workspace) noexcept nogil:
    """Empty the cache if it is full. The candidates that it has given are then no longer valid."""
    if workspace.lists.size // <Py_ssize_t>sizeof(CandidateList) >= MAX_CACHED_WORDS:
        memset(workspace.slots, 0, sizeof(workspace.slots))
        workspace.lists.size = workspace.candidates.size = workspace.texts.size = 0


cdef const CandidateList* find_candidates(
    TypingModel model, Workspace workspace, Text letters
) except NULL nogil:
    """Return the candidates of a word in small letters, which are valid until the next call."""
    cdef CandidateList found = CandidateList(hash_text(letters), 0, 0, False)
    cdef const CandidateList* lists = <const CandidateList*>workspace.lists.data
    cdef uint32_t index = (found.typed_hash >> 32) % CACHE_SLOTS
    while workspace.slots[index]:
        if lists[workspace.slots[index] - 1].typed_hash == found.typed_hash:
            return &lists[workspace.slots[index] - 1]
        index = (index + 1) % CACHE_SLOTS

    found.first = workspace.candidates.size // sizeof(Candidate)
    add_native_candidates(model, workspace, letters)
    add_english_candidates(model, workspace, letters, found.typed_hash)
    found.count = workspace.candidates.size // sizeof(Candidate) - found.first
    found.is_chat = is_sign_of_chat(model, workspace, found)
    append(&workspace.lists, &found, sizeof(found))
    workspace.slots[index] = workspace.lists.size // sizeof(CandidateList)
    return <const CandidateList*>workspace.lists.data + workspace.slots[index] - 1


cdef int add_native_candidates(
    TypingModel model, Workspace workspace, Text letters
) except -1 nogil:
    """Add the cheapest distinct words of the language."""
    cdef const Beam* words = &workspace.search.words
    cdef uint8_t[2 * MAX_WORD_UNITS] room
    cdef Alignment word
    cdef uint64_t[MAX_NATIVE_CANDIDATES] hashes
    cdef int count = 0
    cdef int index, other
    cdef Candidate new
    search_words(&workspace.search, model.channel, letters)
    for index in range(words.count):
        new.cost = words.hypotheses[index].cost
        if count == MAX_NATIVE_CANDIDATES:
            break
        if new.cost > words.hypotheses[0].cost + model.costs.candidate_width:
            break
        new.text_start = workspace.texts.size
        word = align_word(&workspace.search, words.hypotheses[index], room)
        spell_units(model.channel, Text(<const char*>word.units, word.count), &workspace.texts)
        new.text_size = workspace.texts.size - new.text_start
        new.word_hash = hash_text(text_from(&workspace.texts, new.text_start))
        new.kept_letters = new.leaving_cost = 0
        new.unit_count = word.count
        for other in range(count):
            if hashes[other] == new.word_hash:  # Its units were typed in another way.
                break
        else:
            hashes[count] = new.word_hash
            count += 1
            append(&workspace.texts, word.units, word.count)
            append(&workspace.texts, word.typed_ends, word.count)
            append(&workspace.candidates, &new, sizeof(new))
    return 0


cdef bint is_sign_of_chat(
    TypingModel model, Workspace workspace, CandidateList found
) noexcept nogil:
    """Return whether a word's cheapest candidate is an everyday word, or has an untyped vowel."""
    cdef const Candidate* candidates = <const Candidate*>workspace.candidates.data + found.first
    cdef Alignment word = alignment_of(workspace, &candidates[0])
    cdef int index
    for index in range(1, found.count):
        if candidates[index].cost < candidates[0].cost:
            return False
    for index in range(1, word.count):
        if word.typed_ends[index] == word.typed_ends[index - 1]:
            if model.channel.is_vowel_sign[word.units[index]]:
                return True
    return find_cost(model.pairs, hash_pair(SPOKEN_HASH, candidates[0].word_hash)) != NOT_LISTED


cdef int add_english_candidates(
    TypingModel model, Workspace workspace, Text letters, uint64_t typed_hash
) except -1 nogil:
    """Add the word as it is typed, and the cheapest English word with a suffix if there is one."""
    cdef int cost = find_cost(model.english, typed_hash)
    if cost == NOT_LISTED:
        cost = model.costs.unknown_word + letters.size * model.costs.unknown_letter
    cdef Candidate new = kept_word(typed_hash, cost, letters.size)
    new.leaving_cost = model.costs.leaving_english + max(model.costs.borrowed_word - cost, 0)
    append(&workspace.candidates, &new, sizeof(new))

    cdef Text suffix, best_suffix
    cdef Py_ssize_t size
    new = kept_word(typed_hash, INT32_MAX, 0)
    for size in range(max(letters.size - MAX_SUFFIX_LETTERS, MIN_STEM_LETTERS), letters.size):
        suffix = find_replacement(model.suffixes, Text(letters.start + size, letters.size - size))
        if suffix.start != NULL:
            cost = find_cost(model.english, hash_text(Text(letters.start, size)))
            if cost == NOT_LISTED:
                continue
            cost = max(cost, model.costs.borrowed_word) + model.costs.english_suffix
            if cost < new.cost:
                new.cost = cost
                new.kept_letters = size
                best_suffix = suffix
    if new.cost != INT32_MAX:
        new.text_start = workspace.texts.size
        new.text_size = best_suffix.size
        append_text(&workspace.texts, best_suffix)
        append(&workspace.candidates, &new, sizeof(new))
    return 0
