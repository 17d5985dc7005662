"""The command as the whole of a process, which can then be set up for it alone."""

import gc
import sys


def run_program() -> None:
    """Run the command and exit. The imports come after the settings that make them quicker."""
    gc.set_threshold(100_000)  # The command leaves little for the collector to find.
    try:
        from sinhala_g2p._native.text import prepare_heap

        prepare_heap()
        from sinhala_g2p.cli import main
    except KeyboardInterrupt:
        sys.exit(130)  # As if by SIGINT.
    status = main()
    gc.freeze()  # Python would otherwise search all its objects for cycles as it exits.
    sys.exit(status)


if __name__ == "__main__":
    run_program()
