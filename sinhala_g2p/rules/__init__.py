"""The notation for rewrite rules within a word, its compiler and its reference interpreter.

`parser` reads a rule file into a `RuleSet`. `compiler` turns the rules into tables, which the
extension's `Cascade` runs. `interpreter` applies the same rules slowly, and tells what each did.
"""
