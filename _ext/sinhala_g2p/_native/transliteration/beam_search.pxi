"""Searches for the cheapest words that some letters could have been typed for.

A hypothesis is the start of a word, with the typed letters that it accounts for. The search goes
from letter to letter, and keeps in each position's beam only the few cheapest hypotheses. So its
work for a letter is bounded.

A unit that is not typed takes no letter. Each position has a second beam for the hypotheses that
end in one, and those must next take a letter.

Uses these names from the other fragments:
    channel.pxi: Channel, number_of_typed, and its constants
    ngrams.pxi: Node, and its functions and constants
"""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.utf8 cimport Text

cdef enum:
    MAX_WORD_LETTERS = 48  # No word of a language is typed with more.
    MAX_WORD_UNITS = 2 * MAX_WORD_LETTERS + 1
    BEAM_SIZE = 8
    BEAM_COUNT = 2 * (MAX_WORD_LETTERS + 1)
    NO_STEP = 0
    NO_LIMIT = 1 << 30

# These are costs.
cdef struct SearchLimits:
    int beam_width  # A hypothesis is dropped if it costs so much more than the best in its beam.
    int step_width  # It is extended only by units that take it at most so much further past that.
    int stray_letter  # For a typed letter that stands for no unit.

# A unit of a word, in a list that is linked from the word's end.
cdef struct Step:
    uint16_t previous
    uint8_t unit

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
    int count
    const uint16_t* keyings[MAX_KEYING_LENGTH + 1]  # Each has a row of `Channel.keyings`,
    Beam* targets[MAX_KEYING_LENGTH + 1]  # and the beam that it leads to.
    uint8_t is_possible[MAX_UNITS]  # Whether any row has the unit. `WORD_EDGE` is at the end.


cdef void search_words(Search* search, Channel channel, Text letters) noexcept nogil:
    """Fill `search.words` for up to MAX_WORD_LETTERS small letters. It may be left empty."""
    cdef Py_ssize_t index, length
    cdef int typed
    cdef Extensions ways
    for index in range(2 * (letters.size + 1)):
        clear_beam(&search.beams[index])
    clear_beam(&search.words)
    search.step_count = NO_STEP + 1
    add_to_beam(search, &search.beams[0], Hypothesis(0, START_NODE, Step(NO_STEP, WORD_EDGE)))

    for index in range(letters.size + 1):
        ways.count = 0
        for length in range(1, min(<Py_ssize_t>MAX_KEYING_LENGTH, letters.size - index) + 1):
            typed = number_of_typed(letters.start + index, length)
            if length == 1 or channel.is_keying[typed]:
                ways.keyings[ways.count] = channel.keyings[typed]
                ways.targets[ways.count] = &search.beams[2 * (index + length)]
                ways.count += 1
        ways.keyings[ways.count] = channel.keyings[number_of_typed(letters.start, 0)]
        ways.targets[ways.count] = &search.beams[2 * index + 1]
        search.beams[2 * index + 1].max_cost = search.beams[2 * index].max_cost
        ways.count += 1
        find_possible_units(&ways)
        ways.is_possible[WORD_EDGE] = index == letters.size

        extend_beam(search, channel, &search.beams[2 * index], &ways)
        ways.count -= 1
        extend_beam(search, channel, &search.beams[2 * index + 1], &ways)


cdef inline void find_possible_units(Extensions* ways) noexcept nogil:
    cdef const uint16_t* first = ways.keyings[0]
    cdef const uint16_t* second = ways.keyings[min(1, ways.count - 1)]
    cdef const uint16_t* last = ways.keyings[ways.count - 1]
    cdef uint8_t[MAX_UNITS] is_possible  # As a local, it lets the compiler vectorise the loop.
    cdef int unit
    for unit in range(MAX_UNITS):
        is_possible[unit] = (first[unit] | second[unit] | last[unit]) != NO_KEYING
    memcpy(ways.is_possible, is_possible, MAX_UNITS)


cdef inline void clear_beam(Beam* beam) noexcept nogil:
    beam.count = 0
    beam.max_cost = NO_LIMIT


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
    prefetch(&search.nodes[backoff_node_of(search.nodes[new.node])])


