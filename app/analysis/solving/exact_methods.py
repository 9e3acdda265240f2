"""Chooses between the BDD and variable elimination.

A BDD's cost is known only when it is built, but elimination's is known from its plan. So the BDD gets a short try, a
plan is looked for, and the BDD then gets only as many more steps as the plan would take. A long search for a plan
takes turns with the BDD. If there are then both, the one that is cheaper to evaluate is taken, which matters for many
moments or samples.
"""

from collections.abc import Sequence
from functools import partial

from app.analysis.context import EXACT_STEPS, EXACT_STEPS_WITH_CUTOFF, REQUESTED_STEPS, Progress
from app.analysis.solving.by_bdd import Bdds
from app.analysis.solving.by_elimination import plan_elimination
from app.analysis.solving.exact_form import Bdd, ExactForm
from app.analysis.solving.side_by_side import Workspace, side_by_side
from app.analysis.solving.sum_form import Part, SumForm
from app.analysis.translation.logic import Logic
from app.engine.bdd.race import Race
from app.engine.budget import STEPS_TO_SIMPLIFY_A_NODE, Budget
from app.engine.circuit import Circuit
from app.engine.conditions import disjoint_inputs

_SHORT_TRY = 200_000
_LONG_SEARCH = 4_000_000
_STEPS_A_ROOT = 70_000
"""What a root adds to the short try of a shared BDD: about what it would take to simplify it alone."""
_GROUP = 8
"""Neighbouring sequences share most of their logic, so this many are tried together before each is tried alone."""
_PRODUCTS_PER_STEP = 100
_STAGE = ("Finding exact values", 0.05, 0.4)


class ExactMethods:
    def __init__(self, logic: Logic, bdds: Bdds) -> None:
        self._logic, self._bdds = logic, bdds
        self._known: dict[int, ExactForm | None] = {}

    def forms(self, roots: Sequence[int], bdd_steps: int, columns: int) -> list[ExactForm | None]:
        """None for a root that neither method fits. Each form will be asked for `columns` values."""
        if self._logic.options.path != "cut-off":
            sums = self._disjoint_sums(self._after_shared_bdds(self._unknown(roots), bdd_steps))
            parts = [part for own in sums.values() for part in own]
            asked = set(roots)
            self._after_shared_bdds(self._unknown([part for part in parts if part not in asked]), bdd_steps)
            self._solve_alone([x for x in self._unknown([*roots, *parts]) if x not in sums], bdd_steps, columns)
            for root in self._unknown(list(sums)):
                if all(forms := [self._form(part) for part in sums[root]]):
                    self._known[root] = SumForm(map(Part, forms))
            self._solve_alone(self._unknown(list(sums)), bdd_steps, columns)
        return [self._form(root) for root in roots]

    def _form(self, root: int) -> ExactForm | None:
        return self._known.get(root) or self._bdds.found.get(root)

    def _unknown(self, roots: Sequence[int]) -> list[int]:
        return [root for root in dict.fromkeys(roots) if root not in self._known and root not in self._bdds.found]

    def _after_shared_bdds(self, roots: list[int], steps: int) -> list[int]:
        """Those that are left after short tries at one BDD for all of them, and then at one for each group."""
        for size in (len(roots), _GROUP):
            hopeful = self._bdds.worth_trying(self._unknown(roots), steps)
            if len(hopeful) > 1 and (size == len(roots) or len(roots) > _GROUP):
                groups = [hopeful[start : start + size] for start in range(0, len(hopeful), size)]
                self._bdds.build(groups, min(steps, EXACT_STEPS_WITH_CUTOFF, _SHORT_TRY + _STEPS_A_ROOT * size))
        return self._unknown(roots)

    def _disjoint_sums(self, roots: list[int]) -> dict[int, list[int]]:
        """An end state is far easier as the sum of its sequences than as their OR."""
        graph, exclusive = self._logic.graph, self._logic.initiators
        return {root: parts for root in roots if (parts := disjoint_inputs(graph, root, exclusive))}

    def _solve_alone(self, roots: list[int], bdd_steps: int, columns: int) -> None:
        """The roots share the steps, but each gets enough for a fair try."""
        if not roots:
            return
        most = REQUESTED_STEPS if self._logic.options.path == "exact" else EXACT_STEPS
        own_bdd_steps, own_steps = (
            max(steps // len(roots), min(steps, EXACT_STEPS_WITH_CUTOFF)) for steps in (bdd_steps, most)
        )
        hopeful, exclusive = set(self._bdds.worth_trying(roots, own_bdd_steps)), self._logic.initiators
        tasks = [
            partial(self._cheaper_form, root, exclusive, own_bdd_steps * (root in hopeful), own_steps, columns)
            for root in roots
        ]
        for root, form in zip(roots, side_by_side(self._logic, _STAGE, tasks), strict=True):
            self._known[root] = form
            if isinstance(form, Bdd):
                self._bdds.found[root] = form
            elif form is None:
                self._bdds.give_up([root], bdd_steps)

    def _cheaper_form(
        self, root: int, exclusive: set[int], bdd_steps: int, steps: int, columns: int, own: Workspace
    ) -> ExactForm | None:
        race, short_try = None, 0
        if bdd_steps:
            circuit = Circuit(own.graph, [root], exclusive)
            race, (root,) = self._bdds.race(circuit, own), circuit.graph_roots()
            short_try = _SHORT_TRY + STEPS_TO_SIMPLIFY_A_NODE * len(circuit)
        bdd = _run(race, min(bdd_steps, short_try))
        if bdd and _steps_to_evaluate(bdd, columns) <= short_try:
            return bdd

        def overtaken(search_steps: int) -> bool:
            nonlocal bdd
            if bdd is None and search_steps > _LONG_SEARCH:
                bdd = _run(race, min(bdd_steps, search_steps // 2), later=bdd_steps)
            return bdd is not None and _steps_to_evaluate(bdd, columns) <= 2 * search_steps

        budget = Budget(own.nodes, min(steps, int(_steps_to_evaluate(bdd, columns))) if bdd else steps)
        progress = partial(_report_elimination, self._logic.context.progress)
        planned = plan_elimination(own.graph, root, exclusive, budget, columns, progress, overtaken)
        if planned is None:
            return bdd or _run(race, bdd_steps)
        bdd = bdd or _run(race, min(bdd_steps, planned.steps))
        return bdd if bdd and _steps_to_evaluate(bdd, columns) <= planned.steps else planned.form


def _report_elimination(progress: Progress, fraction: float) -> None:
    progress(0.3 + 0.1 * fraction, "Eliminating variables")


def _run(race: Race | None, steps: int, *, later: int = 0) -> Bdd | None:
    """The BDD of the race's one root, if it finishes within `steps` in all."""
    if race is None or not race.run(steps, later=later):
        return None
    shared = race.result()
    return Bdd(shared, shared.roots[0] or 0)


def _steps_to_evaluate(bdd: Bdd, columns: int) -> float:
    return bdd.cost * columns / _PRODUCTS_PER_STEP
