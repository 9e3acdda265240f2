"""The LOPA sheet of a model's bow-ties and event trees. The analysis and the live values differ only in `solve`."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal, NamedTuple

from app.analysis.figures import Interval, Measure, Method
from app.analysis.questions.lopa.criteria import fn_curve, gap, rated_harm
from app.analysis.questions.lopa.result import Consequence, Layer, Lopa, Scenario
from app.analysis.translation.paths import Outcome, Paths
from app.engine.graph import FALSE, TRUE
from app.model.bow_tie.lines import ThreatLine, label_of, threat_lines
from app.model.bow_tie.lowering import FAN


class Figure(NamedTuple):
    value: float
    measure: Measure
    method: Method
    interval: Interval | None = None


Solve = Callable[[list[tuple[str, int]]], list[Figure | None]]
"""From names and roots, without the event tree's own frequency. None is for what is unfinished."""


class _Layer(NamedTuple):
    id: str | None
    name: str
    kind: Literal["ipl", "modifier", "event-tree"]
    paths: list[list[int]]
    """Its own value is the sum of these products. A barrier has one path of one literal."""


class _Scenario(NamedTuple):
    tree: str
    cause: str
    line: str | None
    threat: int
    """The threat's logic, which `frequency` may take at its onset."""
    frequency: int
    layers: list[_Layer]
    root: int


