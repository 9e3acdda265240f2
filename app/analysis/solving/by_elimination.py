"""A root's exact form by variable elimination. Initiating events exclude each other, so each is planned apart."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from app.analysis.solving.sum_form import Part, SumForm
from app.engine.budget import STEPS_TO_SIMPLIFY_A_NODE, Budget
from app.engine.circuit import Circuit
from app.engine.compiled import Floats, Ints
from app.engine.conditions import conditions
from app.engine.elimination.plan import Plan, find_plan, steps_for
from app.engine.graph import FALSE, TRUE, Graph


class Elimination(NamedTuple):
    plan: Plan
    progress: Callable[[float], None]

    @property
    def variables(self) -> Ints:
        return self.plan.variables

    @property
    def cost(self) -> int:
        return int(self.plan.terms)

    def values(self, matrix: Floats) -> Floats:
        return self.plan.values(matrix, self.progress)

    def conditionals(self, matrix: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        if_true, if_false, slopes = self.plan.conditionals(matrix)
        return if_true @ weights, if_false @ weights, slopes


class Planned(NamedTuple):
    form: SumForm
    steps: int
    """What its values at all the columns will take."""


def plan_elimination(
    graph: Graph,
    root: int,
    exclusive: Collection[int],
    budget: Budget,
    columns: int,
    progress: Callable[[float], None] = lambda _: None,
    overtaken: Callable[[int], bool] = lambda _: False,
) -> Planned | None:
    """None if it does not fit the budget. `progress` is called as the values are worked out, if that takes long."""
    nodes = graph.under([root])
    initiators = [2 * node for node in nodes if 2 * node in exclusive]
    parts, steps = [], 0
    if len(initiators) * len(nodes) * STEPS_TO_SIMPLIFY_A_NODE > 4 * budget.steps:
        return None
    for initiator in (None, *initiators):
        (given,) = graph.substitute([root], {x: TRUE if x == initiator else FALSE for x in initiators})
        circuit = _circuit_of(graph, given)
        if isinstance(circuit, bool):
            parts += [Part(None, initiator)] if circuit else []
        elif plan := find_plan(circuit, Budget(budget.nodes, max(1, budget.steps - steps)), columns, overtaken):
            parts.append(Part(Elimination(plan, progress), initiator))
            steps += int(steps_for(plan.terms, columns))
        else:
            return None
    return Planned(SumForm(parts), steps)


def _circuit_of(graph: Graph, root: int) -> Circuit | bool:
    """One whose roots are all true just when `root` is; or the constant that it turns out to be."""
    roots = conditions(graph, root)
    while FALSE not in roots and (roots := [each for each in roots if each != TRUE]):
        circuit = Circuit(graph, roots)
        roots = circuit.graph_roots()
        if min(roots) > TRUE:
            return circuit
    return FALSE not in roots
