"""Learns models from a lexicon, and measures and orders what there is to learn.

Every learner starts from a `training_lexicon`, and finds which phonemes each letter says by
`alignment`. There are two methods:

- `default_refine` learns a readable chain of rules for each letter. `complexity` measures a
  spelling by those rules, and `selection` uses them to choose the words that a speaker should
  check.
- `weighted_learner` learns a conditional random field. It states its `problem`, encodes that as a
  `training_set`, and runs the `training`. With a word list, `distillation` supplies the targets.

`evaluation` scores any model against a lexicon.
"""
