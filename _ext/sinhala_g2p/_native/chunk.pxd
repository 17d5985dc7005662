"""Pronounces one chunk: the words and punctuation between two gaps."""

from libc.stdint cimport uint8_t, uint16_t, uint32_t

from sinhala_g2p._native.buffer cimport (
    Buffer,
    Word,
    append,
    begin_rewrite,
    end_rewrite,
    length_of,
    symbol_t,
    symbols_of,
)
from sinhala_g2p._native.cache cimport Facts
from sinhala_g2p._native.pronouncer cimport (
    CHARACTERS,
    INVISIBLE,
    JOINS_NEXT,
    JOINS_PREVIOUS,
    LINE_SEPARATOR,
    OTHER,
    Notation,
    Pronouncer,
)
from sinhala_g2p._native.text cimport decode, unit_t
from sinhala_g2p._native.vocabulary cimport Found

# A word's cues, which are those of `normalizer.cues.Cue`, and the flags of a chunk.
cdef enum:
    BEFORE = 1  # May bear on what follows it.
    AFTER = 2  # May bear on what precedes it.
    DOTTED = 4  # Starts an abbreviation if a dot follows.
    TRIGGER = 8  # Needs the normaliser.
    BETWEEN = 16  # May bear on what follows it, if a trigger precedes it.
    SECOND = 32  # May bear on what precedes it, if that does so too.

cdef enum:
    OPENER_SLOTS = 1 << 14
    LONGEST_INITIAL = 4  # In letters and signs. A longer word and a dot just end a sentence.
    EN_DASH = 0x2013

# The output so far, and the space to work in.
cdef struct Job:
    Buffer out
    Py_ssize_t words
    Py_ssize_t unsaid
    Word word

cdef struct Options:
    const uint8_t* join_classes  # [symbol]
    symbol_t join_mark  # A word joins the next if it ends in a letter of a class and then this.
    bint drop_unsaid
    uint8_t openers[OPENER_SLOTS]  # [opener_slot]: whether the normaliser may know such a word


cdef inline uint16_t class_of(const uint16_t* characters, uint32_t point) noexcept nogil:
    return characters[point] if point < CHARACTERS else OTHER


cdef inline int say_chunk(
    Pronouncer pronouncer,
    Notation notation,
    const Options* options,
    Job* job,
    const unit_t* start,
    const unit_t* end,
    Facts* facts,
) except -1 nogil:
    """Write the phonemes of each word, and copy the rest."""
    cdef const uint16_t* characters = &pronouncer.characters[0]
    cdef const unit_t* at = start
    cdef const unit_t* word_start
    cdef const unit_t* following
    cdef const unit_t* after_dot = NULL
    cdef symbol_t* letter
    cdef uint32_t point = 0
    cdef uint16_t kind = OTHER
    cdef unit_t space = c" "
    cdef uint8_t cues
    cdef bint is_short

    while at < end:
        word_start = following = at
        letter = begin_rewrite(&job.word, end - at)
        while at < end:
            following = decode(at, end, &point)
            kind = class_of(characters, point)
            if kind == OTHER or kind > INVISIBLE:
                break
            letter[0] = kind
            letter += kind != INVISIBLE
            at = following
        end_rewrite(&job.word, letter)
        if length_of(&job.word):
            pronouncer.repair.apply(&job.word)

        if length_of(&job.word):
            is_short = length_of(&job.word) <= LONGEST_INITIAL
            cues = say_word(
                pronouncer, notation, options, job, word_start, at, facts,
                word_start == start, at == end,
            )
            facts.flags |= cues & ~DOTTED
            if word_start == after_dot:
                facts.flags |= TRIGGER
            if at == end:
                facts.flags |= cues & DOTTED
            elif point == c".":
                after_dot = following if is_short else NULL
                if cues & DOTTED:
                    facts.flags |= TRIGGER
        else:
            append(&job.out, word_start, (at - word_start) * sizeof(unit_t))

        if at < end and kind == OTHER and is_ascii_letter(point):
            at = pass_foreign(options, job, at, end, facts)
        elif at < end:
            if kind == LINE_SEPARATOR:
                append(&job.out, &space, sizeof(unit_t))
            else:
                append(&job.out, at, (following - at) * sizeof(unit_t))
            if kind == OTHER:
                facts.flags |= TRIGGER
            elif at == start and following == end and point in (c"-", c"/", c"*", EN_DASH):
                facts.flags |= BETWEEN
            at = following
    return 0


cdef inline bint is_ascii_letter(uint32_t point) noexcept nogil:
    return c"a" <= point | 0x20 <= c"z"


cdef inline uint32_t opener_slot(const unit_t* word, Py_ssize_t length) noexcept nogil:
    cdef uint32_t slot = 0
    cdef Py_ssize_t at
    for at in range(length):
        slot = (slot + (word[at] | 0x20)) * 0x9E3779B1U
    return (slot >> 16) % OPENER_SLOTS


cdef inline const unit_t* pass_foreign(
    const Options* options, Job* job, const unit_t* start, const unit_t* end, Facts* facts
) except NULL nogil:
    """Copy an ASCII word. An ordinary English one is plainly foreign, and is no trigger."""
    cdef const unit_t* at = start
    while at < end and is_ascii_letter(at[0]):
        at += 1
    if at - start < 2 or start[1] < c"a" or options.openers[opener_slot(start, at - start)]:
        facts.flags |= TRIGGER
    if at < end and (at[0] >= 0x80 or (end - at > 1 and at[0] in (c".", c":", c"'"))):
        facts.flags |= TRIGGER  # It may go on as an address, or with an accent or apostrophe.
    facts.flags |= BEFORE | AFTER
    job.unsaid += 1
    if not options.drop_unsaid:
        append(&job.out, start, (at - start) * sizeof(unit_t))
    return at


cdef inline int say_word(
    Pronouncer pronouncer,
    Notation notation,
    const Options* options,
    Job* job,
    const unit_t* start,
    const unit_t* end,
    Facts* facts,
    bint is_first,
    bint is_last,
) except -1 nogil:
    """Write the word whose repaired letters are in `job.word`, and return its cues."""
    cdef Word* word = &job.word
    cdef const symbol_t* letters = symbols_of(word)
    cdef Py_ssize_t length = length_of(word)
    if is_first:
        facts.head = options.join_classes[letters[0]]
    if is_last and length > 2 and letters[length - 1] == options.join_mark:
        facts.tail = options.join_classes[letters[length - 2]]

    cdef Found found = pronouncer.vocabulary.find(word)
    pronouncer.convert(
        word, found, facts.variant & (is_first * JOINS_PREVIOUS | is_last * JOINS_NEXT)
    )
    if length_of(word):
        job.words += 1
        notation.write(word, &job.out, unit_t is uint8_t)
    else:
        job.unsaid += 1
        if not options.drop_unsaid:
            append(&job.out, start, (end - start) * sizeof(unit_t))
    return found.cues
