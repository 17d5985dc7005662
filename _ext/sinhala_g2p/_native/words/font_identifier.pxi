"""Tells whether a passage is in a legacy font, and if so in which.

Both questions are answered by character n-gram classifiers, whose log odds for the tokens of the
passage are added up. One token counts for only so much, since any text has a few strange ones.

A detector tells a font from ordinary text. Each font that we convert has one. The general detector
has learned from hundreds of invented fonts, and so it also finds those that we have never seen.

A detector cannot name a font, since to it any strange text looks like its own. So each font that
we know has a classifier for its layout, which tells the tokens that are likely words in that font
from the tokens of other fonts. A passage that fits no layout is in an unknown font.

Uses these names from the other fragments:
    font_identifier.pxd.pxi: FontVerdict, INDIC_LEAD_BYTE, MAX_FONTS
    ngram_classifier.pxd.pxi: NgramClassifier, WEIGHT_PER_NAT
    whitespace.pxd.pxi: next_token, whitespace_size
"""

cimport cython
from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.stdint cimport uint8_t, uint32_t

from sinhala_g2p._native.utf8 cimport Text, as_text, decode_utf8, text_equals

# The log odds of the detectors, in the units of the classifiers.
cdef enum:
    MAX_TOKEN_SCORE = 9 * WEIGHT_PER_NAT  # The most that one token counts for a font.
    # The same for the general detector and a token that is mostly ASCII, which could be a name, an
    # identifier, or a word of some language that it has not seen.
    MAX_GENERAL_ASCII_SCORE = 3 * WEIGHT_PER_NAT
    LONE_GLYPH_SCORE = WEIGHT_PER_NAT  # Many of these in a row are a chart of an alphabet.
    LATIN_1_BONUS = 4 * WEIGHT_PER_NAT  # Ordinary text has few words without ASCII.
    MAX_TOKEN_PENALTY = 4 * WEIGHT_PER_NAT  # The most that one token counts against a font.
    WHOLE_LINE_THRESHOLD = 8 * WEIGHT_PER_NAT
    PART_LINE_THRESHOLD = 20 * WEIGHT_PER_NAT  # A line that also has Unicode needs more evidence.

# The log odds of the layouts. Related fonts share most of their keys, so a word that fits a layout
# shows less than one that does not.
cdef enum:
    MAX_TOKEN_FIT = 4 * WEIGHT_PER_NAT
    MAX_TOKEN_MISFIT = 9 * WEIGHT_PER_NAT
    CERTAIN_FIT = 2 * MAX_TOKEN_FIT
    TOLERATED_MISFIT = 8 * WEIGHT_PER_NAT  # In a passage that the font's own detector has found.
    CERTAIN_MISFIT = 20 * WEIGHT_PER_NAT

cdef enum:
    MAX_BYTES_PER_LETTER = 4  # A token with fewer letters than one in so many is not scored.
    PADDING_SIZE = 4  # A classifier reads a little past the end of a token.

# What a token is made of. The n-grams of a long number or a row of marks could add up to anything.
cdef enum TokenShape:
    UNSCORED_TOKEN  # It has too few letters, or is Unicode already.
    OPERATOR_TOKEN  # It has too few letters, and starts as an operator of a program does.
    LONE_GLYPH  # It is one character of Latin-1, and has no use in arithmetic.
    ASCII_TOKEN  # It has over twice as many ASCII letters as other characters of Latin-1.
    MIXED_TOKEN  # It has enough ASCII letters to be a word, and many characters of Latin-1.
    LATIN_1_TOKEN  # It is a word only if the upper half of Latin-1 counts as letters.


