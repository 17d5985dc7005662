"""Streams files through a phonemizer: sources, records, workers and safe output."""
