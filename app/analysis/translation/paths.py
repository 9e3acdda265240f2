"""Event trees as logic. A path is the AND of the centre and of what holds at each fork, successes included."""

import math
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from app.analysis.solving.substitutions import with_rules
from app.analysis.translation.logic import Logic
from app.analysis.translation.onset import onset
from app.analysis.translation.readings import Houses
from app.analysis.translation.variable import Source, Variable
from app.engine.graph import FALSE, TRUE
from app.errors import AnalysisError, InvalidInputError
from app.model.bow_tie.lines import ThreatLine, threat_lines
from app.model.event_tree import Barrier, Branch, EventTree, Sequence
from app.model.failure import Expression
from app.model.logic import gates_under
from app.model.problems import event_tree_problems
from app.model.quantities import Evaluator, MissingValueError
from app.model.time_problems import no_centre_frequency, no_frequency_in_flight
from app.model.values.operations import Number
from app.model.values.units import HOURS_PER_YEAR

MAX_PATHS = 100_000


class BarrierKey(NamedTuple):
    tree: str
    barrier: str


class Asked(NamedTuple):
    barrier: BarrierKey
    state: str
    literal: int


@dataclass
class Outcome:
    """The paths from one initiating event that end in sequences of one name."""

    start: str
    sequence: Sequence
    centre: int
    ends: dict[tuple[str, str], None] = field(default_factory=dict)
    """The ids of each event tree and sequence that they end in."""
    paths: list[tuple[int, list[Asked]]] = field(default_factory=list)
    """For each, what holds apart from the forks, and the forks."""

    def forks(self) -> Iterator[Asked]:
        return (fork for _, forks in self.paths for fork in forks)