@cython.final
cdef class FontIdentifier:
    """Holds the classifiers of fonts, numbered from 1. Those with their own detectors are first."""

    def __cinit__(self, NgramClassifier general_detector not None, detectors, layouts):
        self.general_detector = general_detector
        self.detectors = tuple(detectors)
        self.layouts = tuple(layouts)
        for classifier in self.detectors + self.layouts:
            if not isinstance(classifier, NgramClassifier):
                raise TypeError(f"expected a classifier, not {type(classifier).__name__}")
        if not len(self.detectors) <= len(self.layouts) < MAX_FONTS:
            raise ValueError("there are too many fonts, or one has no layout")
        self.detector_pointers = PySequence_Fast_ITEMS(self.detectors)
        self.layout_pointers = PySequence_Fast_ITEMS(self.layouts)
        self.detector_count = len(self.detectors)
        self.layout_count = len(self.layouts)

    def identify_line(self, bytes line not None):
        """Return the fields of the `FontVerdict` on a line of UTF-8."""
        cdef bytes padded = line + bytes(PADDING_SIZE)
        cdef FontVerdict verdict = self.identify(Text(as_text(padded).start, len(line)), True)
        return verdict.font, verdict.is_certain

    cdef FontVerdict identify(self, Text passage, bint is_whole_line) noexcept nogil:
        """Return the verdict on a passage. Of fonts that fit equally well, the first wins."""
        cdef Py_ssize_t threshold = WHOLE_LINE_THRESHOLD if is_whole_line else PART_LINE_THRESHOLD
        # Most passages are a Latin word or two in a line of Unicode, which can never score enough.
        if max_token_count(passage) * MAX_TOKEN_SCORE < threshold:
            return FontVerdict(font=0, is_certain=False)
        cdef int detected_font = detect_font(self, passage, threshold)
        if detected_font == 0 and score_any_font(self.general_detector, passage) < threshold:
            return FontVerdict(font=0, is_certain=False)

        cdef int font, best_font = 0
        cdef Py_ssize_t fit, best_fit = -CERTAIN_MISFIT
        for font in range(1, self.layout_count + 1):
            fit = score_layout(self, font, passage)
            if fit > best_fit:
                best_font = font
                best_fit = fit
        if best_fit > 0:
            return FontVerdict(font=best_font, is_certain=best_fit >= CERTAIN_FIT)
        if detected_font != 0 and score_layout(self, detected_font, passage) >= -TOLERATED_MISFIT:
            return FontVerdict(font=detected_font, is_certain=False)
        return FontVerdict(font=self.layout_count + 1, is_certain=best_fit <= -CERTAIN_MISFIT)

    cdef bint is_other_font(self, Text line, int font) noexcept nogil:
        """Return whether a line is in a legacy font, and that is certainly not the given one."""
        if starts_in_font(self, font, line):
            return False
        cdef FontVerdict verdict = self.identify(line, True)
        if verdict.font == 0 or verdict.font == font:
            return False
        return score_layout(self, font, line) <= -CERTAIN_MISFIT


cdef int detect_font(FontIdentifier identifier, Text passage, Py_ssize_t threshold) noexcept nogil:
    """Return the font whose own detector scores best, or 0 if none reaches the threshold."""
    cdef int index, best_font = 0
    cdef Py_ssize_t score, best_score = threshold - 1
    for index in range(identifier.detector_count):
        score = score_font(<NgramClassifier>identifier.detector_pointers[index], passage)
        if score > best_score:
            best_font = index + 1
            best_score = score
    return best_font


cdef inline Py_ssize_t max_token_count(Text passage) noexcept nogil:
    """Return an upper bound on a passage's tokens: one more than its white space characters."""
    cdef Py_ssize_t count = 1
    cdef Py_ssize_t offset
    for offset in range(passage.size):
        if whitespace_size(passage.start + offset) > 0:
            count += 1
    return count


cdef Py_ssize_t score_font(NgramClassifier detector, Text passage) noexcept nogil:
    """Return a passage's log odds of being in one detector's font, and not ordinary text."""
    cdef const char* end = passage.start + passage.size
    cdef Text token = next_token(passage.start, end)
    cdef Py_ssize_t total = 0
    while token.size > 0:
        if shape_of_token(token) in (ASCII_TOKEN, MIXED_TOKEN):
            total += limited_score(detector, token, MAX_TOKEN_PENALTY, MAX_TOKEN_SCORE)
        token = next_token(token.start + token.size, end)
    return total


cdef Py_ssize_t score_any_font(NgramClassifier general_detector, Text passage) noexcept nogil:
    """Return a passage's log odds of being in any font at all, and not ordinary text."""
    cdef const char* end = passage.start + passage.size
    cdef Text token = next_token(passage.start, end)
    cdef Text previous = Text(passage.start, 0)
    cdef Py_ssize_t total = 0
    while token.size > 0:
        if not text_equals(token, previous):  # A mark that is repeated only draws a line.
            total += general_score(general_detector, token)
        previous = token
        token = next_token(token.start + token.size, end)
    return total


