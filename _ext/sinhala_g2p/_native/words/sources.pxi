"""Converts text in a legacy font or in drawn order to Unicode, and leaves alone what is in neither.

Each token has odds of needing it. A line is then divided into stretches to convert and to keep, so
that a token that could be either goes with its neighbours.
"""

cimport cython
from libc.stdint cimport int8_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcmp

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    Buffer,
    WordBuffer,
    append,
    append_byte,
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
from sinhala_g2p._native.utf8 cimport Text, as_text, decode_utf8, append_text, write_code_point

cdef enum:
    CERTAIN = 1000 * WEIGHT_PER_NAT

# What a character says of its token. `conversion.sources` has the same numbers.
cdef enum Role:
    NEUTRAL = 0
    CHANGED = 1  # It would change, so the odds count.
    FINISHED = 2  # It is what the conversion gives, so the token is kept.

cdef struct Token:
    # [whether it is kept]: whether the one before is, on the best path that ends so
    uint8_t follows_kept[2]
    uint8_t is_kept


@cython.final
cdef class NgramClassifier:
    """A logistic regression over a token's runs of characters, with a space at each end."""

    def __cinit__(self, bytes table not None):
        if len(table) != 1 << SLOT_BITS:
            raise ValueError("the table of weights has the wrong size")
        self.table, self.weights = table, <const int8_t*><const char*>table

    @staticmethod
    def slots(str token not None):
        """Those of its runs, for learning the weights."""
        cdef uint64_t window = c" "
        cdef Py_UCS4 point
        found = []
        for point in token + " ":
            window = shifted(window, point)
            found += [slot_of_run(window, width) for width in range(1, 5)]
        return found

    cdef int of(self, Text token) noexcept nogil:
        """Their logarithm, as a weight. Three more bytes must be readable."""
        cdef const char* at = token.start
        cdef uint64_t window = c" "
        cdef uint32_t point
        cdef int64_t total = 0
        if is_address(token):
            return -CERTAIN
        while at < token.start + token.size:
            at = decode_utf8(at, &point)
            window = shifted(window, point)
            total += weigh(self.weights, window)
        return min(max(total + weigh(self.weights, shifted(window, c" ")), -CERTAIN), CERTAIN)


cdef inline uint64_t shifted(uint64_t window, uint32_t point) noexcept nogil:
    return window << 16 | (c"0" if c"0" <= point <= c"9" else point & 0xFFFF)


cdef inline uint32_t slot_of_run(uint64_t window, int width) noexcept nogil:
    window &= ~0ULL >> (64 - 16 * width)
    return ((window ^ window >> 29) + width) * 0x9E3779B97F4A7C15ULL >> (64 - SLOT_BITS)


cdef inline int weigh(const int8_t* weights, uint64_t window) noexcept nogil:
    return (
        weights[slot_of_run(window, 1)] + weights[slot_of_run(window, 2)]
        + weights[slot_of_run(window, 3)] + weights[slot_of_run(window, 4)]
    )


cdef inline bint is_address(Text token) noexcept nogil:
    cdef Py_ssize_t at
    for at in range(min(token.size - 4, <Py_ssize_t>8)):
        if not memcmp(token.start + at, b"www.", 4) or not memcmp(token.start + at, b"://", 3):
            return True
    return False


@cython.final
cdef class Transcoder:
    """`costs` are in nats: of keeping a line's start, of starting to keep, and of stopping."""

    def __cinit__(self, characters, roles, points, Stage rules not None, NgramClassifier odds not None, costs):
        if not len(characters) == len(roles) == SOURCE_POINTS:
            raise ValueError("the tables do not fit")
        self.tables = characters, roles, points
        self.characters = <const uint16_t*>buffer_address(characters, 2)
        self.roles = <const uint16_t*>buffer_address(roles, 2)
        self.points = <const uint32_t*>buffer_address(points, 4)
        self.rules, self.odds = rules, odds
        self.opening, self.entering, self.leaving = [round(cost * WEIGHT_PER_NAT) for cost in costs]

    def convert(self, bytes data not None):
        """It is UTF-8, and so is the result. A byte that is not stays as it is.

        Each line separator becomes a space.
        """
        cdef Buffer text, tokens, out
        cdef WordBuffer word
        cdef const char* at
        cdef const char* end
        init_buffer(&text)
        init_buffer(&tokens)
        init_buffer(&out)
        init_word(&word)
        try:
            put_with_spaces(&text, as_text(data))
            append_byte(&text, c"\n")
            at = text.data
            with nogil:
                while at < text.data + text.size:
                    end = end_of_line(at) + 1
                    self.convert_line(Text(at, end - at), &tokens, &word, &out)
                    at = end
            return out.data[:out.size - 1]
        finally:
            free_buffer(&text)
            free_buffer(&tokens)
            free_buffer(&out)
            free_word(&word)

    cdef int convert_line(self, Text line, Buffer* tokens, WordBuffer* word, Buffer* out) except -1 nogil:
        cdef Py_ssize_t index = 0, count = divide(self, line, tokens)
        cdef const char* end = line.start + line.size
        cdef Text token = next_token(line.start, end)
        cdef const Token* each = <const Token*>tokens.data
        cdef const char* done = line.start
        cdef const char* start
        while index < count:
            if each[index].is_kept:
                token, index = next_token(token.start + token.size, end), index + 1
                continue
            start = token.start
            append_text(out, Text(done, start - done))
            while index < count and not each[index].is_kept:
                done = token.start + token.size
                token, index = next_token(done, end), index + 1
            rewrite_stretch(self, Text(start, done - start), word, out)
        return append_text(out, Text(done, end - done))


