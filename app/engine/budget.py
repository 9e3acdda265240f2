"""Bounds on memory and work."""

from typing import NamedTuple

BYTES_PER_NODE = 40  # its row, its bucket, its share of the cache, and the copy made while the store grows
STEPS_TO_SIMPLIFY_A_NODE = 100  # work in Python, in the steps of a kernel, which take about 0.1 µs each


class Budget(NamedTuple):
    nodes: int
    steps: int


class TooLargeError(Exception):
    """The work does not fit its budget."""
