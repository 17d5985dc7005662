"""Runs a job in threads, in processes or on a cluster."""
