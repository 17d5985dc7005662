"""The spaCy component, and a tokenizer and sentencizer to go with it.

spaCy finds `factories` by entry point. The component in `pipe` reads a Doc, and stores one packed
string of its tokens' `records` in its `user_data`. The getters in `extensions` compute their
`values` from that string when they are asked, through an `index` of the records by offset.
`ownership` sorts out the records of a Doc that was cut from others or joined from them.
With our tokenizer, the parts have a `shared_pass`, and `pipeline` puts them all together.

Users' pickles name classes and methods of `pipe`, `extensions`, `segmentation`, `shared_pass` and
`table` by path, so those must keep their names. `tests/stored/` has samples.
"""
