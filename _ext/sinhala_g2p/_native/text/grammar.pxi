"""Points a `Grammar` at the arrays that Python has compiled. Nothing is copied.

Uses nothing from the other fragments.
"""

cimport cython
from libc.stdint cimport int32_t, uint64_t

from sinhala_g2p._native.arrays cimport buffer_address


@cython.final
cdef class Grammar:
    """A view of the `Program` and the `GazetteerTables` of `text/grammar/program.py`.

    `readings` has the pronouncer's offset for each of the program's readings. An engine whose
    grammar `records_derivations` is only for the output `Derivations`.
    """

    def __cinit__(self, program, gazetteer, readings, *, bint records_derivations=False):
        self.owners = program, gazetteer, readings
        self.instructions = <const Instruction*>buffer_address(program.instructions, 1)
        self.rules = <const CompiledRule*>buffer_address(program.rules, 1)
        self.phrases = <const Phrase*>buffer_address(program.phrases, sizeof(uint64_t))
        self.readings = <const int32_t*>buffer_address(readings, sizeof(int32_t))
        self.records_derivations = records_derivations

        self.forms = gazetteer.forms
        self.meanings = <const Meaning*>buffer_address(gazetteer.meanings, 1)
        self.meaning_strings = <const char*>buffer_address(gazetteer.strings, 1)

        wording = program.wording
        self.strings = <const char*>buffer_address(wording.strings, 1)
        self.parts = <const TemplatePart*>buffer_address(wording.parts, 1)
        self.digit_template = wording.digit_template
        self.numerals = <const Numeral*>buffer_address(wording.numerals, 1)
        self.numeral_count = len(wording.numerals) // sizeof(Numeral)
        self.numeral_words = <const PooledString*>buffer_address(wording.numeral_words, 1)
        self.form_count = wording.form_count
        self.leading_form = wording.leading_form
        self.month_names = <const PooledString*>buffer_address(wording.month_names, 1)
        self.letter_names = <const PooledString*>buffer_address(wording.letter_names, 1)
        self.sandhi_rules = <const SandhiRule*>buffer_address(wording.sandhi_rules, 1)
        self.sandhi_rule_count = len(wording.sandhi_rules) // sizeof(SandhiRule)
        self.lookalikes = <const Lookalike*>buffer_address(wording.lookalikes, 1)
        self.lookalike_count = len(wording.lookalikes) // sizeof(Lookalike)
