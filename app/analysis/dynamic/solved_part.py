"""A dynamic part, solved for some of its gates and events: the probability of each pattern of them having failed."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.analysis.context import Context
from app.analysis.dynamic.layout import Layout
from app.analysis.dynamic.simulation import Simulation
from app.engine.budget import Budget, TooLargeError
from app.engine.compiled import FloatRows, Floats, Longs
from app.engine.markov.chain import Chain
from app.engine.markov.states import find_states
from app.errors import AnalysisError, LimitError
from app.model.flights import FlightEvaluator
from app.model.quantities import Evaluator
from app.model.values.operations import Number

_SOLVING_STEPS = 4  # for each step allowed for finding the states, since those of solving are quicker
_STEPS_BEYOND_THE_SPAN = 1_000_000_000  # for figures that were not asked for outright
_MOST_SAMPLED_STEPS = 20_000_000_000
_STEPS_A_CALL = 20_000  # what calling the kernels once costs, in moves


class Patterns(NamedTuple):
    """The rows of each table are by pattern. Its columns are times or samples; one time alone has no columns."""

    patterns: Longs
    probabilities: FloatRows
    slopes: FloatRows

    def given(self, bit: int, before: int) -> tuple[Number, Number]:
        """The probability that this output has failed, if those of lower bits are as in `before`; and its slope."""
        agree = self.patterns & ((1 << bit) - 1) == before
        failed, working = agree & (self.patterns >> bit & 1 == 1), agree & (self.patterns >> bit & 1 == 0)
        yes, no = self.probabilities[failed].sum(axis=0), self.probabilities[working].sum(axis=0)
        whole = np.maximum(yes + no, 1e-150)
        rising, falling = self.slopes[failed].sum(axis=0), self.slopes[working].sum(axis=0)
        return yes / np.maximum(yes + no, 1e-300), (rising * no - yes * falling) / whole**2


class SolvedPart:
    """Raises TooLargeError if it has no chain within the budget, and may not be simulated."""

    def __init__(self, context: Context, layout: Layout, budget: Budget, *, may_simulate: bool) -> None:
        self.layout, self._context, self._budget = layout, context, budget
        self._point = context.timeline.at_mission_time()
        self._rates, self._chances = (np.array(of(self._point), float) for of in (layout.rates, layout.chances))
        self._span = context.timeline.flight_time or context.timeline.span
        self._known: dict[bytes, Patterns] = {}
        self.chain: Chain | None = None
        self.simulation: Simulation | None = None
        try:
            if layout.has_weibull:
                raise TooLargeError
            self._states = find_states(layout.tree, layout.start, budget)
            self.chain = Chain(self._states, self._rates, self._span)
            self._over(np.array([self._span]))  # rates that are far apart can still make it too much work
        except TooLargeError:
            if not may_simulate:
                raise
            self.chain, self.simulation = None, self._simulated(self._span)

    @property
    def order_matters(self) -> bool:
        solver = self.chain or self.simulation
        assert solver is not None
        return solver.order_matters

    @property
    def steps(self) -> int:
        """What making the chain took."""
        return self.chain.size * self.layout.tree.size if self.chain else 0

    def at(self, evaluator: Evaluator, *, worst: bool = True, batch: int | None = None) -> Patterns:
        """At the evaluator's times, or for its samples. `batch` takes only one of a simulation's batches."""
        time = evaluator.flight_time if isinstance(evaluator, FlightEvaluator) else evaluator.time
        if evaluator.is_sampling:
            inputs = [*self.layout.rates(evaluator), *self.layout.chances(evaluator)]
            inputs += [evaluator.event(event) for event in self.layout.ageing.values() if self.simulation]
            if any(map(np.ndim, inputs)):
                return self._for_samples(np.column_stack(np.broadcast_arrays(*inputs)).clip(min=0.0), time)
        times, places = np.unique(time, return_inverse=True)
        try:
            found = self._over(times, worst=worst, batch=batch)
        except TooLargeError:
            raise LimitError(
                f"The rates under '{self.layout.part.name}' are too far apart to follow it for {times[-1]:,g} hours"
            ) from None
        columns = places if np.ndim(time) else 0
        return Patterns(found.patterns, found.probabilities[:, columns], found.slopes[:, columns])

    def _over(self, times: Floats, *, worst: bool = True, batch: int | None = None) -> Patterns:
        key = f"{worst} {batch}".encode() + times.tobytes()
        if key not in self._known:
            if len(self._known) > 8:
                self._known.clear()
            if self.chain:
                chain, steps = self.chain if worst else self._best_chain, _SOLVING_STEPS * self._budget.steps
                steps = min(steps, _STEPS_BEYOND_THE_SPAN) if times[-1] > 2 * self._span else steps
                self._known[key] = Patterns(chain.patterns, *chain.curves(self._rates, self._chances, times, steps))
            else:
                assert self.simulation
                reaching = self.simulation if times[-1] <= self.simulation.horizon else self._simulated_to_the_end
                patterns, probabilities = reaching.curves(times, worst=worst, batch=batch)
                self._known[key] = Patterns(patterns, probabilities, np.zeros_like(probabilities))
        return self._known[key]

    def _for_samples(self, samples: FloatRows, time: float) -> Patterns:
        """Each sample's chain is solved once for all the moments of the basis, which are then asked for in turn."""
        name, timeline = self.layout.part.name, self._context.timeline
        if self.chain is None:
            raise AnalysisError(f"'{name}' is simulated, so the uncertainty of its failure data cannot be sampled too")
        times = np.unique([time] if timeline.flight_time else [time, *timeline.moments.times])
        key = samples.tobytes() + times.tobytes()
        if key not in self._known:
            cells = len(samples) * len(times) * len(self.chain.patterns)
            steps = _MOST_SAMPLED_STEPS // len(samples) - _STEPS_A_CALL
            try:
                if cells > self._budget.nodes:
                    raise TooLargeError
                rates, chances = np.hsplit(samples, [len(self._rates)])
                pairs = zip(np.ascontiguousarray(rates), chances.clip(max=1.0), strict=True)
                solved = np.stack([self.chain.curves(*pair, times, steps) for pair in pairs], axis=-1)
            except TooLargeError:
                raise LimitError(f"The chain of '{name}' is too large for so many samples; ask for fewer") from None
            self._known = {key: Patterns(self.chain.patterns, *solved)}
        found, column = self._known[key], int(np.searchsorted(times, time))
        return Patterns(found.patterns, found.probabilities[:, column], found.slopes[:, column])

    @cached_property
    def _best_chain(self) -> Chain:
        return Chain(self._states, self._rates, self._span, worst=False)

    @cached_property
    def _simulated_to_the_end(self) -> Simulation:
        return self._simulated(np.inf)

    def _simulated(self, horizon: float) -> Simulation:
        return Simulation(self.layout, self._point, self._context.options.seed, self._span, horizon)
