#!/bin/sh
# Phonemizes a corpus on a Dask cluster, which it starts on this computer alone.
#
#     pipelines/cluster.sh INPUT OUTPUT [OPTION...]
#
# For many machines, run `dask scheduler` on one and `dask worker ADDRESS` on each of the others,
# and keep only the last command. If it stops, run it again: a folder's finished files are skipped.
set -eu
input=${1:?usage: cluster.sh INPUT OUTPUT [OPTION...]} output=${2:?name the output}
shift 2
address=tcp://127.0.0.1:${PORT:-8786}
log=${LOG:-/dev/null}

dask scheduler --host "$address" --no-dashboard --dashboard-address 127.0.0.1:0 > "$log" 2>&1 &
started=$!
# A table's rows are parsed under Python's lock, so give each core a process, not a thread.
for _ in 1 2; do
    dask worker "$address" --host 127.0.0.1 --nthreads 1 --no-nanny --no-dashboard \
        --dashboard-address 127.0.0.1:0 >> "$log" 2>&1 &
    started="$started $!"
done
# Asked politely, a worker can wait for ever on a scheduler that has gone first.
trap 'kill -9 $started' EXIT
python -c "from distributed import Client; Client('$address', timeout=60).wait_for_workers(2, 60)"

sinhala-g2p phonemize "$input" -o "$output" --scheduler "$address" "$@"
