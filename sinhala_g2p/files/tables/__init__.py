"""The reader of users' tables: lexicons, word lists, and corpora with a column of text.

Users' tables come from spreadsheets, R, pandas and text editors, and say nothing of their layout.
Every table is read in the same steps:

1. `sniffing` finds the delimiter and the quoting from the first rows, which gives a `Dialect`.
2. `dialect` splits the text into rows and cells, with the help of `quoting`.
3. `headers` finds the header and any titles above it.
4. `columns` finds the columns that are wanted, by their names or by their contents.

`key_value_files` does this for lexicons, abbreviations and phone sets, `word_lists` for lists of
words, and `corpus.records.columns` for a corpus.
"""
