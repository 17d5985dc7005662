"""Renders Markdown, HTML and SSML as the text that a reader would say, with a source map."""
