"""Rewrites each unit of a word as the choice that its learned contexts favour."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t
from libc.string cimport memcpy, memset

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.bits cimport find_symbol
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    WordBuffer,
    begin_rewrite,
    terminate_words,
    free_word,
    end_rewrite,
    length_of,
    init_word,
    reserve,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.platform cimport prefetch
from sinhala_g2p._native.rules cimport Stage, load_word

cdef enum:
    PAIRS = 1024  # The most units that `choose_pairs` takes, so that no score overflows.
    NEVER = -(1 << 29)


@cython.final
cdef class Classifier(Stage):
    """A label's score is the sum of its votes, or with `highest` the greatest.

    `transitions[a * scored + b]` is added where one decision is label a and the next is b. The
    labels below `scored` belong to the units that have a choice; label 0 is the word's edge.
    `views` pairs a table of `Sight`s, whose last field is filled in here, with its `Contexts`.
    """

    def __cinit__(
        self, list views not None, units, outputs, transitions, Py_ssize_t scored, bint highest
    ):
        cdef Contexts contexts
        cdef Sight* sights
        cdef Py_ssize_t symbol, label
        self.tables = views, units, outputs, transitions
        self.view_count, self.alphabet_size = len(views), len(units) // 2
        self.units = <const Unit*>buffer_address(units, 2)
        if self.view_count > MOST_VIEWS or len(transitions) != scored * scored:
            raise ValueError("the tables do not fit")
        for index, (table, contexts) in enumerate(views):
            if len(table) != 3 * self.alphabet_size or contexts.labels > scored:
                raise ValueError("a view does not fit")
            sights = <Sight*>buffer_address(table, 2)
            for symbol in range(self.alphabet_size):
                for label in range(self.units[symbol].count):
                    sights[symbol].has_ballots |= contexts.listed[self.units[symbol].first + label]
            self.views[index] = View(
                sights, contexts.nodes, contexts.lanes, contexts.first_ballots, contexts.ballots,
                contexts.votes,
            )
        self.outputs = <const symbol_t*>buffer_address(outputs, 2)
        self.transitions = <const int16_t*>buffer_address(transitions, 2)
        self.scored, self.highest = scored, highest
        self.longest = max(outputs[::OUTPUT_WIDTH])
        self.pairs = <Pair*>PyMem_Calloc(self.alphabet_size, sizeof(Pair))
        if self.pairs == NULL:
            raise MemoryError
        for symbol in range(self.alphabet_size):
            self.pairs[symbol] = describe_pair(self, symbol)

    def __dealloc__(self):
        PyMem_Free(self.pairs)

    def scores(self, str symbols not None):
        """For each unit, the score of each of its choices."""
        cdef WordBuffer word
        cdef const int32_t* scores
        cdef Py_ssize_t start, length, at, choice
        cdef Unit unit
        found = []
        init_word(&word)
        try:
            load_word(&word, symbols, self.alphabet_size)
            for start in range(0, length_of(&word), STRETCH):
                length = min(<Py_ssize_t>STRETCH, length_of(&word) - start)
                scores = self.score(&word, symbols_of(&word) + start, length)
                for at in range(length):
                    unit = self.units[symbols_of(&word)[start + at]]
                    found.append([0])
                    if unit.count > 1:
                        found[start + at] = [
                            scores[at * self.scored + unit.first + choice]
                            for choice in range(unit.count)
                        ]
            return found
        finally:
            free_word(&word)

    cdef int apply(self, WordBuffer* word) except -1 nogil:
        cdef Py_ssize_t at, start, done = 0, count = 0, length = terminate_words(word)
        cdef const symbol_t* symbols = symbols_of(word)
        cdef symbol_t* out = begin_rewrite(word, length * self.longest)
        cdef uint16_t[PAIRS] labels
        cdef uint32_t[PAIRS] others
        cdef bint has_pairs = self.view_count == 1 and self.scored > 2 and (
            length <= (PAIRS if word.count > 1 else STRETCH)
        )
        if has_pairs:
            count = self.choose_pairs(symbols, length, labels, others)
        for at in range(count if has_pairs else length):
            start = at = others[at] if has_pairs else at
            if at < done:
                continue
            while start > done and symbols[start - 1] != BOUNDARY:
                start -= 1
            out = put_labels(self, labels + done * has_pairs, start - done, out)
            while symbols[at] != BOUNDARY:
                at += 1
            out, done = self.put_any(word, symbols + start, at - start, out), at + 1
        if done < length:
            out = put_labels(self, labels + done, length - done, out)
        end_rewrite(word, out - 1)
        return 0

    cdef symbol_t* put_any(
        self, WordBuffer* word, const symbol_t* symbols, Py_ssize_t remaining, symbol_t* out
    ) except NULL nogil:
        """The general way, for one word. A boundary is put after it."""
        cdef uint16_t[STRETCH] labels
        cdef Py_ssize_t at, length
        cdef bint has_choice
        for at in range(remaining):
            remaining *= self.units[symbols[at]].count > 0
        while remaining:
            length = min(<Py_ssize_t>STRETCH, remaining)
            has_choice = False
            for at in range(length):
                labels[at] = self.units[symbols[at]].first
                has_choice |= self.units[symbols[at]].count > 1
            if has_choice:
                self.choose(self.score(word, symbols, length), symbols, length, labels)
            out = put_labels(self, labels, length, out)
            symbols += length
            remaining -= length
        out[0] = BOUNDARY
        return out + 1

    cdef Py_ssize_t choose_pairs(
        self, const symbol_t* symbols, Py_ssize_t length, uint16_t* labels, uint32_t* others
    ) noexcept nogil:
        """The common case, in which each unit has one choice or two, and only the lanes vote.

        It needs no table of scores. It lists the places of other units, and returns how many.
        """
        cdef uint16_t[PAIRS + 32] seen, sorts, follows
        cdef uint32_t[PAIRS + LANES] states, places, ends
        cdef int32_t[PAIRS] votes
        cdef Walker[PAIRS] walkers
        cdef Py_ssize_t at, index
        cdef const Pair* pairs = self.pairs
        cdef const Lanes* lanes = self.views[0].lanes
        cdef Pair pair
        for at in range(length):
            pair = pairs[symbols[at]]
            seen[at], labels[at], sorts[at] = pair.symbol, pair.first, pair.sort
        cdef Py_ssize_t count = find_symbol(sorts, length, OPEN, places)
        cdef Py_ssize_t words = find_symbol(symbols, length, BOUNDARY, ends)
        cdef const ContextNode* nodes = self.views[0].nodes
        cdef uint32_t opening = nodes[advance(nodes, 0, BOUNDARY)].base
        for index in range(words):
            walkers[index] = Walker(ends[index - 1] + 1 if index else 0, ends[index] + 1, opening)
        walk(nodes, lanes, seen, walkers, words, states)
        memset(&states[length], 0, LANES * sizeof(uint32_t))
        for index in range(count):
            at = places[index]
            votes[index] = votes_for(lanes, &states[at]) + NEVER * (labels[at] == 0)

        # Viterbi's search, backwards. `follows` has a bit for each choice: the best one after it.
        cdef const int16_t* transitions
        cdef int32_t first_ahead = 0, second_ahead = NEVER, if_first, if_second, best
        cdef Py_ssize_t later = 0
        for index in range(count - 1, -1, -1):
            at = places[index]
            transitions = self.transitions + labels[at] * self.scored + later
            if_first, if_second = first_ahead + transitions[0], second_ahead + transitions[1]
            follows[index], best = if_second > if_first, max(if_first, if_second)
            transitions += self.scored
            if_first, if_second = first_ahead + transitions[0], second_ahead + transitions[1]
            follows[index] |= (if_second > if_first) << 1
            first_ahead, second_ahead = best, votes[index] + max(if_first, if_second)
            later = labels[at]
        transitions = self.transitions + later
        cdef int choice = second_ahead + transitions[1] > first_ahead + transitions[0]
        for index in range(count):
            labels[places[index]] += choice
            choice = follows[index] >> choice & 1
        return find_symbol(sorts, length, OTHER, others)

    cdef int32_t lean(self, WordBuffer* word) except? -1 nogil:
        """Of a word whose units all have two choices: how far the second ones lead, in all."""
        cdef Py_ssize_t at, length = min(<Py_ssize_t>STRETCH, length_of(word))
        cdef const int32_t* scores = self.score(word, symbols_of(word), length)
        cdef const int32_t* pair
        cdef int32_t total = 0
        for at in range(length):
            pair = scores + at * self.scored + self.units[symbols_of(word)[at]].first
            total += pair[1] - pair[0]
        return total

    cdef int32_t* score(
        self, WordBuffer* word, const symbol_t* symbols, Py_ssize_t length
    ) except NULL nogil:
        """The scores, as [position * scored + label]. One more row takes the edges' votes."""
        cdef Py_ssize_t size = (length + 1) * self.scored * sizeof(int32_t), index
        cdef int32_t* scores = <int32_t*>reserve(&word.scratch, size)
        memset(scores, 0, size)
        for index in range(self.view_count):
            search(self.views[index], symbols, length, scores, self.scored, self.highest)
        return scores

    cdef void choose(
        self, int32_t* scores, const symbol_t* symbols, Py_ssize_t length, uint16_t* labels
    ) noexcept nogil:
        """Viterbi's search, backwards, over the units that have a choice."""
        cdef uint16_t[STRETCH + 1] places
        cdef Py_ssize_t at, index, label, count = 0
        cdef int32_t best = 0
        cdef Unit unit, later = Unit(0, 1)
        for at in range(length):
            places[count] = at
            count += self.units[symbols[at]].count > 1

        cdef int32_t* ahead = scores + length * self.scored
        cdef int32_t* row
        ahead[0] = 0
        for index in range(count - 1, -1, -1):
            unit, row = self.units[symbols[places[index]]], scores + places[index] * self.scored
            for label in range(unit.first, unit.first + unit.count):
                best_of(later, ahead, self.transitions + label * self.scored, &best)
                row[label] += best
            later, ahead = unit, row
        label = 0
        for index in range(count):
            at = places[index]
            unit, row = self.units[symbols[at]], scores + at * self.scored
            label = labels[at] = best_of(unit, row, self.transitions + label * self.scored, &best)


