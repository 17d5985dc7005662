from array import array

class Contexts:
    def __init__(
        self,
        parents: array[int],
        symbols: array[int],
        counts: array[int],
        backs: array[int],
        labels: array[int],
        weights: array[int],
        favoured: array[int],
    ) -> None: ...