class Sheet:
    def __init__(self, paths: Paths) -> None:
        self.paths, self.logic, self.model, self.graph = paths, paths.logic, paths.model, paths.graph
        self._wanted: dict[int, str] = {}
        self._figures: dict[int, Figure | None] = {}
        self._alone: dict[int, int] = {}
        self._scale = 1.0 if paths.scale is None else paths.scale

    def solved(self, solve: Solve) -> Lopa:
        protective = {key for key, barrier in self.model.barriers.items() if not barrier.modifier}
        members: defaultdict[str, list[Outcome]] = defaultdict(list)
        for outcome in self.paths.outcomes:
            if outcome.sequence.end_state:
                members[outcome.sequence.end_state].append(outcome)
        plans = {}
        for key, outcomes in members.items():
            name = self.model.end_states[key].name
            after = self._want(name, map(self.paths.root, outcomes))
            before = self._want(name, (self.paths.root_without(each, protective, any_fork=True) for each in outcomes))
            plans[key] = after, before, self._scenarios(name, outcomes)
        tops = [(name, root) for root, name in self._wanted.items()]
        self._figures = dict(zip(self._wanted, solve(tops), strict=True))
        consequences = [self._consequence(key, *plan) for key, plan in plans.items()]
        criterion = next((matrix.criterion for matrix in self.model.risk_matrices.values()), None)
        return Lopa(consequences=consequences, fn_curve=fn_curve(consequences, criterion), criterion=criterion)

    def _want(self, name: str, roots: Iterable[int]) -> int:
        root = self.graph.any_of(list(roots))
        if self.paths.scale is not None:  # other initiating events are taken not to occur
            root = self._on_demand(root)
        self._wanted.setdefault(root, name)
        return root

    def _on_demand(self, root: int) -> int:
        return self.graph.substitute([root], dict.fromkeys(self.logic.initiators, FALSE))[0]

    def _scenarios(self, name: str, outcomes: list[Outcome]) -> list[_Scenario]:
        scenarios = []
        for start in dict.fromkeys(outcome.start for outcome in outcomes):
            own = [outcome for outcome in outcomes if outcome.start == start]
            tree, mitigating = self.model.event_trees[start], self._mitigating(start, own)
            if not (centre := tree.initiator and tree.initiator.centre):
                cause = tree.initiator.name if tree.initiator else tree.name
                frequency = self._want(cause, [self.paths.centres[start]])
                root = self._want(name, map(self.paths.root, own))
                scenarios.append(_Scenario(start, cause, None, TRUE, frequency, mitigating, root))
                continue
            for line in threat_lines(self.model, centre):
                scenarios.append(self._scenario(name, line, own, mitigating))
        return scenarios

    def _scenario(self, name: str, line: ThreatLine, outcomes: list[Outcome], mitigating: list[_Layer]) -> _Scenario:
        start, cause = outcomes[0].start, label_of(self.model, line.threat)
        threat, through = self.logic.literal(line.threat), self.logic.literal(line.gate)
        frequency = self._want(cause, [self.paths.as_centre(start, threat)])
        root = self._want(name, (self.paths.root(replace(outcome, centre=through)) for outcome in outcomes))
        preventive = [
            self._barrier(key, self.logic.literal(self.model.barriers[key].gate or "")) for key in line.barriers
        ]
        return _Scenario(start, cause, line.gate, threat, frequency, preventive + mitigating, root)

    def _barrier(self, key: str, literal: int) -> _Layer:
        barrier = self.model.barriers[key]
        return self._layer(_Layer(key, barrier.name, "modifier" if barrier.modifier else "ipl", [[literal]]))

    def _layer(self, layer: _Layer) -> _Layer:
        for literal in {literal for path in layer.paths for literal in path} - self._alone.keys():
            self._alone[literal] = self._want(layer.name, [self._on_demand(literal)])
        return layer

    def _mitigating(self, start: str, outcomes: list[Outcome]) -> list[_Layer]:
        paths = [
            (rest, [fork for fork in forks if fork.barrier.barrier != FAN], forks)
            for outcome in outcomes
            for rest, forks in outcome.paths
        ]
        _, asked, forks = paths[0]
        is_line = len(paths) == 1 and len(asked) < len(forks)
        if is_line and all(fork.barrier.barrier in self.model.barriers for fork in asked):
            return [self._barrier(fork.barrier.barrier, fork.literal) for fork in asked]
        products = [[rest, *(fork.literal for fork in forks)] for rest, _, forks in paths]
        return [self._layer(_Layer(None, f"Paths of {self.model.event_trees[start].name}", "event-tree", products))]

    def _value(self, root: int) -> float | None:
        figure = self._figures[root]
        return None if figure is None else _known(figure.value * self._scale)

    def _own_value(self, layer: _Layer) -> float | None:
        flight = self.logic.timeline.flight_time or 1.0  # a layer's figure is a probability on any basis
        figures = [[self._figures[self._alone[literal]] for literal in path] for path in layer.paths]
        return _known(sum(math.prod(each.value * flight if each else math.nan for each in path) for path in figures))

    def _consequence(self, key: str, after: int, before: int, scenarios: list[_Scenario]) -> Consequence:
        state, figure = self.model.end_states[key], self._figures[after]
        # A consequence that cannot happen has the measure of its causes.
        measures = [each.measure for scenario in scenarios if (each := self._figures[scenario.frequency])]
        measure = figure.measure if figure and figure.value else next(iter(measures), "frequency")
        if self.paths.scale is not None:
            measure = "frequency"
        value, unmitigated = self._value(after), self._value(before)
        yearly = (unmitigated, value) if measure == "frequency" else (None, None)
        rows = [self._row(scenario, state.tolerable if measure == "frequency" else None) for scenario in scenarios]
        interval, scale = figure and figure.interval, self._scale
        matrix = next(iter(self.model.risk_matrices.values()), None)
        return Consequence(
            id=key,
            name=state.name,
            value=value,
            measure=measure,
            method=figure.method if figure else "exact",
            interval=(interval[0] * scale, interval[1] * scale) if interval else None,
            tolerable=state.tolerable,
            product=_known(math.fsum(math.nan if row.product is None else row.product for row in rows)),
            unmitigated=unmitigated,
            fatalities=state.fatalities,
            harm=rated_harm(matrix, state, *yearly) if matrix else [],
            scenarios=rows,
            **dict(gap(yearly[1], state.tolerable)),
        )

    def _row(self, scenario: _Scenario, tolerable: float | None) -> Scenario:
        layers = [
            Layer(id=each.id, name=each.name, kind=each.kind, value=self._own_value(each)) for each in scenario.layers
        ]
        frequency, value = self._value(scenario.frequency), self._value(scenario.root)
        factors = [frequency, *(layer.value for layer in layers)]
        product = _known(math.prod(math.nan if factor is None else factor for factor in factors))
        parts = [(scenario.cause, {scenario.threat})]
        for layer in scenario.layers:
            # The forks of an event tree are layers too. A barrier's two answers are one.
            forks = {literal & ~1 for path in layer.paths for literal in path}
            parts += [(layer.name, {fork}) for fork in sorted(forks)]
        under = [(name, set(self.graph.variables_under(roots))) for name, roots in parts]
        uses = Counter(literal for _, variables in under for literal in variables)
        too_low = value is not None and product is not None and value > product * (1 + 1e-6)
        ageing = [
            name for name, own in under if too_low and any(self.logic.varies(self.logic.variables[x]) for x in own)
        ]
        return Scenario(
            bow_tie=self.model.event_trees[scenario.tree].name,
            bow_tie_id=scenario.tree,
            cause=scenario.cause,
            line=scenario.line,
            frequency=frequency,
            layers=layers,
            value=value,
            product=product,
            shared_events=sorted(filter(None, (self.logic.name(x) for x, count in uses.items() if count > 1))),
            tested_together=list(dict.fromkeys(ageing)) if len(ageing) > 1 and self.logic.timeline.is_mean else [],
            **dict(gap(value, tolerable)),
        )


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value
