"""Speaks text with a Piper voice on ONNX Runtime, and gives the time of each item.

Only `model.py` imports the libraries of the `speak` extra, and it is imported when a voice is made.
"""
