"""Translates a model's gates and events into the engine's graph."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property, lru_cache, partial
from itertools import combinations

import numpy as np

from app.analysis.context import Context
from app.analysis.families.cut_sets import CutSets
from app.engine.compiled import Floats, Ints
from app.engine.graph import Graph
from app.engine.zbdd.family import Family
from app.errors import AnalysisError, InvalidInputError, TreefallError
from app.model.dependence import CcfGroup
from app.model.event_tree import EventTree
from app.model.fault_tree import Event, Gate
from app.model.problems import ccf_problems, gate_fault, problem_sentence
from app.model.quantities import Evaluator
from app.model.unit_warnings import unit_warnings
from app.model.values.ccf import has_own_total, subset_probabilities, total_probability
from app.model.values.operations import Number

Source = Callable[[Evaluator], Number]
Houses = frozenset[tuple[str, bool]]
_MOST_MEMBERS_NAMED = 6


@dataclass(slots=True)
class Variable:
    name: str
    value: float
    """A probability, or an initiating event's frequency. NaN stands for what a draft does not say."""
    source: Source | None = None
    """Gives the value at other times and in other samples."""
    initiating: bool = False
    recovery: bool = False
    element: str | None = None
    weight: float | None = None
    """What it counts for in a cut set's value, if that is not `value`."""

    def is_flag_at(self, value: float) -> bool:
        return value == 0 or (value == 1 and not self.initiating)


