"""Shows Python the candidates that the reranker chooses among, so that it can be trained.

Uses these names from the other fragments:
    candidates.pxi: Candidate, TypingModel, Workspace
    columns.pxi: Column, Lattice, fill_lattice, find_features_in_line, is_before_searched_word,
        NO_WORD_HASH
    replacements.pxi: Replacements
    reranker.pxi: Features
    typed_words.pxi: ends_clause, next_typed_word
    viterbi.pxi: gain_of
"""

from sinhala_g2p._native.utf8 cimport Text, as_text


def list_candidates(TypingModel model not None, list lines not None):
    """Yield, for each line, a list of the search's candidates for each of its words.

    A candidate is its text, its cost between its neighbours' cheapest words, and its features.
    """
    cdef Workspace workspace = Workspace(model)
    cdef Replacements no_names = Replacements({})
    cdef Lattice lattice
    cdef Text word
    for line in lines:
        lattice = Lattice(as_text(<bytes?>line), NULL, 0, False)
        word = next_typed_word(lattice.line.start, lattice.line.start + lattice.line.size)
        fill_lattice(model, no_names, workspace, &lattice, &word)
        columns = []
        for index in range(lattice.count):
            columns.append(describe_column(model, workspace, &lattice, &lattice.columns[index]))
        yield columns


cdef list describe_column(
    TypingModel model, Workspace workspace, const Lattice* lattice, const Column* column
):
    cdef const Candidate* candidate
    cdef Features features
    cdef int index, cost
    described = []
    for index in range(column.searched_count):
        candidate = &column.candidates[index]
        cost = candidate.cost
        if column > lattice.columns and is_before_searched_word(lattice, column - 1):
            cost -= gain_of(model, (column - 1).candidates[0].word_hash, candidate.word_hash)
        else:
            cost -= gain_of(model, NO_WORD_HASH, candidate.word_hash)
        if is_before_searched_word(lattice, column):
            cost -= gain_of(model, candidate.word_hash, column[1].candidates[0].word_hash)
        elif ends_clause(column.typed, lattice.line):
            cost -= gain_of(model, candidate.word_hash, NO_WORD_HASH)
        find_features_in_line(&features, workspace, lattice, column, candidate)
        text = (workspace.texts.data + candidate.text_start)[:candidate.text_size].decode()
        described.append((text, cost, [each for each in features.indexes[:features.count]]))
    return described
