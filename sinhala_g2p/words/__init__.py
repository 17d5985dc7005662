"""Takes a word to its sounds: spelling repair, lexicon or model, syllables and phone set.

`pronouncer.py` puts the steps together, and is the place to start reading.
"""
