"""Solves tops: chooses the exact path or the cut-off path for each, and keeps to the rules for initiators and flags."""

from collections.abc import Callable, Sequence

from app.analysis.context import EXACT_STEPS, EXACT_STEPS_WITH_CUTOFF, FIRST_TRY_STEPS, REQUESTED_STEPS
from app.analysis.families.cut_sets import CutSets
from app.analysis.solving import substitutions
from app.analysis.solving.cutoff_path import CutoffPath, within_limits, without_zeros
from app.analysis.solving.exact_form import Bdd, ExactForm, mean_values
from app.analysis.solving.measures import scale_of, settle_measures
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic
from app.engine.bdd.race import Exact
from app.engine.budget import TooLargeError
from app.engine.circuit import Circuit
from app.engine.zbdd.family import Family
from app.errors import AnalysisError

_MOST_EXCLUSIVE = 500  # a BDD spends nodes on every pair of exclusive variables


class Solver:
    """All the roots of one call share one graph and, where they fit, one BDD.

    `scale` is a frequency that they all have. `lister` makes cut sets in place of the decision diagrams.
    """

    def __init__(
        self,
        logic: Logic,
        scale: float | None = None,
        lister: Callable[[Logic, Solved], CutSets] | None = None,
        *,
        may_impose: bool = True,
    ) -> None:
        self._lister, self._may_impose = lister, may_impose
        self.logic, self.context, self.options = logic, logic.context, logic.options
        self.cutoff, self.max_order = self.context.cutoff, self.options.max_order
        self._frequency, self.scale = scale, scale_of(logic, scale)
        self._bdds: dict[int, Bdd | None] = {}
        self._second_try = False

    def solve(self, tops: Sequence[tuple[str, int]], *, cut_sets: bool = True, skip_zero: bool = False) -> list[Solved]:
        """`tops` are names and roots. With `skip_zero`, a top whose exact value is 0 gets no cut sets."""
        logic, solved = self.logic, self.prepare(tops)
        if self._lister and cut_sets:
            for top in solved:
                self._keep(top, self._lister(logic, top))
        folded = logic.graph.substitute([top.root for top in solved], logic.flags())
        self._evaluate(solved, self.bdds(folded))
        substituted = [top for top in solved if substitutions.needs_cut_sets(logic, top.root)]
        listed = [top for top in solved if cut_sets and not (skip_zero and top.is_zero)]
        needed = {*substituted, *listed}
        wanted = [top for top in solved if top.probability is None or top in needed]
        self.find_cut_sets(wanted, [top.probability is not None for top in wanted])
        late = [top for top in wanted if top.probability is None]
        self._evaluate(late, [top.bdd for top in late])
        for top in substituted:
            self._substitute(top)
        for top in solved:
            if skip_zero and top.is_zero:
                top.cut_sets = logic.cut_sets(Family.minimal([], [], self.context.budget()))
                top.zero = top.complete = True
        pairs = zip(solved, folded, strict=True)
        self._estimate([(top, root) for top, root in pairs if top.probability is None and top not in substituted])
        return solved

    def prepare(self, tops: Sequence[tuple[str, int]]) -> list[Solved]:
        """Settles whether each top is a frequency. Refuses one that mixes units."""
        trial = Solver(self.logic)
        trial.cutoff, trial.max_order = 0.0, None
        return settle_measures(self.logic, tops, self._frequency, lambda top: trial.find_cut_sets([top], [True]))

    def exact_form(self, root: int) -> ExactForm | None:
        """The root as a function of its variables, or None if no exact method fits it."""
        return self.bdds([root])[0]

    def bdds(self, roots: Sequence[int], *, for_value: bool = True) -> list[Bdd | None]:
        """None for a root whose BDD does not fit the budget. Only a BDD gives the value, so that is worth more."""
        missing = [root for root in dict.fromkeys(roots) if root not in self._bdds]
        steps, few = self._bdd_steps(for_value), len(self.logic.initiators) <= _MOST_EXCLUSIVE
        if missing and (self.options.path == "exact" or (self.options.path == "auto" and few)):
            self._build(missing, steps)
            left = [root for root in missing if root not in self._bdds]
            # Alone, a root has modules and an order of its own.
            for root in left if len(missing) > 1 and len(left) <= 50 else ():
                self._build([root], steps // len(left))
        if self.options.path == "exact" and not all(map(self._bdds.get, roots)):
            raise _not_exact()
        return [self._bdds.setdefault(root, None) for root in roots]

    def find_cut_sets(self, tops: Sequence[Solved], promising: Sequence[bool]) -> None:
        """A BDD is tried only for the `promising` tops."""
        roots = [top.root for top in tops]
        roots = without_zeros(self.logic, roots) if self.cutoff else roots
        hopeful = [(top, root) for top, root, hope in zip(tops, roots, promising, strict=True) if hope]
        groups: dict[Exact, list[Solved]] = {}
        for (top, root), bdd in zip(hopeful, self.bdds([root for _, root in hopeful], for_value=False), strict=True):
            top.bdd = bdd
            if bdd and top.cut_sets is None:
                top.complete = root == top.root
                groups.setdefault(bdd.exact, []).append(top)
        for exact, group in groups.items():
            try:
                self._from_bdds(exact, group)
            except TooLargeError:
                if self.options.path == "exact":
                    raise _not_exact() from None
        if left := [top for top in tops if top.cut_sets is None]:
            self._by_truncation(left)

    def _substitute(self, top: Solved) -> None:
        assert top.cut_sets is not None
        rewritten = substitutions.exchanged(self.logic, top.root, top.cut_sets, complete=top.complete)
        if rewritten is not top.cut_sets or self.logic.rules_spoil_value or not top.complete:
            top.probability = top.bdd = None
            top.cut_sets = within_limits(rewritten, self.logic, top.cutoff, self.max_order)
            top.complete &= top.cut_sets.count == rewritten.count

    def _estimate(self, pairs: list[tuple[Solved, int]]) -> None:
        """Cut sets keep events of probability 1, and so count some failures twice. The value should not."""
        plain = without_zeros(self.logic, [top.root for top, _ in pairs])
        pairs = [pair for pair, root in zip(pairs, plain, strict=True) if pair[1] != root]
        if pairs:
            path = CutoffPath(self.logic, [root for _, root in pairs], self.scale, self.max_order)
            kept = path.solve(max(top.cutoff for top, _ in pairs))
            for (top, _), cut_sets in zip(pairs, kept.families, strict=True):
                top.estimate = cut_sets.mcub
                top.complete &= kept.complete or kept.imposed  # an imposed cut-off has its own warning
            self.context.note(
                "Events of probability 1 are constants in the value, so it can differ from the sets' MCUB."
            )

    def _bdd_steps(self, for_value: bool) -> int:
        if self.options.path == "exact":
            return REQUESTED_STEPS
        if self.cutoff:
            return FIRST_TRY_STEPS if self._second_try else EXACT_STEPS_WITH_CUTOFF
        return EXACT_STEPS if for_value and self.max_order is None else FIRST_TRY_STEPS // 2

    def _by_truncation(self, tops: list[Solved]) -> None:
        path = CutoffPath(self.logic, [top.root for top in tops], self.scale, self.max_order)
        if self.cutoff and self.options.path == "auto" and not self._second_try:
            try:
                kept = path.at(self.cutoff, FIRST_TRY_STEPS)
            except TooLargeError:
                self._second_try, self._bdds = True, {root: bdd for root, bdd in self._bdds.items() if bdd}
                self.find_cut_sets(tops, [True] * len(tops))
                return
        else:
            kept = path.solve(self.cutoff, may_impose=self._may_impose)
        for top, cut_sets in zip(tops, kept.families, strict=True):
            top.cut_sets, top.by_truncation = cut_sets, True
            top.cutoff, top.imposed, top.complete = kept.cutoff, kept.imposed, kept.complete

    def _evaluate(self, tops: list[Solved], bdds: list[Bdd | None]) -> None:
        groups: dict[Exact, list[tuple[Solved, int]]] = {}
        for top, bdd in zip(tops, bdds, strict=True):
            if bdd:
                groups.setdefault(bdd.exact, []).append((top, bdd.root))
        for exact, group in groups.items():
            means = mean_values(exact, [root for _, root in group], self.logic.curves(exact.variables))
            for (top, _), mean in zip(group, means.tolist(), strict=True):
                top.probability = mean

    def _build(self, roots: list[int], steps: int) -> None:
        progress = self.context.stage("Building the BDD", 0.05, 0.4)
        exact = Exact(Circuit(self.logic.graph, roots, self.logic.initiators), self.context.budget(steps), progress)
        self._bdds |= {
            root: Bdd(exact, edge) for root, edge in zip(roots, exact.roots, strict=True) if edge is not None
        }

    def _from_bdds(self, exact: Exact, tops: list[Solved]) -> None:
        self.context.progress(0.4, "Finding the minimal cut sets")
        steps = REQUESTED_STEPS if self.options.path == "exact" else 2 * EXACT_STEPS
        families = exact.minimal_solutions([top.bdd.root for top in tops if top.bdd], self.context.budget(steps))
        for top, family in zip(tops, families, strict=True):
            self._keep(top, self.logic.cut_sets(family, self.scale))

    def _keep(self, top: Solved, whole: CutSets) -> None:
        count, kept = whole.count, within_limits(whole, self.logic, self.cutoff, self.max_order)
        top.cut_sets, top.cutoff, top.complete = kept, self.cutoff, top.complete and kept.count == count


def _not_exact() -> AnalysisError:
    return AnalysisError("The exact solution does not fit the bounds on memory and work. Use the cut-off path")
