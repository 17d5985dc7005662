"""Learns models from a lexicon, and measures and orders what there is to learn."""
