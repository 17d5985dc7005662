from array import array

from sinhala_g2p.words.models.contexts import Trie

class Contexts:
    def __init__(self, trie: Trie, favoured_labels: array[int]) -> None: ...
