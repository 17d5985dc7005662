#!/bin/sh
# Runs prepare_piper.py, which also works where there is no shell.
exec python "$(dirname "$0")/prepare_piper.py" "$@"
