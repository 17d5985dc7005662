"""Tells whoever runs this module that its script is in `tools/`, outside the wheel."""

if __name__ == "__main__":
    raise SystemExit(
        "error: this script has moved; in a clone, run: python -m tools.source_weights"
    )
