"""Translates a model's gates and events into the engine's graph."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cached_property, partial

import numpy as np

from app.analysis.context import Context
from app.analysis.families.cut_sets import CutSets
from app.analysis.time.curves import Curves
from app.analysis.translation.ccf_events import subset_events, total_hazard
from app.analysis.translation.readings import DynamicReadings, Houses, Reading, Translator, Wanted
from app.analysis.translation.sweep import Sweep
from app.analysis.translation.variable import Source, Variable
from app.engine.compiled import Floats, Ints
from app.engine.graph import Graph
from app.engine.zbdd.family import Family
from app.errors import AnalysisError, InvalidInputError, TreefallError
from app.model.dependence import CcfGroup
from app.model.dynamic.plain_gates import has_dynamic_gates
from app.model.event_tree import EventTree
from app.model.fault_tree import Event, Gate
from app.model.initiator_problems import gates_needing_two_initiators
from app.model.problems import ccf_problems, gate_fault, problem_sentence
from app.model.quantities import Evaluator
from app.model.time_problems import early_overhaul, no_frequency_in_flight
from app.model.unit_warnings import unit_warnings
from app.model.values.ccf import has_own_total, total_probability

_MOST_GATES_NAMED = 3
_STATIC_KINDS = ("common-cause", "recovery", "working")


class Logic:
    """A `lenient` translation puts a NaN variable for what is unfinished; otherwise that is an error.

    `states` settles some events. With `static`, dynamic gates are read as the static logic that bounds them.
    """

    def __init__(
        self, context: Context, *, lenient: bool = False, states: Mapping[str, bool] | None = None, static: bool = False
    ) -> None:
        self.context, self.model, self.options = context, context.model, context.options
        self.graph = Graph()
        self.timeline = context.timeline
        self.evaluator = self.timeline.at_mission_time()
        self.variables: dict[int, Variable] = {}
        self.gate_names: dict[int, str] = {}
        self.needs_values = True
        self.ruled = False
        """Whether a delete term or a recovery rule has been applied."""
        self.rules_spoil_value = False
        self.lenient = lenient
        self._events: dict[str, int] = {key: int(state) for key, state in (states or {}).items()}
        self._names: set[str] = set()
        self._group_of = {member: key for key, group in self.model.ccf_groups.items() for member in group.members}
        problems = ccf_problems(self.model, self.evaluator, averaged=self.timeline.is_mean)
        self._group_problems = {problem.element: problem for problem in problems}
        self._patterns = [*self.model.recovery_patterns, *filter(None, [self.options.recovery])]
        self._literals: dict[Houses, dict[str, int]] = {}
        self.dynamic = self._dynamic_readings(states or {}, static=static) if has_dynamic_gates(self.model) else None

    @property
    def initiators(self) -> set[int]:
        return {literal for literal, variable in self.variables.items() if variable.initiating}

    @cached_property
    def sweep(self) -> Sweep:
        """Over the moments whose mean is a top's value."""
        return Sweep(self.timeline, self.timeline.moments)

    def literal(self, element: str, houses: Houses = frozenset()) -> int:
        """Of a gate or event, with some house events set otherwise than in the model."""
        # Keeping the reading would make a reference cycle, and so keep the graph in memory after the analysis.
        reading = self.dynamic or Reading(self.model.gates, self._event, self._named_gate, known=self._literals)
        return reading.literal(element, houses)

    @property
    def joint_outputs(self) -> set[int]:
        """The literals of dynamic gates that depend on each other."""
        return self.dynamic.solved.joint_outputs if self.dynamic and self.dynamic.solved else set()

    def is_event(self, literal: int) -> bool:
        """False for a variable that only helps to express dynamic gates."""
        return self.variables[literal].role is None and not (self.dynamic and literal in self.dynamic.helpers)

    def translated(self, element: str) -> bool:
        return element in self._events

    def add(self, variable: Variable, *, made_up: bool = False) -> int:
        """A variable's literal. A `made_up` name is changed if it is taken."""
        if self.timeline.is_mean:
            self._take_mean(variable)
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

    def warn_of_initiators(self, gates: Iterable[str]) -> None:
        """Of the gates under these that need two initiating events."""
        messages = [] if self.lenient else [message for _, message in gates_needing_two_initiators(self.model, gates)]
        for message in messages[:_MOST_GATES_NAMED]:
            self.context.warn(f"{message}.")
        if others := len(messages[_MOST_GATES_NAMED:]):
            self.context.warn(f"{others:,} more gates need two initiating events. The model's problems list them.")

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

    def steady_flags(self) -> dict[int, int]:
        """Those of the flags that are 0 or 1 at all times, and not just at the mission time."""
        return {x: state for x, state in self.flags().items() if not self.varies(self.variables[x])}

    def weight(self, literal: int) -> float:
        """What a variable counts for against the cut-off, where it is taken at its peak; 1 for any other literal."""
        if (variable := self.variables.get(literal)) is None:
            return 1.0
        return next(value for value in (variable.weight, variable.peak, variable.value) if value is not None)

    def values(self, literals: Ints) -> Floats:
        """The probabilities or frequencies of a diagram's levels; 0 for a module."""
        return np.array([self.variables[literal].value if literal else 0.0 for literal in literals.tolist()], float)

    def curves(self, literals: Ints, sweep: Sweep | None = None) -> Curves:
        """Like `values`, at each moment of the basis, or of `sweep` if one is given."""
        if sweep is None and not self.timeline.is_mean:
            return Curves.constant(self.values(literals))
        sweep = sweep or self.sweep
        return sweep.curves(sweep.value(self.variables[literal]) if literal else 0.0 for literal in literals.tolist())

    def varies(self, variable: Variable) -> bool:
        """Whether its value depends on the time."""
        if variable.source is None or math.isnan(variable.value):
            return False
        return isinstance(variable.source(self._at_two_times), np.ndarray)

    def any_repaired(self, variables: Iterable[Variable]) -> bool:
        """Whether one of them can work again after it has failed."""
        probe = self.timeline.at_mission_time()
        for variable in variables:
            if variable.source and self.varies(variable):
                variable.source(probe)
        return bool(probe.scales.tests or any(probe.scales.repair_rates) or probe.scales.free_form)

    def is_tested(self, variable: Variable) -> bool:
        if variable.source is None or not self.varies(variable):
            return False
        variable.source(evaluator := self.timeline.at_mission_time())
        return bool(evaluator.scales.tests)

    def cut_sets(self, family: Family, scale: float = 1.0) -> CutSets:
        variables = [self.variables[literal] for literal in family.variables.tolist()]
        return CutSets(
            family,
            [variable.name for variable in variables],
            self._in_cut_sets(variables),
            np.array([variable.initiating for variable in variables], bool),
            np.array([variable.recovery for variable in variables], bool),
            scale,
        )

    def _in_cut_sets(self, variables: list[Variable]) -> Curves:
        if not self.timeline.is_mean:
            return Curves.constant(np.array([each.value if each.weight is None else each.weight for each in variables]))
        return self.sweep.curves(self.sweep.value(each) if each.weight is None else each.weight for each in variables)

    def _take_mean(self, variable: Variable) -> None:
        try:
            if variable.initiating and self.timeline.flight_time:
                raise AnalysisError(no_frequency_in_flight(variable.name), element=variable.element)
            row = self.sweep.value(variable)
        except AnalysisError:
            if not self.lenient:
                raise
            variable.value = row = math.nan
        if isinstance(row, np.ndarray):
            variable.peak = float(row.max())
            # Rounding must not make a mean of 1 into a probability above it.
            variable.value = min(float(row @ self.sweep.moments.weights), variable.peak)
        else:
            variable.value = row

    @cached_property
    def _at_two_times(self) -> Evaluator:
        return self.timeline.evaluator(np.full(2, self.evaluator.time))

    @cached_property
    def _event_names(self) -> set[str]:
        return {event.name for event in self.model.events.values()}

    def _dynamic_readings(self, states: Mapping[str, bool], *, static: bool) -> DynamicReadings:
        values_alone = self.lenient or self.options.kind in ("mission", "uncertainty")
        wanted: Wanted = (
            "static" if static or self.options.kind in _STATIC_KINDS else "exact" if values_alone else "both"
        )
        translator = Translator(
            self.graph, self.variables, self._event, self._named_gate, self._made_up, self.unfinished
        )
        return DynamicReadings(self.context, translator, wanted, states, lenient=self.lenient)

    def _made_up(self, variable: Variable) -> int:
        """For a variable that is no event, and so is never taken as a house event."""
        if self.timeline.is_mean:
            self._take_mean(variable)
        self.variables[literal := self.graph.variable()] = variable
        return literal

    def _named_gate(self, key: str, gate: Gate, inputs: list[int]) -> int:
        literal = self._gate(key, gate, inputs)
        if self.graph.k[literal >> 1] and not gate.inline:
            self.gate_names.setdefault(literal, gate.name)
        return literal

    def _gate(self, key: str, gate: Gate, inputs: Sequence[int]) -> int:
        if fault := gate_fault(gate):
            return self.unfinished(f"Gate '{gate.name}' {fault}", key)
        if gate.type in ("or", "nor"):
            return self.graph.any_of(inputs) ^ (gate.type == "nor")
        if gate.type == "atleast":
            return self.graph.at_least(gate.k or 1, inputs)
        if gate.type == "xor":
            return self.graph.parity(inputs)
        return self.graph.all_of(inputs) ^ (gate.type in ("nand", "not"))

    def _event(self, key: str) -> int:
        if key not in self._events:
            event = self.dynamic.parts.plain.event(key) if self.dynamic else self.model.events[key]
            group = self._group_of.get(key)
            if event.type == "house":
                self._events[key] = int(event.state)
            elif group and self.options.ccf:
                self._expand(group)
            elif group and group not in self._group_problems and has_own_total(self.model.ccf_groups[group]):
                whole = self.model.ccf_groups[group]
                total, hazard = partial(total_probability, whole), partial(total_hazard, whole)
                self._events[key] = self._basic(key, event, total, hazard)
            else:
                self._events[key] = self._basic(key, event, lambda at: at.event(event), lambda at: at.hazard(event))
            self.warn_of_units(event)
            if not self.lenient and (message := early_overhaul(event, self.evaluator)):
                self.context.warn(f"{message}.")
            if group:
                self.warn_of_units(self.model.ccf_groups[group])
            if group and not self.options.ccf:
                self.context.note("CCF groups are not expanded: their members fail independently.")
        return self._events[key]

    def _basic(self, key: str, event: Event, source: Source, hazard: Source) -> int:
        variable = Variable(event.name, math.nan, source, event.type == "initiating", self._is_recovery(event), key)
        try:
            variable.value = float(source(self.evaluator))
            if hazard(self.evaluator) is not None:
                variable.hazard, variable.enabler = hazard, event.enabler
        except TreefallError as error:
            if self.needs_values and not self.lenient:
                kind = InvalidInputError if isinstance(error, InvalidInputError) else AnalysisError
                raise kind(problem_sentence("Event", event.name, error.message), element=key) from None
        return self.add(variable)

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
            who, takes = ("The common event", "takes") if group.on_rates else ("All the members", "take")
            self.context.warn(f"{who} of the CCF group '{group.name}' {takes} the failure data of '{first.name}'.")
        for members, variable in subset_events(group, self.evaluator):
            variable.recovery = len(members) == 1 and self._is_recovery(self.model.events[members[0]])
            literal = self.add(variable, made_up=True)
            self.context.ccf_events[variable.name] = [self.model.events[member].name for member in members]
            for member in members:
                causes[member].append(literal)
        for member, literals in causes.items():
            literal = self._events.setdefault(member, self.graph.any_of(literals))
            if self.graph.k[literal >> 1]:
                self.gate_names.setdefault(literal, self.model.events[member].name)
