"""Builds the models that read a language from Latin letters.

`units` cuts words into units, `channel` learns how those are typed, `corpus` counts the words of
real text, and `ngrams` and `pairs` make the language models from those counts.
"""
