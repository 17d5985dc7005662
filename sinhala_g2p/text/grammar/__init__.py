"""Parses, checks and compiles a language's grammar. docs/grammar.md describes the notation.

`compiler.py` runs these steps, and `loading.py` skips them if the build has stored their result:

    vocabulary.py, roles.py        the tables of words, and the names that rules call them by
    units.py, abbreviations.py     the forms of two of those tables
    parser.py, patterns.py         grammar files, to the syntax tree of `syntax.py`
    assembler.py, first_sets.py    each rule's pattern, to the matcher's instructions
    rule_table.py                  the rules of each phrase, and the prefilter
    templates.py, numerals.py,     what the verbaliser says
    wording.py
    regexes.py, gazetteer.py       what decides the class of an atom

The result is a `Program`, of `program.py`.
"""