cdef void extend_beam(
    Search* search, Channel channel, const Beam* beam, const Extensions* ways
) noexcept nogil:
    """Extend each of a beam's hypotheses by one unit, in all the ways that the letters allow."""
    cdef int index
    cdef Hypothesis hypothesis
    cdef bint is_last = ways.is_possible[WORD_EDGE]
    cdef int max_cost
    for index in range(beam.count):
        hypothesis = beam.hypotheses[index]
        if hypothesis.cost > beam.max_cost:
            break
        if is_last:  # There is no limit on a step here, so that even an unlikely word is finished.
            max_cost = search.words.max_cost
        else:
            max_cost = min(beam.max_cost + search.limits.step_width, max_cost_of_targets(ways))
        extend_hypothesis(search, channel, hypothesis, ways, max_cost)
        hypothesis.cost += search.limits.stray_letter
        if not is_last and hypothesis.cost <= ways.targets[0].max_cost:
            add_to_beam(search, ways.targets[0], hypothesis)


cdef inline int max_cost_of_targets(const Extensions* ways) noexcept nogil:
    cdef int max_cost = 0
    cdef int way
    for way in range(ways.count):
        max_cost = max(max_cost, ways.targets[way].max_cost)
    return max_cost


cdef inline void extend_hypothesis(
    Search* search, Channel channel, Hypothesis hypothesis, const Extensions* ways, int max_cost
) noexcept nogil:
    """Extend a hypothesis by the children of its node, and then of each node that it backs off to.

    A unit takes its cost from the first of those nodes that has it as a child. Children are in
    order of cost, so few are looked at before they pass `max_cost`.
    """
    cdef const uint8_t* keying_costs = channel.costs + hypothesis.last.unit * channel.keying_count
    cdef uint8_t[MAX_UNITS] is_done
    cdef uint32_t node = hypothesis.node
    cdef uint32_t child
    cdef int cost = hypothesis.cost
    cdef const Node* nodes = search.nodes
    cdef Hypothesis new
    memset(is_done, False, sizeof(is_done))
    new.last.previous = search.step_count
    search.steps[search.step_count] = hypothesis.last
    search.step_count += 1

    while True:
        child = first_child_of(nodes[node])
        while child < first_child_of(nodes[node + 1]) and cost + cost_of(nodes[child]) <= max_cost:
            new.last.unit = unit_of(nodes[child])
            if ways.is_possible[new.last.unit] and not is_done[new.last.unit]:
                is_done[new.last.unit] = True
                new.node = child
                new.cost = cost + cost_of(nodes[child])
                add_extensions(search, ways, keying_costs, new)
            child += 1
        cost += backoff_cost_of(nodes[node])
        if node == ROOT_NODE or cost > max_cost:
            return
        node = backoff_node_of(nodes[node])


cdef inline void add_extensions(
    Search* search, const Extensions* ways, const uint8_t* keying_costs, Hypothesis new
) noexcept nogil:
    """Add a hypothesis to a beam for each way in which its last unit can have been typed."""
    cdef int untyped_cost = new.cost
    cdef int way, keying
    if new.last.unit == WORD_EDGE:
        if search.steps[new.last.previous].unit != WORD_EDGE:
            add_to_beam(search, &search.words, new)
        return
    for way in range(ways.count):
        keying = ways.keyings[way][new.last.unit]
        if keying != NO_KEYING and keying_costs[keying - 1] != IMPOSSIBLE:
            new.cost = untyped_cost + keying_costs[keying - 1]
            if new.cost <= ways.targets[way].max_cost:
                add_to_beam(search, ways.targets[way], new)


cdef Text units_of_word(const Search* search, Hypothesis word, char* room) noexcept nogil:
    """Return the units of one of `search.words`, which go at the end of MAX_WORD_UNITS bytes."""
    cdef Py_ssize_t start = MAX_WORD_UNITS
    cdef Step step = search.steps[word.last.previous]
    while step.unit != WORD_EDGE:
        start -= 1
        room[start] = step.unit
        step = search.steps[step.previous]
    return Text(room + start, MAX_WORD_UNITS - start)
