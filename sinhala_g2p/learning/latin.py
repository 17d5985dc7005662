"""Says where the script that once had this name is now: in `tools/`, outside the wheel."""

MESSAGE = "error: this script has moved; in a clone, run: python -m tools.latin_models DATA"

if __name__ == "__main__":
    raise SystemExit(MESSAGE)
