"""The local web page of `sinhala-g2p serve`, and its JSON routes.

`app` has the routes, and `page/` the browser's side. A `review` asks one of the `suggesters` for
the next word and its likely readings, and saves each answer in a lexicon. The `synthesizers`
turn phonemes into sound, and `narration` speaks a whole text.
"""
