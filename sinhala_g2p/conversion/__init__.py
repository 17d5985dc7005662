"""Converts legacy fonts and drawn order to Unicode, and recognises damaged text."""
