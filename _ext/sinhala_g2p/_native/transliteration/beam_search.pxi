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
    BEAM_SIZE = 12
    BEAM_COUNT = 2 * (MAX_WORD_LETTERS + 1)
    MAX_WAYS = MAX_KEYING_LENGTH + 1
    NO_STEP = 0
    NO_LIMIT = 1 << 30

# These are costs.
cdef struct SearchLimits:
    int beam_width  # A hypothesis is dropped if it costs so much more than the best in its beam.
    int step_width  # One unit can take it at most so far past the best in the beam that it leaves.
    int stray_letter  # For a typed letter that stands for no unit.

# A word's units, and which letters each was typed as.
cdef struct Alignment:
    int count
    const uint8_t* units
    const uint8_t* typed_ends  # As in `Step`.

# A unit of a word, in a list that is linked from the word's end.
cdef struct Step:
    uint16_t previous
    uint8_t unit
    uint8_t typed_end  # How many letters had been typed by the end of it.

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
    Beam words  # The hypotheses that are whole words.
    int step_count
    Step steps[BEAM_COUNT * BEAM_SIZE + 1]  # The `last` of each hypothesis that was extended.

# A way to go on from a beam: the next unit takes one letter, or two, or none.
cdef struct Way:
    const uint8_t* costs  # The table of `Channel.costs` for those letters.
    Beam* target
    int typed_end

cdef struct Ways:
    int count
    Way ways[MAX_WAYS]


cdef void search_words(Search* search, Channel channel, Text letters) noexcept nogil:
    """Fill `search.words` for up to MAX_WORD_LETTERS small letters. It may be left empty."""
    cdef int position, length, is_untyped
    cdef const uint8_t* costs
    cdef Beam* beams
    cdef Ways ways
    for position in range(2 * (letters.size + 1)):
        clear_beam(&search.beams[position])
    clear_beam(&search.words)
    search.step_count = NO_STEP + 1
    add_to_beam(search, &search.beams[0], Hypothesis(0, START_NODE, Step(NO_STEP, WORD_EDGE, 0)))

    for position in range(letters.size + 1):
        beams = &search.beams[2 * position]
        ways.count = 0
        for length in range(1, min(<Py_ssize_t>MAX_KEYING_LENGTH, letters.size - position) + 1):
            costs = channel.costs[number_of_typed(letters.start + position, length)]
            if costs != NULL:
                ways.ways[ways.count] = Way(costs, &beams[2 * length], position + length)
                ways.count += 1
        ways.ways[ways.count] = Way(channel.costs[NOT_TYPED], &beams[1], position)
        ways.count += 1
        beams[1].max_cost = beams[0].max_cost
        extend_beam(search, &beams[0], &ways)
        ways.count -= 1
        if position < letters.size:
            extend_beam(search, &beams[1], &ways)
            for is_untyped in range(2):
                skip_letter(search, &beams[is_untyped], &beams[2])
        else:
            for is_untyped in range(2):
                end_words(search, &beams[is_untyped])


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
    if beam.count == BEAM_SIZE:
        beam.max_cost = min(beam.max_cost, beam.hypotheses[BEAM_SIZE - 1].cost)
    prefetch(&search.nodes[first_child_of(search.nodes[new.node])])
    prefetch(&search.nodes[backoff_node_of(search.nodes[new.node])])


cdef void skip_letter(Search* search, const Beam* beam, Beam* target) noexcept nogil:
    """Pass a beam's best hypothesis on to the next position, as if the letter were a slip."""
    if beam.count == 0:
        return
    cdef Hypothesis hypothesis = beam.hypotheses[0]
    hypothesis.cost += search.limits.stray_letter
    if hypothesis.cost <= target.max_cost:
        add_to_beam(search, target, hypothesis)


cdef void end_words(Search* search, const Beam* beam) noexcept nogil:
    """Add a beam's hypotheses, which have taken all the letters, to the whole words."""
    cdef int index
    cdef Hypothesis hypothesis
    for index in range(beam.count):
        hypothesis = beam.hypotheses[index]
        hypothesis.cost += cost_of_ending(search.nodes, hypothesis.node)
        if hypothesis.last.unit != WORD_EDGE and hypothesis.cost <= search.words.max_cost:
            add_to_beam(search, &search.words, hypothesis)


