"""Points into the tables that Python has compiled."""

cimport cython

from sinhala_g2p._native.arrays cimport buffer_address


@cython.final
cdef class Grammar:
    """The tables are those of `Program` and `Tables` in `text/grammar/program.py`."""

    def __cinit__(self, program, gazetteer, readings):
        wording = program.wording
        self.tables = program, gazetteer, readings
        self.code = <const Instruction*>buffer_address(program.code, 4)
        self.lines = <const GrammarRule*>buffer_address(program.lines, 4)
        self.phrases = <const Phrase*>buffer_address(program.phrases, 8)
        self.readings = <const int32_t*>buffer_address(readings, 4)

        self.forms = gazetteer.forms
        self.meanings = <const Meaning*>buffer_address(gazetteer.meanings, 4)
        self.glossary_strings = <const char*>buffer_address(gazetteer.strings, 1)

        self.parts = <const Part*>buffer_address(wording.parts, 4)
        self.strings = <const char*>buffer_address(wording.strings, 1)
        self.numerals = <const Numeral*>buffer_address(wording.numerals, 4)
        self.numeral_count = len(wording.numerals) * 4 // sizeof(Numeral)
        self.numeral_words = <const String*>buffer_address(wording.numeral_words, 4)
        self.form_count, self.leading = wording.form_count, wording.leading
        self.digit.first, self.digit.count = wording.digit
        self.months = <const String*>buffer_address(wording.months, 4)
        self.letters = <const String*>buffer_address(wording.letters, 4)
        self.sandhi = <const Sandhi*>buffer_address(wording.sandhi, 4)
        self.sandhi_count = len(wording.sandhi) * 4 // sizeof(Sandhi)
        self.lookalikes = <const Lookalike*>buffer_address(wording.lookalikes, 4)
        self.lookalike_count = len(wording.lookalikes) * 4 // sizeof(Lookalike)
