"""A model turns a word's repaired letters into phonemes, by written or by learned rules."""
