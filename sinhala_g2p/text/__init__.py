"""From a string to items: the grammar's compiler, and the reader that builds the engine from it."""
