"""Searches for the cheapest words that some letters could have been typed for.

A hypothesis is the start of a word, with the typed letters that it accounts for. The search goes
from letter to letter, and keeps in each position's beam only the few cheapest hypotheses. So its
work for a letter is bounded.

A unit that is not typed takes no letter. Each position has a second beam for the hypotheses that
end in one, and those must next take a letter.

Uses these names from the other fragments:
    channel.pxi: Channel, number_of_typed, and its constants
    ngrams.pxi: Node, and its functions and constants
    windows.pxi: WindowWeights, and its functions and constants
"""

from libc.stdint cimport INT32_MAX, int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    MAX_WORD_LETTERS = 48  # No word of a language is typed with more.
    MAX_WORD_UNITS = 2 * MAX_WORD_LETTERS + 1
    BEAM_SIZE = 8
    BEAM_COUNT = 2 * (MAX_WORD_LETTERS + 1)
    NO_STEP = 0

# These are costs.
cdef struct SearchLimits:
    int beam_width  # A hypothesis is dropped if it costs so much more than the best in its beam.
    int backoff_width  # Nor does it back off further than this past the best.
    int stray_letter  # For a typed letter that stands for no unit.

# A unit of a word, in a list that is linked from the word's end.
cdef struct Step:
    uint16_t previous
    uint16_t keying
    uint8_t unit
    uint8_t position  # That of the keying in the typed letters.

cdef struct Hypothesis:
    int32_t cost
    uint32_t node  # The longest n-gram of the model that its units end in.
    Step last  # Its last unit, which is `WORD_EDGE` if it has none yet.

cdef struct Beam:
    int count
    int32_t max_cost  # No dearer hypothesis is wanted.
    Hypothesis hypotheses[BEAM_SIZE]

cdef struct Search:
    const Node* nodes
    SearchLimits limits
    Beam beams[BEAM_COUNT]  # [2 * position + whether the last unit was not typed]
    Beam words  # The hypotheses that are whole words. Their `last` is the closing `WORD_EDGE`.
    int step_count
    Step steps[BEAM_COUNT * BEAM_SIZE + 1]

# The ways to go on from one beam.
cdef struct Extensions:
    int position
    int16_t corrections[MAX_KEYINGS]  # [keying]: what the windows there add to its cost
    int count
    const uint16_t* keyings[MAX_KEYING_LENGTH + 1]  # Each has a row of `Channel.keyings`,
    Beam* targets[MAX_KEYING_LENGTH + 1]  # and the beam that it leads to.
    bint can_end  # Whether all the letters have been taken.


cdef void search_words(
    Search* search, Channel channel, WindowWeights weights, Text letters
) noexcept nogil:
    """Fill `search.words` for up to MAX_WORD_LETTERS small letters. It may be left empty."""
    cdef Py_ssize_t index, length
    cdef Extensions ways
    cdef uint64_t[MAX_WORD_LETTERS + 1][WINDOW_COUNT] hashes
    for index in range(letters.size + 1):
        hash_windows(letters, index, hashes[index])
        prefetch_windows(weights, hashes[index])
    for index in range(2 * (letters.size + 1)):
        clear_beam(&search.beams[index])
    clear_beam(&search.words)
    search.step_count = NO_STEP + 1
    cdef Step start = Step(NO_STEP, NO_KEYING, WORD_EDGE, 0)
    add_to_beam(search, &search.beams[0], Hypothesis(0, START_NODE, start))

    for index in range(letters.size + 1):
        ways.position = index
        memset(ways.corrections, 0, (channel.keying_count + 1) * sizeof(int16_t))
        add_window_weights(weights, hashes[index], ways.corrections)
        ways.count = 0
        ways.can_end = index == letters.size
        for length in range(1, min(<Py_ssize_t>MAX_KEYING_LENGTH, letters.size - index) + 1):
            ways.keyings[ways.count] = channel.keyings[number_of_typed(letters.start + index, length)]
            ways.targets[ways.count] = &search.beams[2 * (index + length)]
            ways.count += 1
        ways.keyings[ways.count] = channel.keyings[number_of_typed(letters.start, 0)]
        ways.targets[ways.count] = &search.beams[2 * index + 1]
        search.beams[2 * index + 1].max_cost = search.beams[2 * index].max_cost

        ways.count += 1
        extend_beam(search, channel, &search.beams[2 * index], &ways)
        ways.count -= 1
        extend_beam(search, channel, &search.beams[2 * index + 1], &ways)


