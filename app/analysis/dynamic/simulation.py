"""Simulates a dynamic part that has Weibull events, or too many states.

Rare failures would hardly ever be seen, so each event is made likelier to fail within the time of interest, and each
history is weighted back by how much likelier that made it (importance sampling). A short trial picks by how much.
"""

import zlib

import numpy as np

from app.analysis.dynamic.layout import Layout
from app.engine.compiled import FloatRows, Floats, Longs
from app.engine.markov.histories import failure_times
from app.model.failure import FailureRate, Weibull
from app.model.quantities import Evaluator

BATCHES = 20
_WORK = 1_500_000_000  # visits to nodes: a few seconds
_MOST_HISTORIES, _LEAST_A_BATCH = 400_000, 5
_FORCED_FAILURES = (0, 1, 2, 4, 8, 16)  # expected in a history


class Simulation:
    """Its histories reach to `horizon`, and are drawn to suit the times up to `focus`."""

    def __init__(self, layout: Layout, evaluator: Evaluator, seed: int, focus: float, horizon: float) -> None:
        self._layout, self._focus, self.horizon = layout, focus, horizon
        self._chances = np.array(layout.chances(evaluator), float)
        laws = [_law(event.failure, evaluator) for event in layout.ageing.values()]
        self._rates, self._shapes, self._shifts = np.array(laws, float).reshape(-1, 3).T
        # Parts that are alike must not get the same histories, since the static logic takes them as independent.
        self._random = np.random.default_rng([seed, zlib.crc32(" ".join(layout.part.events).encode())])
        events = len(self._rates) + len(self._chances)
        restricted = any(gate.type in ("sequence", "mutual-exclusion") for gate in layout.part.gates.values())
        affordable = _WORK // (layout.tree.size * (events + 1) * (events + 1 if restricted else 1))
        size = max(_LEAST_A_BATCH, min(_MOST_HISTORIES, affordable) // BATCHES)
        floors = dict.fromkeys(min(0.8, forced / max(1, events)) for forced in _FORCED_FAILURES)
        floor = min(floors, key=lambda floor: self._relative_error(floor, size)) if horizon <= focus else 0.0
        self._batches = [self._histories(floor, size) for _ in range(BATCHES)]
        self.histories = size * BATCHES
        self.order_matters = any((earliest != latest).any() for earliest, latest, _ in self._batches)

    def failures_seen(self, time: float) -> int:
        return sum(int((earliest <= time).any(axis=1).sum()) for earliest, _, _ in self._batches)

    def curves(self, times: Floats, *, worst: bool = True, batch: int | None = None) -> tuple[Longs, FloatRows]:
        """The patterns of failed outputs, and for each its probability at the rising `times`."""
        chosen = self._batches if batch is None else self._batches[batch : batch + 1]
        failures = np.concatenate([each[0 if worst else 1] for each in chosen])
        weights = np.concatenate([each[2] for each in chosen]) / len(failures)
        order = np.argsort(failures, axis=1, kind="stable")
        entered = np.searchsorted(times, np.take_along_axis(failures, order, axis=1))
        left = np.column_stack([entered[:, 1:], np.full(len(failures), len(times))])
        stays, reached = entered < left, np.cumsum(1 << order, axis=1)
        patterns, rows = np.unique(np.append(reached[stays], 0), return_inverse=True)
        changes, own_weights = np.zeros((len(patterns), len(times) + 1)), np.broadcast_to(weights[:, None], stays.shape)
        np.add.at(changes, (rows[:-1], entered[stays]), own_weights[stays])
        np.subtract.at(changes, (rows[:-1], left[stays]), own_weights[stays])
        probabilities = np.cumsum(changes[:, :-1], axis=1).clip(min=0.0)
        if self.horizon > self._focus:  # unweighted, so whole numbers of histories: rounding must leave none alive
            probabilities = np.rint(probabilities * len(failures))
            probabilities[0] = len(failures) - probabilities[1:].sum(axis=0)
            return patterns, probabilities / len(failures)
        probabilities[0] = (1 - probabilities[1:].sum(axis=0)).clip(min=0.0)
        return patterns, probabilities

    def _relative_error(self, floor: float, size: int) -> float:
        earliest, _, weights = self._histories(floor, size)
        scores = weights * (earliest <= self._focus).any(axis=1)
        # With few hits the spread itself is not to be trusted, so more hits win.
        hits = np.count_nonzero(scores)
        return float(scores.std() / scores.mean()) if hits >= 30 else 1e30 / (1 + hits + floor)

    def _histories(self, floor: float, size: int) -> tuple[FloatRows, FloatRows, Floats]:
        """Each event fails by the time in focus with a probability of at least `floor`."""
        layout, random = self._layout, self._random
        exposure = (self._rates * np.maximum(self._focus - self._shifts, 0.0)) ** self._shapes
        true = np.concatenate([self._chances, -np.expm1(-exposure)])
        forced = np.where(true > 0, np.maximum(true, floor), 0.0)
        early = random.random((size, len(true))) < forced
        with np.errstate(all="ignore"):
            weights = np.where(early, true / forced, (1 - true) / (1 - forced)).prod(axis=1)
            uniform, coins = random.random((size, len(exposure))), len(self._chances)
            hazards = np.where(early[:, coins:], -np.log1p(-uniform * true[coins:]), exposure - np.log1p(-uniform))
            lives = self._shifts + hazards ** (1 / self._shapes) / self._rates
        lifetimes, dormancy = np.full((size, len(layout.tree.nodes)), np.inf), np.ones(len(layout.tree.nodes))
        ageing = [layout.node_of[key] for key in layout.ageing]
        lifetimes[:, :coins], lifetimes[:, ageing] = ~early[:, :coins], np.nan_to_num(lives, nan=np.inf, posinf=np.inf)
        dormancy[ageing] = [event.dormancy for event in layout.ageing.values()]
        return *failure_times(layout.tree, layout.start, lifetimes, dormancy, self.horizon), weights


def _law(failure: object, evaluator: Evaluator) -> tuple[float, float, float]:
    """One over the scale, the shape and the shift. A constant rate is a Weibull law of shape 1."""
    if isinstance(failure, FailureRate):
        return evaluator.needed(failure.rate, "failure rate"), 1.0, 0.0
    assert isinstance(failure, Weibull)
    scale, shape = evaluator.needed(failure.scale, "scale"), evaluator.needed(failure.shape, "shape")
    return 1 / scale, shape, evaluator.value(failure.shift)
