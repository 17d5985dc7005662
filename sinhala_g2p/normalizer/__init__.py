"""Finds numbers, abbreviations and foreign text in a run, and words them."""
