"""Gives the grammar's compiler, which is in Python, the structs and constants that it must fill.

Python never copies a layout. It names each field of a struct, and Cython converts that dictionary
to the struct, so the fields can be reordered or resized here alone. A field that Python leaves out
raises ValueError, and a value that does not fit raises OverflowError.

Uses these names from the other fragments:
    classes.pxd.pxi: PrefilterMask, and its constants
    grammar.pxd.pxi: CompiledRule, Instruction, Lookalike, Meaning, Numeral, Phrase, PooledString,
        SandhiRule, TemplatePart, and its constants
    table.pxd.pxi: its constants
"""

from sinhala_g2p._native.words cimport (
    BREAK,
    DIGIT_RUN,
    FOREIGN,
    INVISIBLE,
    LATIN,
    PUNCTUATION,
    SIGN,
    WORD,
)


def grammar_layout():
    """Return the numbers that a compiled grammar depends on, by their subject and their name."""
    return {
        "stages": {
            "Items": ITEMS_PHRASE,
            "Words": WORDS_PHRASE,
            "Breaks": BREAKS_PHRASE,
        },
        "categories": {
            "Foreign": FOREIGN,
            "Word": WORD,
            "Digits": DIGIT_RUN,
            "Latin": LATIN,
            "Punctuation": PUNCTUATION,
            "Sign": SIGN,
            "Invisible": INVISIBLE,
            "Break": BREAK,
        },
        "kinds": {
            "": NO_KIND,
            "line break": LINE_BREAK,
            "word": WORD_ITEM,
            "punctuation": PUNCTUATION_ITEM,
            "foreign": FOREIGN_ITEM,
            "listed": LISTED_ITEM,
            "english": ENGLISH_ITEM,
            "markup": MARKUP_ITEM,
            "abbreviation": FIRST_EXPRESSION_KIND,
            "number": FIRST_NUMBER_KIND,
        },
        "boundaries": {
            "none": NO_BOUNDARY,
            "phrase": PHRASE,
            "sentence": SENTENCE,
        },
        "operations": {
            "test": OP_TEST,
            "peek": OP_PEEK,
            "call": OP_CALL,
            "look_up": OP_LOOK_UP,
            "look_up_fused": OP_LOOK_UP_FUSED,
            "open_capture": OP_OPEN_CAPTURE,
            "close_capture": OP_CLOSE_CAPTURE,
            "check": OP_CHECK,
            "accept": OP_ACCEPT,
            "look_ahead": OP_LOOK_AHEAD,
            "look_behind": OP_LOOK_BEHIND,
            "split": OP_SPLIT,
            "not_ahead": OP_NOT_AHEAD,
            "fail": OP_FAIL,
        },
        "primitives": {
            "say": SAY_CAPTURE,
            "cent": SAY_CENT,
            "written": SAY_WRITTEN,
            "digits": SAY_DIGITS,
            "letters": SAY_LETTERS,
            "capitals": SAY_CAPITALS,
            "numeral": SAY_NUMERAL,
            "numerator": SAY_NUMERATOR,
            "denominator": SAY_DENOMINATOR,
            "hour": SAY_HOUR,
            "month": SAY_MONTH,
            "year": SAY_YEAR,
            "thousands": SAY_THOUSANDS,
            "unsaid": SAY_UNSAID,
            "respelt": SAY_RESPELT,
            "full_hour": SAY_FULL_HOUR,
            "minute": SAY_MINUTE,
            "inflected": SAY_INFLECTED,
            "echoed": SAY_ECHOED,
        },
        "conditions": {
            "below": IF_BELOW,
            "falls": IF_FALLS,
            "rises": IF_RISES,
            "same": IF_SAME,
            "is_date": IF_IS_DATE,
            "echoes": IF_ECHOES,
            "has_cent": IF_HAS_CENT,
            "is_dialled": IF_IS_DIALLED,
        },
        "links": {
            "": LINK_JOINED,
            " ": LINK_SPACED,
            "+": LINK_SUFFIX,
        },
        "constants": {
            "tests_per_word": TESTS_PER_WORD,
            "max_test_words": MAX_TEST_WORDS,
            "rules_per_group": RULES_PER_GROUP,
            "max_rule_groups": MAX_RULE_GROUPS,
            "first_atom": FIRST_ATOM,
            "second_atom": SECOND_ATOM,
            "prefilter_columns": PREFILTER_COLUMNS,
            "say_literal": SAY_LITERAL,
            "no_slot": NO_SLOT,
            "result_slot": RESULT_SLOT,
            "max_part_slots": MAX_PART_SLOTS,
            "inherited_form": INHERITED_FORM,
            "plain_form": PLAIN_FORM,
            "any_tag": ANY_TAG,
            "not_an_alias": NOT_AN_ALIAS,
            "not_a_scale": NOT_A_SCALE,
            "joins_words": JOINS_WORDS,
            "space_name_id": SPACE_NAME_ID,
            "month_count": MONTH_COUNT,
            "sandhi_bytes_before": SANDHI_BYTES_BEFORE,
            "sandhi_bytes": SANDHI_BYTES,
        },
        "sizes": {
            "instruction": sizeof(Instruction),
            "rule": sizeof(CompiledRule),
            "phrase": sizeof(Phrase),
            "prefilter_mask": sizeof(PrefilterMask),
            "template_part": sizeof(TemplatePart),
            "pooled_string": sizeof(PooledString),
            "numeral": sizeof(Numeral),
            "sandhi_rule": sizeof(SandhiRule),
            "lookalike": sizeof(Lookalike),
            "meaning": sizeof(Meaning),
        },
    }


# Each `pack_` function returns the bytes of one struct, given its fields by name.
def pack_instruction(**fields):
    cdef Instruction instruction = fields
    return (<const char*>&instruction)[:sizeof(Instruction)]


def pack_rule(**fields):
    cdef CompiledRule rule = fields
    return (<const char*>&rule)[:sizeof(CompiledRule)]


def pack_phrase(**fields):
    cdef Phrase phrase = fields
    return (<const char*>&phrase)[:sizeof(Phrase)]


def pack_prefilter_mask(**fields):
    cdef PrefilterMask mask = fields
    return (<const char*>&mask)[:sizeof(PrefilterMask)]


def pack_template_part(**fields):
    cdef TemplatePart part = fields
    return (<const char*>&part)[:sizeof(TemplatePart)]


def pack_pooled_string(**fields):
    cdef PooledString string = fields
    return (<const char*>&string)[:sizeof(PooledString)]


def pack_numeral(**fields):
    cdef Numeral numeral = fields
    return (<const char*>&numeral)[:sizeof(Numeral)]


def pack_sandhi_rule(**fields):
    cdef SandhiRule rule = fields
    return (<const char*>&rule)[:sizeof(SandhiRule)]


def pack_lookalike(**fields):
    cdef Lookalike lookalike = fields
    return (<const char*>&lookalike)[:sizeof(Lookalike)]


def pack_meaning(**fields):
    cdef Meaning meaning = fields
    return (<const char*>&meaning)[:sizeof(Meaning)]


def unpack_meaning(bytes packed not None):
    """Return the fields of a packed `Meaning` as a dictionary."""
    if len(packed) != sizeof(Meaning):
        raise ValueError(f"a meaning has {sizeof(Meaning)} bytes, not {len(packed)}")
    return (<const Meaning*><const char*>packed)[0]
