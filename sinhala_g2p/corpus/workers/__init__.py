"""Runs a job in threads, in processes or on a Dask cluster.

Each kind is a `WorkerPool` that is sent blocks. If a cluster's workers can see the files, they read
and write them instead: `shared_storage.py` is the client's side of that, and `tasks.py` theirs.
"""