cdef void extend_beam(Search* search, const Beam* beam, const Ways* ways) noexcept nogil:
    """Extend each of a beam's hypotheses by one unit, in all the ways that the letters allow."""
    cdef int index
    cdef Node shorter
    # `add_to_beam` has fetched each node's children and its backoff node. This goes a step further.
    for index in range(beam.count):
        shorter = search.nodes[backoff_node_of(search.nodes[beam.hypotheses[index].node])]
        prefetch(&search.nodes[first_child_of(shorter)])
        prefetch(&search.nodes[backoff_node_of(shorter)])
    for index in range(beam.count):
        if beam.hypotheses[index].cost > beam.max_cost:
            break
        extend_hypothesis(
            search, beam.hypotheses[index], ways, beam.hypotheses[0].cost + search.limits.step_width
        )


cdef inline int find_budgets(
    Hypothesis hypothesis, const Ways* ways, int max_cost, uint8_t* budgets
) noexcept nogil:
    """Find the n-gram cost that each next unit must be under to enter a beam. Return the largest.

    The compiler vectorises these loops, which is far cheaper than a branch for each unit.
    """
    cdef uint8_t[MAX_UNITS] found  # As a local, it is known to overlap with no table.
    cdef const uint8_t* costs
    cdef uint8_t room, left
    cdef uint8_t largest = 0
    cdef int way, unit, limit
    memset(found, 0, MAX_UNITS)
    for way in range(ways.count):
        limit = min(max_cost, ways.ways[way].target.max_cost)
        room = max(0, min(limit - hypothesis.cost, <int>IMPOSSIBLE))
        costs = ways.ways[way].costs + hypothesis.last.unit * MAX_UNITS
        for unit in range(MAX_UNITS):
            left = room - min(room, costs[unit])
            found[unit] = max(found[unit], left)
    for unit in range(MAX_UNITS):
        largest = max(largest, found[unit])
    memcpy(budgets, found, MAX_UNITS)
    return largest


cdef inline void extend_hypothesis(
    Search* search, Hypothesis hypothesis, const Ways* ways, int max_cost
) noexcept nogil:
    """Extend a hypothesis by the children of its node, and then of each node that it backs off to.

    A unit takes its cost from the first of those nodes that has it as a child. Children are in
    order of cost, so few are looked at before they pass every budget.
    """
    cdef uint8_t[MAX_UNITS] budgets
    cdef int largest_budget = find_budgets(hypothesis, ways, max_cost, budgets)
    cdef const Node* nodes = search.nodes
    cdef uint32_t node = hypothesis.node
    cdef uint32_t child
    cdef int backoff_cost = 0
    cdef int cost, unit
    search.steps[search.step_count] = hypothesis.last
    hypothesis.last.previous = search.step_count
    search.step_count += 1

    while backoff_cost < largest_budget:
        for child in range(first_child_of(nodes[node]), first_child_of(nodes[node + 1])):
            cost = backoff_cost + cost_of(nodes[child])
            if cost >= largest_budget:
                break
            unit = unit_of(nodes[child])
            if cost < budgets[unit]:
                add_extensions(search, hypothesis, ways, child, cost)
            budgets[unit] = 0
        if node == ROOT_NODE:
            return
        backoff_cost += backoff_cost_of(nodes[node])
        node = backoff_node_of(nodes[node])


cdef inline void add_extensions(
    Search* search, Hypothesis hypothesis, const Ways* ways, uint32_t child, int ngram_cost
) noexcept nogil:
    """Add a child's unit to a hypothesis, in each way that the unit can have been typed."""
    cdef int unit = unit_of(search.nodes[child])
    cdef const Way* way
    cdef Hypothesis new
    cdef int index, keying_cost
    for index in range(ways.count):
        way = &ways.ways[index]
        keying_cost = way.costs[hypothesis.last.unit * MAX_UNITS + unit]
        new.cost = hypothesis.cost + ngram_cost + keying_cost
        if keying_cost != IMPOSSIBLE and new.cost <= way.target.max_cost:
            new.node = child
            new.last = Step(hypothesis.last.previous, unit, way.typed_end)
            add_to_beam(search, way.target, new)


cdef Alignment align_word(const Search* search, Hypothesis word, uint8_t* room) noexcept nogil:
    """Return the alignment of one of `search.words`, in `room` of 2 * MAX_WORD_UNITS bytes."""
    cdef uint8_t* units = room + MAX_WORD_UNITS
    cdef uint8_t* typed_ends = room + 2 * MAX_WORD_UNITS
    cdef Step step = word.last
    cdef int count = 0
    while step.unit != WORD_EDGE:
        count += 1
        units[-count] = step.unit
        typed_ends[-count] = step.typed_end
        step = search.steps[step.previous]
    return Alignment(count, units - count, typed_ends - count)
