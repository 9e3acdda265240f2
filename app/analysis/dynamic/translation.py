"""Puts dynamic parts into the static graph.

A part with one output is one variable, whose curve is the part's. Outputs that depend on each other, such as two gates
that share a spare, are written by the chain rule: the first is a variable, the second is one of two variables as the
first has failed or not, and so on. Those variables are independent, so the static solver's answer is exact.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from app.analysis.context import Context
from app.analysis.dynamic.layout import Layout
from app.analysis.dynamic.solved_part import Patterns, SolvedPart
from app.analysis.translation.variable import Variable
from app.engine.budget import Budget, TooLargeError
from app.engine.graph import FALSE, TRUE, Graph
from app.errors import AnalysisError
from app.model.dynamic.parts import DynamicParts, Part
from app.model.quantities import Evaluator
from app.model.values.operations import Number

CHAIN_STEPS = 1_500_000_000  # visits to a node or an input while states are found: about half a minute
_BYTES_A_MOVE = 64
_LIVE_STEPS = 12_000_000
_STEPS_TO_LAY_OUT_A_NODE = 5000
_MOST_OUTPUTS, _MOST_PATTERNS = 60, 4096
_ALL_PATTERNS_UP_TO = 4  # outputs. Importance changes which patterns can occur, so a few are all provided for


@dataclass(eq=False)
class Encoded:
    """One solved part, as it stands in the graph."""

    solved: SolvedPart
    outputs: list[str]
    patterns: set[int]
    """Those that the variables can express."""
    literals: dict[str, int] = field(default_factory=dict)
    """By output."""
    variables: dict[int, tuple[int, int]] = field(default_factory=dict)
    """By literal: the output's bit, and the states of the outputs before it."""

    def rows(self, patterns: Patterns) -> dict[int, Number]:
        return {literal: patterns.given(*place)[0] for literal, place in self.variables.items()}


