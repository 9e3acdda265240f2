"""A seeded generator for kernels. It is our own, so that a seed gives the same results in every release."""

import numpy as np

from app.engine.compiled import Longs, inlined


def seeded(*seeds: int) -> Longs:
    """A generator's state. Each tuple of seeds starts another stream."""
    state = 0
    for seed in seeds:
        state = (state + seed + 1) * 0xD1342543DE82EF95 % 2**63
    return np.array([state], np.int64)


@inlined
def uniform(state: Longs) -> float:
    """The next draw from (0, 1), by SplitMix64 (Steele, Lea and Flood 2014)."""
    bits = np.uint64(state[0]) + np.uint64(0x9E3779B97F4A7C15)
    state[0] = np.int64(bits)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return float((np.float64(bits >> np.uint64(12)) + 0.5) / 2.0**52)
