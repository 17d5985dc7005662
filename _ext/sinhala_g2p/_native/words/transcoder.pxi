"""Converts text in a legacy font or in drawn order to Unicode, and keeps what is in neither.

The classifier gives each token the log odds that it needs converting. The Viterbi algorithm then
divides a line into stretches to convert and stretches to keep, with a cost for each change between
the two. So a token that could be either, such as `to` in FM Abhaya, goes with its neighbours. The
source's rewrite rules convert each stretch. A line that is in another font is kept whole, since
converting it would give nonsense that passes for Unicode text.

Uses these names from the other fragments:
    font_identifier.pxd.pxi: FontIdentifier
    ngram_classifier.pxd.pxi: NgramClassifier, WEIGHT_PER_NAT
    ngram_classifier.pxi: CERTAIN_SCORE
    whitespace.pxd.pxi: append_with_spaces, next_token
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t

from sinhala_g2p._native.arrays cimport buffer_address
from sinhala_g2p._native.buffer cimport (
    BOUNDARY,
    Buffer,
    WordBuffer,
    append,
    append_byte,
    begin_rewrite,
    end_rewrite,
    free_buffer,
    free_word,
    init_buffer,
    init_word,
    length_of,
    reserve,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.utf8 cimport Text, append_text, as_text, decode_utf8, write_code_point

cdef enum:
    MAX_UTF8_BYTES = 4  # In one character.

# What a character shows of its token. The values are bits, so those of a token can be combined.
cdef enum CharacterRole:
    NEUTRAL_ROLE = 0
    CONVERTIBLE_ROLE = 1  # Converting would change it, so the classifier is asked.
    CONVERTED_ROLE = 2  # It is what converting gives, so the token is Unicode already.

ROLE_CODES = {"convertible": CONVERTIBLE_ROLE, "converted": CONVERTED_ROLE}

# One token's column of the Viterbi lattice.
cdef struct TokenDecision:
    # The back pointers: whether the previous token is kept, on the best path on which this token
    # is converted, and on the best on which it is kept.
    uint8_t previous_kept_if_converted
    uint8_t previous_kept_if_kept
    uint8_t is_kept  # The result, once the best path is known.


@cython.final
cdef class Transcoder:
    """Converts the text of one source to Unicode. `conversion/compiler.py` makes its tables."""

    def __cinit__(
        self,
        input_symbols,
        roles,
        output_code_points,
        Stage rules not None,
        NgramClassifier classifier not None,
        costs,
        FontIdentifier fonts=None,
        int font=0,
    ):
        if len(input_symbols) != TRANSCODER_TABLE_SIZE or len(roles) != TRANSCODER_TABLE_SIZE:
            raise ValueError("a table has the wrong size")
        if fonts is not None and not 1 <= font <= fonts.layout_count:
            raise ValueError("there is no font of that number")
        self.owners = input_symbols, roles, output_code_points
        self.input_symbols = <const uint16_t*>buffer_address(input_symbols, sizeof(uint16_t))
        self.roles = <const uint16_t*>buffer_address(roles, sizeof(uint16_t))
        self.output_code_points = <const uint32_t*>buffer_address(
            output_code_points, sizeof(uint32_t)
        )
        self.rules = rules
        self.classifier = classifier
        self.fonts = fonts
        self.font = font
        self.line_start_cost = round(costs.at_line_start * WEIGHT_PER_NAT)
        self.entering_cost = round(costs.entering * WEIGHT_PER_NAT)
        self.leaving_cost = round(costs.leaving * WEIGHT_PER_NAT)

    def convert(self, bytes data not None):
        """Convert UTF-8. Invalid bytes stay as they are, and line separators become spaces."""
        cdef Buffer text, decisions, out
        cdef WordBuffer word
        cdef Text line
        cdef const char* position
        init_buffer(&text)
        init_buffer(&decisions)
        init_buffer(&out)
        init_word(&word)
        try:
            append_with_spaces(&text, as_text(data))
            append_byte(&text, c"\n")  # It ends the last line, and is left out of the result.
            position = text.data
            with nogil:
                while position < text.data + text.size:
                    line = line_starting_at(position)
                    position += line.size
                    if self.fonts is not None and self.fonts.is_other_font(line, self.font):
                        append_text(&out, line)
                        continue
                    choose_kept_tokens(self, line, &decisions)
                    transcode_line(self, line, <TokenDecision*>decisions.data, &word, &out)
            return out.data[:out.size - 1]
        finally:
            free_buffer(&text)
            free_buffer(&decisions)
            free_buffer(&out)
            free_word(&word)


cdef inline Text line_starting_at(const char* start) noexcept nogil:
    """Return a line, with the line feed or carriage return that ends it."""
    cdef const char* end = start
    while end[0] not in (c"\n", c"\r"):
        end += 1
    return Text(start, end + 1 - start)


cdef int choose_kept_tokens(Transcoder transcoder, Text line, Buffer* decisions) except -1 nogil:
    """Fill a buffer with a `TokenDecision` for each token of a line, by the Viterbi algorithm."""
    cdef const char* end = line.start + line.size
    cdef Text token = next_token(line.start, end)
    cdef TokenDecision decision
    # The scores of the best paths so far on which the last token is converted, and is kept.
    cdef int64_t if_converted = 0, if_kept = -transcoder.line_start_cost
    cdef int64_t after_leaving, after_entering
    decisions.size = 0
    while token.size > 0:
        after_leaving = if_kept - transcoder.leaving_cost
        after_entering = if_converted - transcoder.entering_cost
        decision.previous_kept_if_converted = after_leaving > if_converted
        decision.previous_kept_if_kept = if_kept >= after_entering
        append(decisions, &decision, sizeof(TokenDecision))
        if_converted = max(if_converted, after_leaving) + score_token(transcoder, token)
        if_kept = max(if_kept, after_entering)
        token = next_token(token.start + token.size, end)

    cdef TokenDecision* lattice = <TokenDecision*>decisions.data
    cdef Py_ssize_t index, token_count = decisions.size // sizeof(TokenDecision)
    cdef bint is_kept = if_kept > if_converted
    for index in range(token_count - 1, -1, -1):
        lattice[index].is_kept = is_kept
        if is_kept:
            is_kept = lattice[index].previous_kept_if_kept
        else:
            is_kept = lattice[index].previous_kept_if_converted
    return 0


cdef inline int score_token(Transcoder transcoder, Text token) noexcept nogil:
    """Return the log odds that a token needs converting, or 0 if that would not change it."""
    cdef const char* position = token.start
    cdef uint32_t code_point = 0
    cdef int roles = NEUTRAL_ROLE
    cdef bint follows_digit, is_within_number
    while position < token.start + token.size:
        follows_digit = c"0" <= code_point <= c"9"
        position = decode_utf8(position, &code_point)
        # A mark within a number is often in another font, and tells nothing.
        is_within_number = follows_digit and c"0" <= position[0] <= c"9"
        if code_point < TRANSCODER_TABLE_SIZE and not is_within_number:
            roles |= transcoder.roles[code_point]
    if roles & CONVERTED_ROLE:
        return -CERTAIN_SCORE
    if roles & CONVERTIBLE_ROLE:
        return transcoder.classifier.log_odds(token)
    return 0


cdef int transcode_line(
    Transcoder transcoder, Text line, const TokenDecision* decision, WordBuffer* word, Buffer* out
) except -1 nogil:
    """Append a line to a buffer, with each stretch of tokens that are not kept converted."""
    cdef const char* end = line.start + line.size
    cdef const char* done = line.start  # The line has been written up to here.
    cdef const char* stretch_start
    cdef Text token = next_token(line.start, end)
    while token.size > 0:
        if decision.is_kept:
            token = next_token(token.start + token.size, end)
            decision += 1
            continue
        stretch_start = token.start
        append_text(out, Text(done, stretch_start - done))
        while token.size > 0 and not decision.is_kept:
            done = token.start + token.size
            token = next_token(done, end)
            decision += 1
        transcode_stretch(transcoder, Text(stretch_start, done - stretch_start), word, out)
    return append_text(out, Text(done, end - done))


cdef inline symbol_t input_symbol(Transcoder transcoder, uint32_t code_point) noexcept nogil:
    """Return a character's symbol, or 0 if no rule knows the character."""
    return transcoder.input_symbols[code_point] if code_point < TRANSCODER_TABLE_SIZE else 0


