"""Renders Markdown, HTML and SSML as the text that a reader would say, with a source map.

Each kind of markup has a module here, which is imported only when it is used.
"""
