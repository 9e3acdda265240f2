"""Counts and sums over a ZBDD's sets, without listing them. Nodes come deepest level first."""

import math

import numpy as np

from app.engine.budget import TooLargeError
from app.engine.compiled import Flags, Floats, Ints, Longs, kernel

_MODULUS_BITS = 61
_MOST_BITS = 10_000
_LARGEST_TABLE = 1 << 27
_TERMS = 8
_SMALL = 0.01  # below this, eight terms of log(1 - v) are all that a float holds


def count_by_size(low: Ints, high: Ints, root: int) -> dict[int, int]:
    """Exact, however large: counted in machine words to several moduli, and put together by the remainder theorem."""
    if root < 2:
        return {0: 1} if root else {}
    bits = _log2_count(low, high)
    # Sizes can be tallied from either end. A chain has narrow ranges from one end and wide ones from the other.
    plans = [(*_size_ranges(low, high, downward), downward) for downward in (False, True)]
    least, starts, downward = min(plans, key=lambda plan: plan[1][-1])
    if bits > _MOST_BITS or starts[-1] > _LARGEST_TABLE:
        raise TooLargeError
    end = 0 if downward else len(low) - 1
    counts, product, modulus = [0] * int(starts[end + 1] - starts[end]), 1, 1 << _MODULUS_BITS
    while product.bit_length() <= bits + 2:
        modulus += 1
        if math.gcd(modulus, product) == 1:
            residues = _tally(low, high, downward, least, starts, modulus)[starts[end] : starts[end + 1]].tolist()
            inverse = pow(product, -1, modulus)
            counts = [c + product * ((r - c) * inverse % modulus) for c, r in zip(counts, residues, strict=True)]
            product *= modulus
    return {size: count for size, count in enumerate(counts, int(least[end])) if count}


@kernel
def _log2_count(low: Ints, high: Ints) -> float:
    bits = np.zeros(len(low))
    for node in range(1, len(low)):
        a, b = bits[high[node] >> 1], bits[low[node] >> 1]
        bits[node] = max(a, b) + math.log2(1 + 2.0 ** -abs(a - b)) if low[node] else a
    return float(bits[-1])


@kernel
def _size_ranges(low: Ints, high: Ints, downward: bool) -> tuple[Longs, Longs]:
    """The least size of the paths between each node and one end, and where each node's tally starts."""
    count = len(low)
    least, most = np.full(count, count), np.zeros(count, np.int64)
    least[count - 1 if downward else 0] = 0
    for step in range(1, count):
        node = count - step if downward else step
        for added in range(0 if low[node] else 1, 2):
            child = (high[node] if added else low[node]) >> 1
            source, target = (node, child) if downward else (child, node)
            least[target] = min(least[target], least[source] + added)
            most[target] = max(most[target], most[source] + added)
    starts = np.zeros(count + 1, np.int64)
    for node in range(count):
        starts[node + 1] = starts[node] + most[node] - least[node] + 1
    return least, starts


@kernel
def _tally(low: Ints, high: Ints, downward: bool, least: Longs, starts: Longs, modulus: int) -> Longs:
    count = len(low)
    table = np.zeros(starts[count], np.int64)
    table[starts[count - 1 if downward else 0]] = 1
    for step in range(1, count):
        node = count - step if downward else step
        for added in range(0 if low[node] else 1, 2):
            child = (high[node] if added else low[node]) >> 1
            source, target = (node, child) if downward else (child, node)
            shift = starts[target] - starts[source] + least[source] + added - least[target]
            for at in range(starts[source], starts[source + 1]):
                total = table[at + shift] + table[at]
                table[at + shift] = total - modulus if total >= modulus else total
    return table


@kernel
def upper_bound(level: Ints, low: Ints, high: Ints, root: int, values: Floats, exclusive: Flags) -> float:
    """1 - the product over the sets of (1 - value); taken apart for each exclusive variable, which then multiplies it.

    The logarithm is a series in the sums of the values' powers, which the diagram gives. Large sets are taken singly.
    """
    count = len(level)
    powers, largest = np.zeros((count + 1) * _TERMS), np.zeros(count + 1)
    for term in range(_TERMS):
        powers[term] = 1.0
    largest[0] = 1.0
    for node in range(1, count):
        one, zero = high[node] >> 1, low[node] >> 1 if low[node] else count
        power = value = values[level[node]]
        largest[node] = max(largest[zero], value * largest[one])
        for term in range(_TERMS):
            powers[node * _TERMS + term] = powers[zero * _TERMS + term] + power * powers[one * _TERMS + term]
            power *= value
    edges, scales = np.zeros(len(values) + 2, np.int64), np.zeros(len(values) + 2)
    result = 0.0
    while root:
        apart = root > 1 and exclusive[level[root >> 1]]
        edges[0], scales[0], depth, logarithm = high[root >> 1] if apart else root, 1.0, 1, 0.0
        while depth and logarithm > -50:
            depth -= 1
            node, scale = edges[depth] >> 1, scales[depth]
            if scale * largest[node] <= _SMALL:
                power = scale
                for term in range(_TERMS):
                    logarithm -= power * powers[node * _TERMS + term] / (term + 1)
                    power *= scale
            elif node == 0:
                logarithm += math.log1p(-min(scale, 1.0))
            else:
                if low[node]:
                    edges[depth], depth = low[node], depth + 1
                edges[depth], scales[depth], depth = high[node], scale * values[level[node]], depth + 1
        result -= math.expm1(logarithm) * (values[level[root >> 1]] if apart else 1.0)
        root = low[root >> 1] if apart else 0
    return result