cdef int transcode_stretch(
    Transcoder transcoder, Text text, WordBuffer* word, Buffer* out
) except -1 nogil:
    """Apply the rules to a text, and append the result to a buffer.

    The rules see each character that they do not know as a boundary between words. They neither
    add nor remove boundaries, so the result's n-th boundary stands for the n-th such character.
    """
    load_stretch(transcoder, text, word)
    transcoder.rules.apply(word)

    cdef const symbol_t* symbols = symbols_of(word)
    cdef char* end = reserve(out, MAX_UTF8_BYTES * (length_of(word) + 1))
    cdef Text unknown = Text(text.start, 0)
    cdef Py_ssize_t index, offset
    for index in range(length_of(word)):
        if symbols[index] != BOUNDARY:
            end = write_code_point(end, transcoder.output_code_points[symbols[index]])
            continue
        unknown = next_unknown_character(transcoder, unknown.start + unknown.size)
        for offset in range(unknown.size):
            end[offset] = unknown.start[offset]
        end += unknown.size
    out.size = end - out.data
    return 0


cdef inline int load_stretch(Transcoder transcoder, Text text, WordBuffer* word) except -1 nogil:
    """Put a text's symbols in `word`, with a `BOUNDARY` for each character that no rule knows."""
    cdef symbol_t* out = begin_rewrite(word, text.size)
    cdef const char* position = text.start
    cdef uint32_t code_point
    word.count = 1
    while position < text.start + text.size:
        position = decode_utf8(position, &code_point)
        out[0] = input_symbol(transcoder, code_point) or BOUNDARY
        if out[0] == BOUNDARY:
            word.count += 1
        out += 1
    end_rewrite(word, out)
    return 0


cdef inline Text next_unknown_character(
    Transcoder transcoder, const char* position
) noexcept nogil:
    """Return the bytes of the next character that no rule knows. There must be one."""
    cdef uint32_t code_point
    cdef const char* following = decode_utf8(position, &code_point)
    while input_symbol(transcoder, code_point):
        position = following
        following = decode_utf8(position, &code_point)
    return Text(position, following - position)
