"""Converts text line by line. All that is not a word in ASCII letters is copied.

Uses these names from the other fragments:
    candidates.pxi: Candidate, TypingModel, Workspace
    columns.pxi: Column, Lattice, fill_lattice, rerank_column
    replacements.pxi: Replacements
    typed_words.pxi: next_typed_word
    viterbi.pxi: choose_path, link_column
"""

cimport cython
from libc.string cimport memchr

from sinhala_g2p._native.buffer cimport append
from sinhala_g2p._native.utf8 cimport Text, as_text

cdef struct Totals:
    Py_ssize_t words
    Py_ssize_t letters
    Py_ssize_t native_words  # Those that were taken for words of the language.
    long long cost


@cython.final
cdef class Transliterator:
    """Converts text by a model, and by a user's `names`, which win. Threads can share it."""

    cdef TypingModel model
    cdef Replacements names
    cdef list spare_workspaces  # Those that no thread is using.

    def __cinit__(self, TypingModel model not None, Replacements names not None):
        self.model = model
        self.names = names
        self.spare_workspaces = []

    def convert(self, bytes data not None):
        """Return UTF-8 with its words converted."""
        cdef Totals totals = Totals(0, 0, 0, 0)
        return self.convert_and_count(data, &totals)

    def count(self, bytes data not None):
        """Return the `Totals` of converting UTF-8, as a dict."""
        cdef Totals totals = Totals(0, 0, 0, 0)
        self.convert_and_count(data, &totals)
        return totals

    cdef bytes convert_and_count(self, bytes data, Totals* totals):
        cdef Workspace workspace = (
            self.spare_workspaces.pop() if self.spare_workspaces else Workspace(self.model)
        )
        cdef Text rest = as_text(data)
        cdef const char* line_feed
        cdef Py_ssize_t size
        workspace.out.size = 0
        with nogil:
            while rest.size > 0:
                line_feed = <const char*>memchr(rest.start, c"\n", rest.size)
                size = rest.size if line_feed == NULL else line_feed + 1 - rest.start
                convert_line(self, workspace, Text(rest.start, size), totals)
                rest = Text(rest.start + size, rest.size - size)
        output = workspace.out.data[:workspace.out.size]
        self.spare_workspaces.append(workspace)
        return output


cdef int convert_line(
    Transliterator converter, Workspace workspace, Text line, Totals* totals
) except -1 nogil:
    """Append a line to the output, with its words converted."""
    cdef const char* end = line.start + line.size
    cdef const char* written = line.start
    cdef Text word = next_typed_word(line.start, end)
    cdef Lattice lattice = Lattice(line, NULL, 0, False)
    cdef Column* column
    cdef Py_ssize_t index
    while word.size > 0:
        fill_lattice(converter.model, converter.names, workspace, &lattice, &word)
        for index in range(lattice.count):
            column = &lattice.columns[index]
            rerank_column(converter.model, workspace, &lattice, column)
            link_column(converter.model, column, column - 1 if index else NULL, line)
        totals.cost += choose_path(lattice.columns, lattice.count)
        written = write_path(workspace, lattice.columns, lattice.count, written, totals)
    return append(&workspace.out, written, end - written)


cdef const char* write_path(
    Workspace workspace,
    const Column* columns,
    Py_ssize_t count,
    const char* written,
    Totals* totals,
) except NULL nogil:
    """Append the input from `written` with the chosen words, and return the last one's end."""
    cdef const Candidate* chosen
    cdef Text typed
    cdef Py_ssize_t index
    for index in range(count):
        typed = columns[index].typed
        chosen = &columns[index].candidates[columns[index].chosen]
        append(&workspace.out, written, typed.start + chosen.kept_letters - written)
        append(&workspace.out, workspace.texts.data + chosen.text_start, chosen.text_size)
        written = typed.start + typed.size
        totals.words += 1
        totals.letters += typed.size
        totals.native_words += chosen.kept_letters == 0
    return written
