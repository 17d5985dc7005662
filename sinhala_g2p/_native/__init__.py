"""The compiled modules. Their sources are under `_ext/`."""
