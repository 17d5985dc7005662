"""From a string to items: the grammar, its compiler, and the reader that runs it."""