class Paths:
    """With one event tree that starts from a frequency, that is `scale`; with several, each is an initiating event."""

    def __init__(self, logic: Logic, starts: list[str]) -> None:
        self.logic, self.model, self.graph = logic, logic.model, logic.graph
        self.scale: float | None = None
        self.frequency: Expression | None = None
        self._alone = len(starts) == 1
        self._checked: set[str] = set()
        self._failures: dict[BarrierKey, int] = {}
        self._fork_shares: dict[int, list[int]] = {}  # by the identity of a fork's first branch
        self._failing_now: dict[int, int] = {}
        self._centre_states = {key: self._centre(key) for key in starts}
        self.centres = {key: self._from_onset(key, root) for key, root in self._centre_states.items()}
        self.outcomes = [outcome for key in starts for outcome in self._outcomes(key)]

    def root(self, outcome: Outcome, defeated: BarrierKey | None = None) -> int:
        """Optionally with one barrier that always fails."""
        paths = [
            self.graph.all_of([outcome.centre, rest, *(fork.literal for fork in forks if fork.barrier != defeated)])
            for rest, forks in outcome.paths
            if all(fork.state == "failure" for fork in forks if fork.barrier == defeated)
        ]
        return self._from_onset(outcome.start, with_rules(self.logic, [self.graph.any_of(paths)])[0])

    def root_without(self, outcome: Outcome, shared: Container[str], *, any_fork: bool = False) -> int:
        """With these barriers of the register failed wherever they stand. `any_fork` fails an event tree's own too."""
        initiator, centre = self.model.event_trees[outcome.start].initiator, outcome.centre
        register, literal = self.model.barriers, self.logic.literal
        lines = threat_lines(self.model, initiator.centre) if initiator and initiator.centre else []
        self._warn_of_barriers_within(lines, shared)
        if any(key in shared for line in lines for key in line.barriers):
            left = [
                [each.threat, *(register[key].gate for key in each.barriers if key not in shared)] for each in lines
            ]
            centre = self.graph.any_of([self.graph.all_of([literal(key) for key in keys if key]) for keys in left])

        def fails(fork: Asked) -> bool:
            key = fork.barrier.barrier
            return key in shared if key in register else any_fork and fork.state == "failure"

        paths = [
            self.graph.all_of([centre, rest, *(fork.literal for fork in forks if not fails(fork))])
            for rest, forks in outcome.paths
        ]
        root, centre = with_rules(self.logic, [self.graph.any_of(paths), centre])
        return self._from_onset(outcome.start, root, centre)

    def _warn_of_barriers_within(self, lines: list[ThreatLine], shared: Container[str]) -> None:
        """A barrier's gate can also lie deeper in a threat's own logic, where it is not known to be that barrier."""
        names = {each.gate: each.name for key, each in self.model.barriers.items() if key in shared and each.gate}
        for line in lines if names and not self.logic.lenient else ():
            inputs = {x for key in gates_under(self.model, [line.threat]) for x in self.model.gates[key].inputs}
            for key in sorted(inputs & names.keys()):
                self.logic.context.warn(
                    f"The barrier '{names[key]}' also lies within the threat '{self.model.name_of(line.threat)}'. "
                    "Figures without that barrier still take credit for it there, and so are too low. "
                    "Draw that line as an AND of one threat and its barriers."
                )

    def as_centre(self, key: str, part: int) -> int:
        """A part of a tree's centre, such as a threat, in the centre's measure."""
        return self._from_onset(key, part, part)

    def failure(self, key: str, barrier: Barrier, houses: Houses = frozenset()) -> int:
        if barrier.gate:
            return self.logic.literal(barrier.gate, houses)
        if (own := BarrierKey(key, barrier.id)) not in self._failures:
            self._failures[own] = self._chance(barrier.name, partial(_own_probability, barrier))
        return self._failures[own]

    def _check(self, key: str) -> EventTree:
        if key not in self._checked and not self.logic.lenient:
            self._checked.add(key)
            for problem in event_tree_problems(self.model, key, self.logic.evaluator):
                raise AnalysisError(problem.message, element=key)
            tree = self.model.event_trees[key]
            self.logic.warn_of_units(tree)
            if tree.initiator and tree.initiator.centre:
                self.logic.warn_of_initiators([tree.initiator.centre])
        return self.model.event_trees[key]

    def _centre(self, key: str) -> int:
        tree = self._check(key)
        initiator = tree.initiator
        if initiator and initiator.centre:
            return with_rules(self.logic, [self.logic.literal(initiator.centre)])[0]
        if not initiator or initiator.frequency is None:
            self.logic.context.note(
                f"The initiating event of '{tree.name}' has no centre or frequency, and is taken to exist."
            )
            return TRUE
        frequency = initiator.frequency
        try:
            value = float(self.logic.evaluator.frequency(frequency))
        except MissingValueError:
            value = math.nan
        variable = Variable(initiator.name, value, lambda evaluator: evaluator.frequency(frequency), initiating=True)
        timeline = self.logic.timeline
        if self._alone and not timeline.flight_time and not (timeline.is_mean and self.logic.varies(variable)):
            self.scale, self.frequency = value, frequency
            return TRUE
        return self.logic.add(variable, made_up=True)

    def _from_onset(self, key: str, outcome: int, centre: int | None = None) -> int:
        """Where the centre is taken as a frequency, an outcome is what holds at the moment that it comes about."""
        initiator, own, logic = self.model.event_trees[key].initiator, self._centre_states[key], self.logic
        centre = own if centre is None else centre
        if not (initiator and initiator.centre and initiator.measure == "frequency"):
            return outcome
        under = {x: logic.variables[x] for x in self.graph.variables_under([centre])}
        if centre == FALSE or any(variable.initiating for variable in under.values()):
            return outcome  # it never occurs, or it is a frequency already
        if logic.timeline.flight_time:
            return logic.unfinished(no_frequency_in_flight(initiator.name), key)
        if any(variable.role in ("joint output", "simulated") for variable in under.values()):
            return logic.unfinished(
                f"'{initiator.name}' cannot be taken as a frequency: a dynamic gate under it is simulated, or shares "
                "something with a gate that is used elsewhere",
                key,
            )
        failing_now = {x: self._is_failing_now(x) for x, variable in under.items() if variable.has_frequency}
        if not failing_now and centre != own:
            return FALSE
        if not failing_now or any(math.isnan(variable.value) for variable in under.values()):
            return logic.unfinished(no_centre_frequency(self.model.event_trees[key]), key)
        if outcome == own:
            self._explain_onset(initiator.name, centre, failing_now.keys())
        return onset(self.graph, centre, outcome, failing_now)

    def _is_failing_now(self, literal: int) -> int:
        if literal not in self._failing_now:
            event = self.logic.variables[literal]
            source = partial(_failures_a_year, event)
            variable = Variable(f"{event.name} [initiating]", float(source(self.logic.evaluator)), source, True)
            self._failing_now[literal] = self.logic.add(variable, made_up=True)
        return self._failing_now[literal]

    def _explain_onset(self, name: str, centre: int, events: Iterable[int]) -> None:
        context = self.logic.context
        context.note(
            "A centre's frequency is how often it comes about, per year. In a cut set, the event marked [initiating] "
            "is the one that fails last, and the others are already down."
        )
        if self.graph.substitute([centre], dict.fromkeys(events, FALSE))[0] != FALSE:
            context.warn(
                f"'{name}' can come about through fixed probabilities or enablers alone. Those have no rate, so such "
                "cut sets add nothing to its frequency."
            )

    def _outcomes(self, start: str) -> Iterator[Outcome]:
        tree = self.model.event_trees[start]
        outcomes: dict[tuple[str, str | None], Outcome] = {}
        pending: list[tuple[Branch, tuple[str, ...], Houses, int, list[Asked]]] = []

        def enter(key: str, trees: tuple[str, ...], houses: Houses, rest: int, forks: list[Asked]) -> None:
            root = self._check(key).root
            houses = _with_houses(houses, root)
            own = [*self._conditions(root, houses), *self._shares(self.model.event_trees[key].name, [root])]
            pending.append((root, (*trees, key), houses, self.graph.all_of([rest, *own]), forks))

        enter(start, (), frozenset(), TRUE, [])
        for _ in range(20 * MAX_PATHS):
            if not pending:
                return iter(outcomes.values())
            branch, trees, houses, rest, forks = pending.pop()
            key, current = trees[-1], self.model.event_trees[trees[-1]]
            if branch.sequence:
                sequence = next(each for each in current.sequences if each.id == branch.sequence)
                outcome = outcomes.setdefault(
                    (sequence.name, sequence.end_state), Outcome(start, sequence, self._centre_states[start])
                )
                outcome.ends[key, sequence.id] = None
                outcome.paths.append((rest, forks))
                if len(outcome.paths) > MAX_PATHS or len(outcomes) > MAX_PATHS:
                    break
            elif branch.transfer and branch.transfer not in trees:
                enter(branch.transfer, trees, houses, rest, forks)
            elif branch.paths:
                barrier = next(each for each in current.barriers if each.id == branch.barrier)
                for path, share in reversed(
                    list(zip(branch.paths, self._shares(barrier.name, branch.paths), strict=True))
                ):
                    own_houses = _with_houses(houses, path)
                    literals = [share, *self._conditions(path, own_houses)]
                    if path.conditions is None and not path.factors:
                        literals.append(self.failure(key, barrier, own_houses) ^ (path.state == "success"))
                    fork = Asked(BarrierKey(key, barrier.id), path.state, self.graph.all_of(literals))
                    pending.append((path, trees, own_houses, rest, [*forks, fork]))
        raise AnalysisError(
            f"Event tree '{tree.name}' has more than {MAX_PATHS:,} paths after transfers", element=start
        )

    def _conditions(self, branch: Branch, houses: Houses) -> list[int]:
        return [self.logic.literal(each.element, houses) ^ each.negated for each in branch.conditions or ()]

    def _chance(self, name: str, source: Source, weight: Source | None = None) -> int:
        """An event that stands for a plain probability."""
        variable = Variable(name, math.nan, source)
        with suppress(MissingValueError):
            variable.value = float(source(self.logic.evaluator))
            variable.weight = float(weight(self.logic.evaluator)) if weight else None
        return self.logic.add(variable, made_up=True)

    def _shares(self, name: str, branches: list[Branch]) -> list[int]:
        """For each branch of a fork, the literal that stands for its factors."""
        if not any(branch.factors for branch in branches):
            return [TRUE] * len(branches)
        if (key := id(branches[0])) not in self._fork_shares:
            self._fork_shares[key] = self._divide(name, branches)
        return self._fork_shares[key]

    def _divide(self, name: str, branches: list[Branch]) -> list[int]:
        """Branches with plain probabilities exclude each other: each takes its share of what earlier ones left."""
        try:
            values = [_product(branch.factors, self.logic.evaluator) for branch in branches if branch.factors]
        except MissingValueError:
            values = [0.0]
        if max(values) > 1:
            raise AnalysisError(f"A branch of '{name}' has the factor {max(values):g}, which is not a probability")
        exclusive, whole = sum(values) <= 1 + 1e-9, math.isclose(sum(values), 1)
        if not exclusive and not any(branch.conditions for branch in branches):
            self.logic.context.warn(f"The branch probabilities of '{name}' sum to {sum(values):g}, which is above 1.")
        order = [at for at, branch in enumerate(branches) if branch.factors]
        order.sort(key=lambda at: branches[at].state == "success")
        shares, left = [TRUE] * len(branches), TRUE
        before: tuple[list[Expression], ...] = ()
        for at in order:
            branch = branches[at]
            if whole and at == order[-1] and branch.state == "success":
                shares[at] = left
                continue
            label = name if branch.state in ("", "failure") else f"{name} [{branch.state}]"
            # In a cut set, a later branch counts for its own factors, not for its share of what was left.
            weight = partial(_product, branch.factors) if before else None
            chance = self._chance(label, partial(_conditional_share, branch.factors, before), weight)
            shares[at] = self.graph.all_of([left, chance])
            if exclusive:
                left, before = self.graph.all_of([left, chance ^ 1]), (*before, branch.factors)
        return shares


