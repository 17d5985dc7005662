"""From a word to its sounds: repair, lexicon or model, syllables and phone set."""