class Logic:
    """A `lenient` translation puts a NaN variable for what is unfinished; otherwise that is an error."""

    def __init__(self, context: Context, *, lenient: bool = False, states: Mapping[str, bool] | None = None) -> None:
        self.context, self.model, self.options = context, context.model, context.options
        self.graph = Graph()
        self.evaluator = Evaluator(self.model, self.options.mission_time)
        self.variables: dict[int, Variable] = {}
        self.gate_names: dict[int, str] = {}
        self.needs_values = True
        self.ruled = False
        """Whether a delete term or a recovery rule has been applied."""
        self.rules_spoil_value = False
        self.lenient = lenient
        self._events: dict[str, int] = {key: int(state) for key, state in (states or {}).items()}
        self._literals: dict[Houses, dict[str, int]] = {}
        self._names: set[str] = set()
        self._group_of = {member: key for key, group in self.model.ccf_groups.items() for member in group.members}
        self._group_problems = {problem.element: problem for problem in ccf_problems(self.model, self.evaluator)}
        self._patterns = [*self.model.recovery_patterns, *filter(None, [self.options.recovery])]

    @property
    def initiators(self) -> set[int]:
        return {literal for literal, variable in self.variables.items() if variable.initiating}

    def literal(self, element: str, houses: Houses = frozenset()) -> int:
        """Of a gate or event, with some house events set otherwise than in the model."""
        gates = self.model.gates
        known = self._literals.setdefault(houses, {key: int(state) for key, state in houses})
        pending = [element]
        while pending:
            key = pending[-1]
            if key in known:
                pending.pop()
            elif key not in gates:
                known[key] = self._event(key)
            elif waiting := [child for child in gates[key].inputs if child not in known]:
                pending += reversed(waiting)
            else:
                literal = known[key] = self._gate(key, gates[key], [known[child] for child in gates[key].inputs])
                if self.graph.k[literal >> 1] and not gates[key].inline:
                    self.gate_names.setdefault(literal, gates[key].name)
        return known[element]

    def translated(self, element: str) -> bool:
        return element in self._events

    def add(self, variable: Variable, *, made_up: bool = False) -> int:
        """A variable's literal. A `made_up` name is changed if it is taken."""
        if variable.recovery and self.options.kind == "recovery":
            variable.weight = 1.0
        # A value that is 0 or 1 now need not be at other times or in other samples.
        fixed = self.options.kind not in ("mission", "uncertainty")
        if (
            fixed
            and self.options.flags_as_houses
            and variable.value in (0, 1)
            and not (variable.initiating or variable.weight)
        ):
            self.context.note("Events of probability 0 or 1 are treated as house events.")
            return int(variable.value)
        name, number = variable.name, 1
        while made_up and (variable.name in self._names or variable.name in self._event_names):
            number += 1
            variable.name = f"{name} ({number})"
        if (variable.name in self._names or not variable.name) and not self.lenient:
            fault = f"Two events are named '{variable.name}'; rename one" if variable.name else "An event has no name"
            raise AnalysisError(fault, element=variable.element)
        self._names.add(variable.name)
        literal = self.graph.variable()
        self.variables[literal] = variable
        return literal

    def unfinished(self, message: str, element: str) -> int:
        if not self.lenient:
            raise AnalysisError(message, element=element)
        return self.add(Variable("", math.nan))

    def warn_of_units(self, element: Event | CcfGroup | EventTree) -> None:
        for warning in () if self.lenient else unit_warnings(self.model, element):
            self.context.warn(f"{warning}.")

    def name(self, literal: int) -> str:
        """Of an event or a gate, negated or not. A gate that the model does not name is given a name here."""
        if literal & ~1 in self.variables:
            return "-" * (literal & 1) + self.variables[literal & ~1].name
        if literal not in self.gate_names and literal ^ 1 in self.gate_names:
            return f"-{self.gate_names[literal ^ 1]}"
        if literal < 2:
            return "TRUE" if literal else "FALSE"
        return self.gate_names.setdefault(literal, f"({len(self.gate_names) + 1})")

    def flags(self) -> dict[int, int]:
        """The events of probability 0 or 1, as constants. They may be folded for a value, but not for cut sets."""
        return {x: int(each.value) for x, each in self.variables.items() if each.is_flag_at(each.value)}

    def weight(self, literal: int) -> float:
        """What a variable counts for in a cut set's value; 1 for any other literal."""
        variable = self.variables.get(literal)
        return 1.0 if variable is None else variable.value if variable.weight is None else variable.weight

    def values(self, literals: Ints) -> Floats:
        """The probabilities or frequencies of a diagram's levels; 0 for a module."""
        return np.array([self.variables[literal].value if literal else 0.0 for literal in literals.tolist()], float)

    def cut_sets(self, family: Family, scale: float = 1.0) -> CutSets:
        variables = [self.variables[literal] for literal in family.variables.tolist()]
        return CutSets(
            family,
            [variable.name for variable in variables],
            np.array(list(map(self.weight, family.variables.tolist())), float),
            np.array([variable.initiating for variable in variables], bool),
            np.array([variable.recovery for variable in variables], bool),
            scale,
        )

    @cached_property
    def _event_names(self) -> set[str]:
        return {event.name for event in self.model.events.values()}

    def _gate(self, key: str, gate: Gate, inputs: Sequence[int]) -> int:
        if fault := gate_fault(gate):
            return self.unfinished(f"Gate '{gate.name}' {fault}", key)
        if gate.type in ("or", "nor"):
            return self.graph.any_of(inputs) ^ (gate.type == "nor")
        if gate.type == "atleast":
            return self.graph.at_least(gate.k or 1, inputs)
        if gate.type == "xor":
            return self.graph.parity(inputs)
        if gate.type == "priority-and":
            self.context.warn(
                "Priority-AND gates are computed as AND, whatever the order of failure. "
                "That is conservative, except under a negation."
            )
        return self.graph.all_of(inputs) ^ (gate.type in ("nand", "not"))

    def _event(self, key: str) -> int:
        if key not in self._events:
            event, group = self.model.events[key], self._group_of.get(key)
            if event.type == "house":
                self._events[key] = int(event.state)
            elif group and self.options.ccf:
                self._expand(group)
            elif group and group not in self._group_problems and has_own_total(self.model.ccf_groups[group]):
                self._events[key] = self._basic(key, event, partial(total_probability, self.model.ccf_groups[group]))
            else:
                self._events[key] = self._basic(key, event, lambda evaluator: evaluator.event(event))
            self.warn_of_units(event)
            if group:
                self.warn_of_units(self.model.ccf_groups[group])
            if group and not self.options.ccf:
                self.context.note("CCF groups are not expanded: their members fail independently.")
        return self._events[key]

    def _basic(self, key: str, event: Event, source: Source) -> int:
        try:
            value = float(source(self.evaluator))
        except TreefallError as error:
            if self.needs_values and not self.lenient:
                kind = InvalidInputError if isinstance(error, InvalidInputError) else AnalysisError
                raise kind(problem_sentence("Event", event.name, error.message), element=key) from None
            value = math.nan
        return self.add(Variable(event.name, value, source, event.type == "initiating", self._is_recovery(event), key))

    def _is_recovery(self, event: Event) -> bool:
        marked = event.recovery or any(fnmatchcase(event.name, pattern) for pattern in self._patterns)
        return marked and event.type != "initiating"

    def _expand(self, key: str) -> None:
        """Each member becomes an OR of one event for each subset of the group that holds it."""
        group = self.model.ccf_groups[key]
        causes: dict[str, list[int]] = {member: [] for member in group.members}
        if problem := self._group_problems.get(key):
            self._events |= dict.fromkeys(causes.keys() - self._events.keys(), self.unfinished(problem.message, key))
            return
        self.context.note("CCF groups are expanded: each member is an OR of its own failure and the common ones.")
        first, *others = (self.model.events[member] for member in group.members)
        self.warn_of_units(first)
        if not (has_own_total(group) or self.lenient) and any(other.failure != first.failure for other in others):
            self.context.warn(
                f"All the members of the CCF group '{group.name}' take the failure data of '{first.name}'."
            )
        for members, variable in self._subset_events(group):
            literal = self.add(variable, made_up=True)
            self.context.ccf_events[variable.name] = [self.model.events[member].name for member in members]
            for member in members:
                causes[member].append(literal)
        for member, literals in causes.items():
            literal = self._events.setdefault(member, self.graph.any_of(literals))
            if self.graph.k[literal >> 1]:
                self.gate_names.setdefault(literal, self.model.events[member].name)

    def _subset_events(self, group: CcfGroup) -> Iterator[tuple[tuple[str, ...], Variable]]:
        probabilities = lru_cache(maxsize=1)(partial(subset_probabilities, group))
        for size, value in enumerate(probabilities(self.evaluator), 1):
            source = partial(lambda at, evaluator: probabilities(evaluator)[at], size - 1)
            for members in combinations(group.members, size) if value > 0 or size == 1 else ():
                events = [self.model.events[member] for member in members]
                if size == 1:
                    name, element = f"{events[0].name} [independent]", members[0]
                elif size == len(group.members) > _MOST_MEMBERS_NAMED:
                    name, element = f"{group.name} [all {size}]", None
                else:
                    name, element = f"{group.name} [{', '.join(event.name for event in events)}]", None
                recovery = size == 1 and self._is_recovery(events[0])
                yield members, Variable(name, float(value), source, recovery=recovery, element=element)