def starting_trees(logic: Logic) -> list[str]:
    trees, wanted = logic.model.event_trees, logic.options.event_tree
    if not trees:
        raise AnalysisError("The model has no event tree")
    if wanted is not None:
        named = [key for key, tree in trees.items() if tree.name == wanted]
        if len(named) != 1:
            names = ", ".join(tree.name for tree in trees.values())
            raise InvalidInputError(
                f"{len(named) or 'No'} event trees are named '{wanted}'. The event trees are: {names}"
            )
        return named
    reached = {branch.transfer for tree in trees.values() for branch in tree.root.walk()}
    return [key for key, tree in trees.items() if tree.initiator or key not in reached] or list(trees)


def _with_houses(houses: Houses, branch: Branch) -> Houses:
    return frozenset((dict(houses) | branch.houses).items()) if branch.houses else houses


def _failures_a_year(event: Variable, evaluator: Evaluator) -> Number:
    assert event.hazard and event.source
    return event.hazard(evaluator) * (1 - event.source(evaluator)) * HOURS_PER_YEAR


def _own_probability(barrier: Barrier, evaluator: Evaluator) -> Number:
    return math.nan if barrier.probability is None else evaluator.probability(barrier.probability)


def _product(factors: list[Expression], evaluator: Evaluator) -> Number:
    """Imported trees also give their initiator's frequency as a factor, so one with a unit is per year."""
    return math.prod(map(evaluator.frequency, factors))


def _conditional_share(factors: list[Expression], before: tuple[list[Expression], ...], evaluator: Evaluator) -> Number:
    share = _product(factors, evaluator)
    if not before:
        return share
    left = 1 - sum(_product(earlier, evaluator) for earlier in before)
    return np.minimum(1.0, share / np.maximum(left, 1e-300))
