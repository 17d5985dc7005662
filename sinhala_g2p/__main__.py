"""The command as the whole of a process, which can then be set up for it alone."""

import atexit
import gc
import os
import sys


def run_program() -> None:
    """The imports come after the settings that make them quicker."""
    gc.set_threshold(100_000)  # The command leaves little for the collector to find.
    statuses: list[int] = []
    atexit.register(_leave, statuses)  # Being the first, it runs after those of any library.
    try:
        from sinhala_g2p._native.text import prepare_heap

        prepare_heap()
        import argparse

        from sinhala_g2p.cli import main
    except KeyboardInterrupt:
        sys.exit(130)  # As if by SIGINT.
    vars(argparse)["_"] = str  # Or else it would search for translations of its messages.
    statuses.append(main())
    sys.exit(statuses[0])


def _leave(statuses: list[int]) -> None:
    """End a run that went well, before Python frees each of its objects in turn."""
    if statuses == [0]:
        os._exit(0)


if __name__ == "__main__":
    run_program()
