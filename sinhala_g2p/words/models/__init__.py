"""The models, which turn a word's repaired letters into phonemes.

There are three kinds: written rewrite rules (`rules`), weights learned for contexts (`weighted`),
and rule chains learned by Default & Refine (`chains`). `protocols` says what they all offer, and
`loading` finds one by its name or path.
"""
