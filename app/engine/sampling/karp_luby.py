"""The probability that a root is true and some set of a family occurs, by sampling (Karp and Luby 1983).

A set is drawn in proportion to its value and its variables are made true. All the others are drawn as they are, and
the real root is evaluated, negations included. A draw in which it holds scores 1 / (the number of sets that occurred),
so that a state counts once however many sets lead to it. The mean score times the sum of the sets' values is then
unbiased. Scores lie between 0 and 1, so the interval is sound however rare the root is.

With the family whose one set is empty, this is plain Monte Carlo sampling.
"""

import math
from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

import numpy as np

from app.engine.circuit import Circuit
from app.engine.compiled import Floats, Longs, kernel
from app.engine.random_bits import seeded, uniform
from app.engine.sampling.draws import score_draws
from app.engine.threads import THREADS, in_parallel
from app.engine.zbdd.family import Family

_Z = 1.959964  # 95% of a normal distribution is within this many standard deviations
_FIRST_DRAWS = 4096
_OPERATIONS_PER_STEP = 40
_STEPS_PER_ROUND = 5_000_000
GOALS = ((0.002, 0.05), (0.01, 1.0))
"""Half-widths to aim for, relative to the value, each with the share of the steps that it is worth."""


class Estimate(NamedTuple):
    value: float
    low: float
    high: float
    """With `low`, an interval at 95%."""
    draws: int
    seen: bool
    """False if the root held in no draw. The value is then what half a draw would count for."""

    @property
    def width(self) -> float:
        return self.high - self.low


class Sampler:
    """The circuit has one root. `ruled_out` are variables that it needs to be false: they are allowed for, not drawn.

    Values come as matrices with a row for each of `variables`, and a column for each moment.
    """

    def __init__(self, circuit: Circuit, family: Family, ruled_out: Collection[int] = ()) -> None:
        self._circuit, self._family = circuit, family
        self._nodes = np.flatnonzero(circuit.k == 0)[1:]
        self.variables = circuit.literals[self._nodes]
        self._level_rows = np.searchsorted(self.variables, family.variables)
        self._set_nodes = np.append(self._nodes[self._level_rows], 0).astype(np.int32)[family.level]
        exclusive = circuit.exclusive[self._nodes]
        self._ruled_out = np.isin(self.variables, list(ruled_out)) & ~exclusive
        self._drawn = ~(exclusive | self._ruled_out)  # an exclusive variable is true only in the set that holds it

    def sums(self, matrix: Floats) -> Floats:
        """By column: what the value would be if every draw scored 1."""
        of_sets = self._family.diagram.many_values([self._family.root], matrix[self._level_rows])[0]
        sums: Floats = of_sets * (1 - matrix[self._ruled_out]).prod(axis=0)
        return sums

    def estimate(
        self,
        shares: Floats,
        column: Callable[[int], Floats],
        seed: int,
        steps: int,
        progress: Callable[[float], None] = lambda _: None,
    ) -> Estimate:
        """The mean over the moments. `shares` are their weights times their `sums`, and `column` gives their values."""
        streams = [seeded(seed, stream) for stream in range(THREADS)]
        total, squares, spent, draws, more = 0.0, 0.0, 0.0, 0, _FIRST_DRAWS
        while True:
            parts = in_parallel([partial(self._round, shares, column, more // THREADS, state) for state in streams])
            total, squares, spent = sum(parts, np.array([total, squares, spent])).tolist()
            draws += more // THREADS * THREADS
            found = _interval(total, squares, draws, float(shares.sum()))
            error, per_draw = found.width / 2 / found.value if found.value else 0.0, spent / draws
            goals = GOALS if found.seen else GOALS[:1]  # with no score so far, all the steps would give but a few
            wanted = max(min(draws * (error / goal) ** 2 * 1.1, steps * share / per_draw) for goal, share in goals)
            more = int(min(wanted - draws, 8 * draws, max(_FIRST_DRAWS, _STEPS_PER_ROUND / per_draw)))
            if more < max(_FIRST_DRAWS // 4, draws // 100):
                return found
            progress(draws / wanted)

    def _round(self, shares: Floats, column: Callable[[int], Floats], draws: int, state: Longs) -> Floats:
        """The sum of the scores, the sum of their squares, and the steps. Each moment gets its share of the draws."""
        circuit, family, sums = self._circuit, self._family, np.zeros(3)
        cumulative = np.cumsum(shares)
        counts = np.diff(np.floor(cumulative / cumulative[-1] * draws + _offset(state)), prepend=0).astype(int)
        for moment in np.flatnonzero(counts).tolist():
            values, chances = column(moment), np.zeros(len(circuit))
            chances[self._nodes[self._drawn]] = values[self._drawn]
            sums += score_draws(
                (circuit.k, circuit.starts, circuit.inputs, int(circuit.roots[0])),
                (self._set_nodes, family.low, family.high, family.root),
                chances,
                self._high_shares(values[self._level_rows]),
                int(counts[moment]),
                state,
            )
            sums[-1] += 8 * (len(family.level) + len(circuit))
        return sums / (1, 1, _OPERATIONS_PER_STEP)

    def _high_shares(self, values: Floats) -> Floats:
        family = self._family
        by_edge = family.diagram.edge_values(values)
        on_high = np.append(values, 0.0)[family.level] * by_edge[family.high]
        shares: Floats = on_high / np.maximum(on_high + by_edge[family.low], math.ulp(0))
        return shares


@kernel
def _offset(state: Longs) -> float:
    return uniform(state)


def _interval(total: float, squares: float, draws: int, whole: float) -> Estimate:
    """Two more scores of 0 and two of 1 keep it sound when nearly all scores are equal (Agresti and Coull 1998)."""
    padded = draws + 4
    centre = (total + 2) / padded
    half = _Z * math.sqrt(((squares + 2) / padded - centre**2) / padded)
    mean = (total or 0.5) / draws
    low, high = max(0.0, min(centre - half, mean)), min(1.0, centre + half)
    return Estimate(mean * whole, low * whole, high * whole, draws, seen=total > 0)
