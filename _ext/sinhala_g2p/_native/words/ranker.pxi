"""Finds a weighted model's likeliest ways to say a word, and how likely each is."""

cimport cython
from libc.math cimport exp
from libc.stdint cimport int16_t, int32_t, int64_t
from libc.string cimport memcpy

from sinhala_g2p._native.buffer cimport (
    Buffer,
    WordBuffer,
    append,
    begin_rewrite,
    free_buffer,
    free_word,
    end_rewrite,
    length_of,
    init_buffer,
    init_word,
    reserve,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.rules cimport Stage, dump_word, load_word

cdef enum:
    MOST_PATHS = 512

# The last choice of a path through the units so far. Paths that end alike stand together,
# best first.
cdef struct Link:
    int64_t score
    Py_ssize_t previous  # Another link.
    Py_ssize_t label
    double share  # In the first of a label: the mass of all its paths, against the best link's.

cdef struct Search:
    WordBuffer word
    Buffer units
    Buffer links
    Py_ssize_t start  # Of the links for the latest unit.
    int64_t best  # The score that their shares are measured against.


@cython.final
cdef class Ranker:
    """`before` makes the units that the classifier takes. `scale` is the score of one nat."""

    cdef Stage before
    cdef Classifier classifier
    cdef Stage after
    cdef double scale

    def __cinit__(
        self, Stage before not None, Classifier classifier not None, Stage after not None,
        double scale,
    ):
        self.before, self.classifier, self.after, self.scale = before, classifier, after, scale

    def paths(self, str letters not None, Py_ssize_t most):
        """The best ways to choose, each as a choice for every unit."""
        cdef Search search
        cdef const Link* link
        cdef Unit unit
        cdef Py_ssize_t index, at
        found = []
        open_search(&search)
        try:
            for index in range(self.search(&search, letters, most)):
                link = link_at(&search, link_at(&search, search.start + index).previous)
                choices = []
                for at in range(search.units.size // <Py_ssize_t>sizeof(symbol_t) - 1, -1, -1):
                    unit = self.classifier.units[(<symbol_t*>search.units.data)[at]]
                    choices.append(link.label - unit.first if unit.count > 1 else 0)
                    link = link_at(&search, link.previous) if unit.count > 1 else link
                found.append(choices[::-1])
            return found
        finally:
            close_search(&search)

    def readings(self, str letters not None, Py_ssize_t most):
        """The phonemes of the best paths, each with the probability of those that sound so.

        What the model itself gives comes first.
        """
        cdef Search search
        cdef const Link* last
        cdef Py_ssize_t index, count
        cdef double share
        cdef dict shares = {}
        open_search(&search)
        try:
            count = self.search(&search, letters, most)
            last = link_at(&search, search.start)
            if (count > 1 and last[0].score == last[1].score) or length_of(&search.word) > STRETCH:
                self.classifier.apply(&search.word)  # It settles these in its own way.
                self.after.apply(&search.word)
                shares[dump_word(&search.word)] = 0.0
            for index in range(count):
                self.follow(&search, &last[index])
                phonemes = dump_word(&search.word)
                share = exp((last[index].score - search.best) / self.scale) / last[0].share
                shares[phonemes] = min(1.0, share + <double>shares.get(phonemes, 0.0))
            return shares
        finally:
            close_search(&search)

    cdef Py_ssize_t search(self, Search* search, str letters, Py_ssize_t most) except -1:
        """Leave the units in `search.word`, and return how many whole paths there are."""
        cdef Classifier classifier = self.classifier
        cdef Link first = Link(0, 0, 0, 1)
        cdef int32_t edge = 0
        cdef const int32_t* scores = NULL
        cdef Py_ssize_t at, length
        cdef Unit unit
        load_word(&search.word, letters, classifier.alphabet_size)
        self.before.apply(&search.word)
        append(&search.units, search.word.now.data, search.word.now.size)
        append(&search.links, &first, sizeof(Link))
        cdef const symbol_t* units = symbols_of(&search.word)
        most, length = min(max(most, 1), <Py_ssize_t>MOST_PATHS), length_of(&search.word)
        for at in range(length):
            if at % STRETCH == 0:
                scores = classifier.score(
                    &search.word, units + at, min(<Py_ssize_t>STRETCH, length - at)
                )
            unit = classifier.units[units[at]]
            if unit.count > 1:
                self.extend(search, unit, scores + at % STRETCH * classifier.scored, most)
        self.extend(search, Unit(0, 1), &edge, most)
        return search.links.size // sizeof(Link) - search.start

    cdef int extend(
        self, Search* search, Unit unit, const int32_t* scores, Py_ssize_t most
    ) except -1:
        """Add the best paths that end in each of the unit's labels."""
        cdef Py_ssize_t end = search.links.size // sizeof(Link), count = end
        cdef Py_ssize_t label, earlier, first, at, scored = self.classifier.scored
        cdef const int16_t* transitions = self.classifier.transitions
        cdef int64_t step, best = -(1LL << 62)
        cdef double mass, nats
        reserve(&search.links, unit.count * (most + 1) * sizeof(Link))
        cdef Link* links = <Link*>search.links.data
        for label in range(unit.first, unit.first + unit.count):
            for earlier in range(search.start, end):
                step = scores[label] + transitions[links[earlier].label * scored + label]
                best = max(best, links[earlier].score + step)
        for label in range(unit.first, unit.first + unit.count):
            first, mass = count, 0
            for earlier in range(search.start, end):
                step = scores[label] + transitions[links[earlier].label * scored + label]
                if links[earlier].share:
                    nats = min((search.best + step - best) / self.scale, 600.0)
                    mass += links[earlier].share * exp(nats)
                at = count
                while at > first and links[at - 1].score < links[earlier].score + step:
                    links[at] = links[at - 1]
                    at -= 1
                links[at] = Link(links[earlier].score + step, earlier, label, 0)
                count += count - first < most
            links[first].share = max(mass, 1e-250)
        search.start, search.best, search.links.size = end, best, count * sizeof(Link)
        return 0

    cdef int follow(self, Search* search, const Link* link) except -1:
        """Leave a path's phonemes in `search.word`. It is followed from its end."""
        cdef const symbol_t* units = <const symbol_t*>search.units.data
        cdef Py_ssize_t at, length = search.units.size // sizeof(symbol_t)
        cdef symbol_t* start = begin_rewrite(&search.word, 2 * length * OUTPUT_WIDTH)
        cdef symbol_t* end = start + 2 * length * OUTPUT_WIDTH
        cdef symbol_t* out = end
        cdef const symbol_t* output
        cdef Unit unit
        for at in range(length - 1, -1, -1):
            unit = self.classifier.units[units[at]]
            if unit.count == 0:  # It cannot be said.
                out = end
                break
            link = link_at(search, link.previous) if unit.count > 1 else link
            output = self.classifier.outputs + OUTPUT_WIDTH * (
                link.label if unit.count > 1 else unit.first
            )
            out -= output[0]
            memcpy(out, output + 1, output[0] * sizeof(symbol_t))
        memcpy(start, out, (end - out) * sizeof(symbol_t))
        end_rewrite(&search.word, start + (end - out))
        return self.after.apply(&search.word)


cdef inline const Link* link_at(const Search* search, Py_ssize_t index) noexcept:
    return <const Link*>search.links.data + index


cdef void open_search(Search* search) noexcept:
    init_word(&search.word)
    init_buffer(&search.units)
    init_buffer(&search.links)
    search.start = search.best = 0


cdef void close_search(Search* search) noexcept:
    free_word(&search.word)
    free_buffer(&search.units)
    free_buffer(&search.links)
