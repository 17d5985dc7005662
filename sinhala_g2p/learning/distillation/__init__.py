"""Knowledge distillation: a large, slow teacher labels many words for a small, fast student.

Whether an unwritten vowel is said in full or reduced depends on more than its neighbours: on where
a compound's parts start, on the class of its stem, and on whether the word is English. A word list
and an English dictionary tell those things, but are too large and slow to ship.

So the `teacher` learns from the lexicon, with the `vowel_features` that `morphology` and
`loanwords` find. It then gives soft targets, which are its probabilities, for a far larger transfer
set of words. The `student` learns those from plain contexts alone, and is the model that is saved.
"""
