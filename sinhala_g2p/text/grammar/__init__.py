"""Parses, checks and compiles a language's grammar."""