cdef inline const char* end_of_line(const char* at) noexcept nogil:
    while at[0] not in (c"\n", c"\r"):
        at += 1
    return at


cdef Py_ssize_t divide(Transcoder transcoder, Text line, Buffer* tokens) except -1 nogil:
    """Viterbi's search for the tokens to keep. Returns how many tokens there are."""
    cdef const char* end = line.start + line.size
    cdef Token token
    cdef Token* each
    cdef int64_t converted = 0, kept = -transcoder.opening, left, entered
    cdef Py_ssize_t index, count = 0
    tokens.size = 0
    cdef Text text = next_token(line.start, end)
    while text.size:
        left, entered = kept - transcoder.leaving, converted - transcoder.entering
        token.follows_kept[0], token.follows_kept[1] = left > converted, kept >= entered
        converted = max(converted, left) + weigh_token(transcoder, text)
        kept = max(kept, entered)
        append(tokens, &token, sizeof(Token))
        text, count = next_token(text.start + text.size, end), count + 1
    cdef bint is_kept = kept > converted
    each = <Token*>tokens.data
    for index in range(count - 1, -1, -1):
        each[index].is_kept, is_kept = is_kept, each[index].follows_kept[is_kept]
    return count


cdef inline int weigh_token(Transcoder transcoder, Text token) noexcept nogil:
    cdef const char* at = token.start
    cdef uint32_t point = 0
    cdef int roles = NEUTRAL
    cdef bint follows_digit
    while at < token.start + token.size:
        follows_digit = c"0" <= point <= c"9"
        at = decode_utf8(at, &point)
        # A mark within a number is often in another font, and tells nothing.
        if point < SOURCE_POINTS and not (follows_digit and c"0" <= at[0] <= c"9"):
            roles |= transcoder.roles[point]
    if roles & FINISHED:
        return -CERTAIN
    return transcoder.odds.of(token) if roles else 0


cdef inline symbol_t symbol_at(Transcoder transcoder, uint32_t point) noexcept nogil:
    return transcoder.characters[point] if point < SOURCE_POINTS else 0


cdef int rewrite_stretch(Transcoder transcoder, Text text, WordBuffer* word, Buffer* out) except -1 nogil:
    """To the rules, each character that they do not know is a boundary between words."""
    cdef symbol_t* symbols = begin_rewrite(word, text.size)
    cdef const char* at = text.start
    cdef const char* following
    cdef uint32_t point
    cdef Py_ssize_t index
    word.count = 1
    while at < text.start + text.size:
        at = decode_utf8(at, &point)
        symbols[0] = symbol_at(transcoder, point) or BOUNDARY
        word.count += symbols[0] == BOUNDARY
        symbols += 1
    end_rewrite(word, symbols)
    transcoder.rules.apply(word)

    cdef char* end = reserve(out, 4 * length_of(word) + 4)
    at, symbols = text.start, symbols_of(word)
    for index in range(length_of(word)):
        if symbols[index] != BOUNDARY:
            end = write_code_point(end, transcoder.points[symbols[index]])
            continue
        following = decode_utf8(at, &point)
        while symbol_at(transcoder, point):
            at, following = following, decode_utf8(following, &point)
        while at < following:
            end[0], end, at = at[0], end + 1, at + 1
    out.size = end - out.data
    return 0
