"""Makes the classifiers that find tokens in a legacy font or in drawn order.

Each is a logistic regression over a token's hashed character n-grams. Its positive examples come
from a `simulation` of the damage or from `invented_fonts`, and its negative ones from
`sampling` ordinary text.
"""
