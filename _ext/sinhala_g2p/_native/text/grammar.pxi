"""Points into the tables that Python has compiled."""

cimport cython

from sinhala_g2p._native.arrays cimport address


@cython.final
cdef class Grammar:
    """The tables are those of `Program` and `Tables` in `text/grammar/program.py`."""

    def __cinit__(self, program, glossary, readings):
        wording = program.wording
        self.tables = program, glossary, readings
        self.code = <const Instruction*>address(program.code, 4)
        self.lines = <const Line*>address(program.lines, 4)
        self.phrases = <const Phrase*>address(program.phrases, 8)
        self.readings = <const int32_t*>address(readings, 4)

        self.forms = glossary.forms
        self.meanings = <const Meaning*>address(glossary.meanings, 4)
        self.glossary_strings = <const char*>address(glossary.strings, 1)

        self.parts = <const Part*>address(wording.parts, 4)
        self.strings = <const char*>address(wording.strings, 1)
        self.numerals = <const Numeral*>address(wording.numerals, 4)
        self.numeral_count = len(wording.numerals) * 4 // sizeof(Numeral)
        self.numeral_words = <const String*>address(wording.numeral_words, 4)
        self.form_count, self.leading = wording.form_count, wording.leading
        self.digit.first, self.digit.count = wording.digit
        self.months = <const String*>address(wording.months, 4)
        self.letters = <const String*>address(wording.letters, 4)
        self.sandhi = <const Sandhi*>address(wording.sandhi, 4)
        self.sandhi_count = len(wording.sandhi) * 4 // sizeof(Sandhi)
        self.lookalikes = <const Lookalike*>address(wording.lookalikes, 4)
        self.lookalike_count = len(wording.lookalikes) * 4 // sizeof(Lookalike)
