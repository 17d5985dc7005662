#!/bin/sh
# Runs prepare_aligner.py, which also works where there is no shell.
exec python "$(dirname "$0")/prepare_aligner.py" "$@"
