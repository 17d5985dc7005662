"""Makes the models that read Latin letters, from public data and `languages/latin/training/`."""