cdef inline int general_score(NgramClassifier detector, Text token) noexcept nogil:
    """Return how much a token counts for a passage's being in any font."""
    cdef TokenShape shape = shape_of_token(token)
    if shape == UNSCORED_TOKEN:
        return 0
    if shape == OPERATOR_TOKEN:
        return -MAX_TOKEN_PENALTY
    if shape == LONE_GLYPH:
        return LONE_GLYPH_SCORE
    if shape == ASCII_TOKEN:
        return limited_score(detector, token, MAX_TOKEN_PENALTY, MAX_GENERAL_ASCII_SCORE)
    cdef int bonus = LATIN_1_BONUS if shape == LATIN_1_TOKEN else 0
    return bonus + limited_score(detector, token, MAX_TOKEN_PENALTY, MAX_TOKEN_SCORE - bonus)


cdef Py_ssize_t score_layout(FontIdentifier identifier, int font, Text passage) noexcept nogil:
    """Return a passage's log odds of being in one font, and not in another."""
    cdef const char* end = passage.start + passage.size
    cdef Text token = next_token(passage.start, end)
    cdef Py_ssize_t total = 0
    while token.size > 0:
        total += fit_of_token(identifier, font, token)
        token = next_token(token.start + token.size, end)
    return total


cdef bint starts_in_font(FontIdentifier identifier, int font, Text line) noexcept nogil:
    """Return whether a line's first few tokens fit a font, which spares scoring all of them."""
    cdef const char* end = line.start + line.size
    cdef Text token = next_token(line.start, end)
    cdef Py_ssize_t total = 0
    while token.size > 0 and 0 <= total < CERTAIN_FIT:
        total += fit_of_token(identifier, font, token)
        token = next_token(token.start + token.size, end)
    return total >= 0


cdef int fit_of_token(FontIdentifier identifier, int font, Text token) noexcept nogil:
    """Return how well a token fits a font's layout, or 0 for a number or an English word."""
    if shape_of_token(token) not in (ASCII_TOKEN, MIXED_TOKEN, LATIN_1_TOKEN):
        return 0
    cdef int fit = limited_score(
        <NgramClassifier>identifier.layout_pointers[font - 1],
        token,
        MAX_TOKEN_MISFIT,
        MAX_TOKEN_FIT,
    )
    if fit < 0 and identifier.general_detector.log_odds(token) <= 0:
        return 0
    return fit


cdef inline int limited_score(
    NgramClassifier classifier, Text token, int max_penalty, int max_score
) noexcept nogil:
    return min(max(classifier.log_odds(token), -max_penalty), max_score)


cdef inline TokenShape shape_of_token(Text token) noexcept nogil:
    cdef Py_ssize_t letters = 0, latin_1_characters = 0
    cdef bint has_digit = False
    cdef Py_ssize_t offset
    cdef uint8_t byte
    for offset in range(token.size):
        byte = token.start[offset]
        if c"a" <= byte <= c"z" or c"A" <= byte <= c"Z":
            letters += 1
        elif c"0" <= byte <= c"9":
            has_digit = True
        elif byte in (0xC2, 0xC3):  # The lead bytes of U+0080 to U+00FF.
            latin_1_characters += 1
        elif byte == INDIC_LEAD_BYTE:
            return UNSCORED_TOKEN
    if letters * MAX_BYTES_PER_LETTER >= token.size:
        return ASCII_TOKEN if letters > 2 * latin_1_characters else MIXED_TOKEN
    # A mark by itself, or marks beside a number as in £5 and 10²³, make no word.
    letters += latin_1_characters
    if letters > 1 and not has_digit and letters * MAX_BYTES_PER_LETTER >= token.size:
        return LATIN_1_TOKEN
    if token.size == 2 and latin_1_characters == 1 and not is_arithmetic(token):
        return LONE_GLYPH
    return OPERATOR_TOKEN if token.start[0] in b"={}|&<>*+?:$" else UNSCORED_TOKEN


cdef inline bint is_arithmetic(Text character) noexcept nogil:
    """Return whether a character of Latin-1 is a fraction, or the sign × or ÷."""
    cdef uint32_t code_point
    decode_utf8(character.start, &code_point)
    return code_point in (0xBC, 0xBD, 0xBE, 0xD7, 0xF7)
