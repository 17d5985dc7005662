"""The spaCy component, and a tokenizer and sentencizer to go with it."""
