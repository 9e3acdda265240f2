"""Queued analyses and the worker that runs them."""