cdef inline void clear_beam(Beam* beam) noexcept nogil:
    beam.count = 0
    beam.max_cost = INT32_MAX // 2


cdef inline void add_to_beam(Search* search, Beam* beam, Hypothesis new) noexcept nogil:
    """Add a hypothesis in order of cost. Of two at one node, only the cheaper can lead anywhere."""
    cdef int index
    cdef int gap = min(beam.count, BEAM_SIZE - 1)  # The place that is freed for it.
    if beam != &search.words:
        for index in range(beam.count):
            if beam.hypotheses[index].node == new.node:
                gap = index
    if gap == beam.count:
        beam.count += 1
    elif beam.hypotheses[gap].cost <= new.cost:
        return
    while gap > 0 and beam.hypotheses[gap - 1].cost > new.cost:
        beam.hypotheses[gap] = beam.hypotheses[gap - 1]
        gap -= 1
    beam.hypotheses[gap] = new
    beam.max_cost = min(beam.max_cost, new.cost + search.limits.beam_width)
    prefetch(&search.nodes[first_child_of(search.nodes[new.node])])


cdef void extend_beam(
    Search* search, Channel channel, const Beam* beam, const Extensions* ways
) noexcept nogil:
    """Extend each of a beam's hypotheses by one unit, in all the ways that the letters allow."""
    cdef int index
    cdef Hypothesis hypothesis
    for index in range(beam.count):
        hypothesis = beam.hypotheses[index]
        if hypothesis.cost > beam.max_cost:
            break
        extend_hypothesis(search, channel, hypothesis, ways, beam.max_cost)
        hypothesis.cost += search.limits.stray_letter
        if not ways.can_end and hypothesis.cost <= ways.targets[0].max_cost:
            add_to_beam(search, ways.targets[0], hypothesis)


cdef inline void extend_hypothesis(
    Search* search, Channel channel, Hypothesis hypothesis, const Extensions* ways, int max_cost
) noexcept nogil:
    """Extend a hypothesis by the children of its node, and then of each node that it backs off to.

    A unit takes its cost from the first of those nodes that has it as a child.
    """
    cdef const uint8_t* keying_costs = channel.costs + hypothesis.last.unit * channel.keying_count
    cdef uint8_t[MAX_UNITS] is_done
    cdef uint32_t node = hypothesis.node
    cdef uint32_t child
    cdef int cost = hypothesis.cost
    cdef int unit, way, keying
    cdef Hypothesis new
    memset(is_done, False, sizeof(is_done))
    new.last.previous = search.step_count
    new.last.position = ways.position
    search.steps[search.step_count] = hypothesis.last
    search.step_count += 1

    while True:
        for child in range(first_child_of(search.nodes[node]), first_child_of(search.nodes[node + 1])):
            unit = unit_of(search.nodes[child])
            if is_done[unit]:
                continue
            is_done[unit] = True
            new.node = child
            new.last.unit = unit
            if unit == WORD_EDGE and ways.can_end and hypothesis.last.unit != WORD_EDGE:
                new.cost = cost + cost_of(search.nodes[child])
                add_to_beam(search, &search.words, new)
            for way in range(ways.count):
                keying = ways.keyings[way][unit]
                if keying != NO_KEYING and keying_costs[keying - 1] != IMPOSSIBLE:
                    new.cost = cost + cost_of(search.nodes[child]) + keying_costs[keying - 1]
                    new.cost += ways.corrections[keying]
                    new.last.keying = keying
                    if new.cost <= ways.targets[way].max_cost:
                        add_to_beam(search, ways.targets[way], new)
        cost += backoff_cost_of(search.nodes[node])
        if node == ROOT_NODE or cost > max_cost + search.limits.backoff_width:
            return
        node = backoff_node_of(search.nodes[node])


cdef Text units_of_word(const Search* search, Hypothesis word, char* room) noexcept nogil:
    """Return the units of one of `search.words`, which go at the end of MAX_WORD_UNITS bytes."""
    cdef Py_ssize_t start = MAX_WORD_UNITS
    cdef Step step = search.steps[word.last.previous]
    while step.unit != WORD_EDGE:
        start -= 1
        room[start] = step.unit
        step = search.steps[step.previous]
    return Text(room + start, MAX_WORD_UNITS - start)