cdef Pair describe_pair(Classifier classifier, Py_ssize_t symbol) noexcept:
    cdef Unit unit = classifier.units[symbol]
    cdef Sight sight = Sight(0, 0, 0)
    if symbol == BOUNDARY:
        return Pair(0, BOUNDARY, OPEN)
    if classifier.view_count:
        sight = classifier.views[0].sights[symbol]
    cdef bint is_pair = unit.count == 2 and sight.favoured == unit.first + 1
    cdef bint fits = sight.symbol and not sight.has_ballots and (is_pair or unit.count == 1)
    return Pair(unit.first, sight.symbol, OTHER if not fits else OPEN if is_pair else SETTLED)


cdef inline symbol_t* put_labels(
    Classifier classifier, const uint16_t* labels, Py_ssize_t length, symbol_t* out
) noexcept nogil:
    cdef const symbol_t* outputs = classifier.outputs
    cdef const symbol_t* output
    cdef Py_ssize_t at
    for at in range(length):
        output = outputs + labels[at] * OUTPUT_WIDTH
        memcpy(out, output + 1, OUTPUT_WIDTH // 2 * sizeof(symbol_t))
        if output[0] > OUTPUT_WIDTH // 2:
            memcpy(out, output + 1, (OUTPUT_WIDTH - 1) * sizeof(symbol_t))
        out += output[0]
    return out


cdef inline Py_ssize_t best_of(
    Unit unit, const int32_t* scores, const int16_t* transitions, int32_t* best
) noexcept nogil:
    cdef Py_ssize_t label, chosen = unit.first
    cdef int32_t score, top = scores[chosen] + transitions[chosen]
    for label in range(unit.first + 1, unit.first + unit.count):
        score = scores[label] + transitions[label]
        chosen = label if score > top else chosen
        top = score if score > top else top
    best[0] = top
    return chosen


cdef inline int32_t votes_for(const Lanes* lanes, const uint32_t* states) noexcept nogil:
    """Of a unit, given its own state and the next. Compilers would leave a loop as a loop."""
    return (
        lanes[states[0]].votes[0] + lanes[states[1]].votes[1] + lanes[states[2]].votes[2]
        + lanes[states[3]].votes[3] + lanes[states[4]].votes[4] + lanes[states[5]].votes[5]
        + lanes[states[6]].votes[6] + lanes[states[7]].votes[7]
    )


cdef inline void search(
    View view,
    const symbol_t* symbols,
    Py_ssize_t length,
    int32_t* scores,
    Py_ssize_t scored,
    bint highest,
) noexcept nogil:
    # For each unit that the view sees: its state and its place in the word.
    cdef uint32_t[STRETCH + 2 + LANES] states
    cdef uint16_t[STRETCH + 2] places, favoured
    cdef Py_ssize_t at, count = 1, open_count = 0
    cdef uint32_t state, index
    cdef uint16_t has_ballots = 0
    cdef int32_t total
    cdef int32_t* score
    cdef Sight sight
    cdef Ballot ballot

    state = states[0] = advance(view.nodes, 0, BOUNDARY)
    for at in range(length):
        sight = view.sights[symbols[at]]
        if sight.symbol:
            state = states[count] = advance(view.nodes, state, sight.symbol)
            prefetch(&view.lanes[state])
            places[count], favoured[open_count] = at, count
            open_count += sight.favoured != 0
            has_ballots |= sight.has_ballots
            count += 1
    states[count] = advance(view.nodes, state, BOUNDARY)
    places[0] = places[count] = length
    memset(&states[count + 1], 0, LANES * sizeof(uint32_t))

    for index in range(open_count):
        at = favoured[index]
        total = votes_for(view.lanes, &states[at])
        scores[places[at] * scored + view.sights[symbols[places[at]]].favoured] += total

    for at in range((count + 1) * has_ballots):
        state = view.first_ballots[states[at]]
        while state:
            ballot = view.ballots[state]
            for index in range(ballot.start, ballot.end):
                score = scores + places[at - view.votes[index].back] * scored
                score += view.votes[index].label
                total = view.votes[index].weight
                score[0] = max(score[0], total) if highest else score[0] + total
            state = ballot.more
