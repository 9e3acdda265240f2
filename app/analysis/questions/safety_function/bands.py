"""The bands of IEC 61508: SIL n is a PFDavg below 10^-n, or a PFH below 10^-(n+4)."""

import numpy as np

from app.analysis.describing.verdict import is_below
from app.analysis.questions.safety_function.result import Band
from app.engine.compiled import Floats

_LEVELS = (1, 2, 3, 4)


def low_demand_sil(pfd: float) -> int:
    return sum(is_below(pfd, 10.0**-level) for level in _LEVELS)


def high_demand_sil(pfh: float) -> int:
    return sum(is_below(pfh, 10.0 ** -(level + 4)) for level in _LEVELS)


def time_in_bands(times: Floats, values: Floats) -> list[Band]:
    """The curve is taken as straight between its points."""
    if len(times) < 2:
        return [Band(sil=sil, share=float(sil == low_demand_sil(values[0]))) for sil in (0, *_LEVELS)]
    below = [1.0, *(_share_below(times, values, 10.0**-level) for level in _LEVELS), 0.0]
    return [Band(sil=sil, share=max(0.0, below[sil] - below[sil + 1])) for sil in (0, *_LEVELS)]


def _share_below(times: Floats, values: Floats, limit: float) -> float:
    low, high = np.minimum(values[:-1], values[1:]), np.maximum(values[:-1], values[1:])
    parts = np.where(high > low, (limit - low) / np.where(high > low, high - low, 1.0), low < limit).clip(0, 1)
    return float(parts @ np.diff(times) / (times[-1] - times[0]))