class DynamicTranslation:
    """`add` makes a variable's literal. In the editor nothing is simulated, and what is too large is left blank."""

    def __init__(
        self,
        context: Context,
        parts: DynamicParts,
        graph: Graph,
        add: Callable[[Variable], int],
        settled: Mapping[str, bool],
        *,
        live: bool,
    ) -> None:
        self.context, self.parts, self.settled = context, parts, settled
        self._graph, self._add, self._live = graph, add, live
        self._steps = _LIVE_STEPS if live else CHAIN_STEPS
        self.encoded: dict[tuple[str, ...], Encoded | None] = {}
        self.joint_outputs: set[int] = set()
        """The literals of outputs that depend on each other."""

    @property
    def out_of_budget(self) -> bool:
        return None in self.encoded.values()

    def literal(self, key: str) -> int:
        """Something inside a part that is no output is never combined with the rest, so it is solved alone."""
        part = self.parts.part_of[key]
        outputs = tuple(part.outputs) if key in part.outputs else (key,)
        if outputs not in self.encoded:
            self.encoded[outputs] = self._encode(part, list(outputs))
        encoded = self.encoded[outputs]
        return encoded.literals[key] if encoded else self._add(Variable("", math.nan))

    def solve(self, part: Part, outputs: list[str], settled: Mapping[str, bool], steps: int) -> SolvedPart:
        context, layout = self.context, Layout(self.parts.plain, part, outputs, settled)
        if layout.has_weibull and context.timeline.flight_time:
            raise AnalysisError(f"Per flight hour, the dynamic gate '{part.name}' cannot take a Weibull event")
        budget = Budget((context.memory_mb << 20) // 2 // _BYTES_A_MOVE, steps)
        return SolvedPart(context, layout, budget, may_simulate=not self._live and context.options.path != "exact")

    def _encode(self, part: Part, outputs: list[str]) -> Encoded | None:
        if len(outputs) > _MOST_OUTPUTS:
            raise AnalysisError(_too_entangled(part))
        if not self._live:
            self.context.progress(0.02, f"Solving the dynamic gate {part.name}")
        try:
            if self._steps <= 0:
                raise TooLargeError
            solved = self.solve(part, outputs, self.settled, self._steps // 2 if self._live else self._steps)
        except TooLargeError:
            if not self._live:
                raise AnalysisError(
                    f"The dynamic gate '{part.name}' has Weibull events or too many states, and so no exact value. "
                    "The path 'auto' simulates it"
                ) from None
            self._steps //= 2
            return None
        if self._live:
            self._steps -= solved.steps + _STEPS_TO_LAY_OUT_A_NODE * len(solved.layout.tree.nodes)
        else:
            self._explain(part, solved)
        if len(outputs) <= _ALL_PATTERNS_UP_TO or (solved.simulation and 1 << len(outputs) <= _MOST_PATTERNS):
            patterns = set(range(1 << len(outputs)))
        elif solved.chain and len(solved.chain.patterns) <= _MOST_PATTERNS:
            patterns = set(solved.chain.patterns.tolist())
        else:
            raise AnalysisError(_too_entangled(part))
        encoded = Encoded(solved, outputs, patterns)
        self._by_chain_rule(encoded)
        return encoded

    def _by_chain_rule(self, encoded: Encoded) -> None:
        graph, conditions = self._graph, {0: TRUE}
        for bit, key in enumerate(encoded.outputs):
            possible, ways = {pattern & ((2 << bit) - 1) for pattern in encoded.patterns}, []
            following: dict[int, int] = {}
            for before, condition in conditions.items():
                failed = before | 1 << bit
                own = FALSE if failed not in possible else TRUE if before not in possible else None
                own = self._variable(encoded, bit, before) if own is None else own
                both = {failed: graph.all_of([condition, own]), before: graph.all_of([condition, own ^ 1])}
                following |= {states: literal for states, literal in both.items() if states in possible}
                ways.append(both[failed])
            encoded.literals[key], conditions = graph.any_of(ways), following
        if len(encoded.outputs) > 1:
            self.joint_outputs |= {literal for literal in encoded.literals.values() if literal > TRUE}

    def _variable(self, encoded: Encoded, bit: int, before: int) -> int:
        solved, key = encoded.solved, encoded.outputs[bit]
        source = partial(_probability, solved, bit, before)
        name = (solved.layout.part.gates.get(key) or solved.layout.events[key]).name
        variable = Variable(f"{name} [dynamic]", float(source(self.context.timeline.at_mission_time())), source)
        variable.hazard = partial(_hazard, solved, bit, before) if solved.chain else None
        variable.role = "simulated" if solved.simulation else "output" if len(encoded.outputs) == 1 else "joint output"
        literal = self._add(variable)
        encoded.variables[literal] = bit, before
        return literal

    def _explain(self, part: Part, solved: SolvedPart) -> None:
        context = self.context
        if solved.simulation:
            cause = "has a Weibull event" if solved.layout.has_weibull else "is too large to solve as a Markov chain"
            context.warn(
                f"The dynamic gate '{part.name}' {cause}, so it is simulated: {solved.simulation.histories:,} "
                f"histories, with the seed {context.options.seed}."
            )
        else:
            context.note("Each independent dynamic part is solved as a Markov chain, and the rest as static logic.")
        if enablers := [event.name for event in solved.layout.ageing.values() if event.enabler]:
            context.warn(f"'{enablers[0]}' is marked as an enabler, but under a dynamic gate every failure counts.")


def _probability(solved: SolvedPart, bit: int, before: int, evaluator: Evaluator) -> Number:
    return solved.at(evaluator).given(bit, before)[0]


def _hazard(solved: SolvedPart, bit: int, before: int, evaluator: Evaluator) -> Number:
    probability, slope = solved.at(evaluator).given(bit, before)
    return np.where(probability < 1, slope / np.maximum(1 - probability, 1e-300), 0.0)[()]


def _too_entangled(part: Part) -> str:
    return (
        f"{len(part.outputs)} gates and events depend on each other through the dynamic gate '{part.name}', and are "
        "used apart, beside events that no chain can take. That is too many; gather them under fewer gates"
    )
