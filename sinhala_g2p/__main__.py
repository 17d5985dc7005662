"""Runs the command as a whole process, with settings that only the owner of a process may change.

`sinhala_g2p.cli.main` is the command without them.
"""

import gc
import sys

# Python looks for cycles after this many allocations, in place of a few hundred. The command makes
# many objects as it starts, and next to no cycles.
_GC_THRESHOLD = 100_000
_INTERRUPTED_STATUS = 130  # A shell reports this for a process that SIGINT has ended.


def run_program() -> None:
    """Run the command and exit. The imports come after the settings that make them quicker."""
    gc.set_threshold(_GC_THRESHOLD)
    try:
        from sinhala_g2p._native.text import prepare_heap

        prepare_heap()
        from sinhala_g2p.cli import main
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED_STATUS)
    status = main()
    gc.freeze()  # Python would otherwise search all its objects for cycles as it exits.
    sys.exit(status)


if __name__ == "__main__":
    run_program()
