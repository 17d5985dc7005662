"""Finds the text in a record, and puts the result back: JSON Lines, tables, Parquet, subtitles."""
