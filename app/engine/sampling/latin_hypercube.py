"""Latin hypercube sampling, with its own generator so that a seed gives the same samples in every release."""

import numpy as np

from app.engine.compiled import Floats, kernel, wide


@kernel
def stratified(count: int, seed: int, dimension: int) -> Floats:
    """One dimension of the hypercube: a uniform draw from each of `count` equal strata of (0, 1), shuffled."""
    draws = np.empty(count)
    state = (np.uint64(seed) << np.uint64(32) | np.uint64(dimension)) * np.uint64(0xD1342543DE82EF95)
    for stratum in range(count):
        # SplitMix64 (Steele, Lea and Flood 2014). One number gives both the draw and its place.
        state += np.uint64(0x9E3779B97F4A7C15)
        bits = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        bits ^= bits >> np.uint64(31)
        place = wide((bits >> np.uint64(28)) * np.uint64(stratum + 1) >> np.uint64(36))
        draws[stratum] = draws[place]
        draws[place] = (stratum + (np.float64(bits & np.uint64(0xFFFFFFF)) + 0.5) / 2.0**28) / count
    return draws
