"""Reads and writes users' files: encodings, compression, tables and atomic writes.

A corpus can be of any size, and is read in chunks by `streams`. A lexicon, a model or a rule file
is read whole by `loading`. Every output goes through `outputs`.
"""
