"""Streams a command's input files through the engine, in constant memory.

    files ─ inputs, splitter ─ Block ─ workers, job ─ BlockResult ─┬─ writing ─ outputs
                                                                   └─ summary, reporter ─ stderr

`run.py` joins these steps. A block is a few hundred kilobytes of whole records, and a record is a
line, a table's row, or a line of JSON or of subtitles. `records/` finds the text in a record, and
`workers/` spreads the blocks over threads, processes or a cluster.
"""
