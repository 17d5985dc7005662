"""Reads and writes users' files: encodings, compression, tables and atomic writes."""
