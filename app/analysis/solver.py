"""Solves tops: chooses the exact path or the cut-off path for each, and keeps to the rules for initiators and flags."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.analysis import substitutions
from app.analysis.context import EXACT_STEPS, EXACT_STEPS_WITH_CUTOFF, FIRST_TRY_STEPS, REQUESTED_STEPS, some
from app.analysis.cutoff_path import CutoffPath, within_limits, without_zeros
from app.analysis.family import CutSets
from app.analysis.logic import Logic
from app.analysis.results import Measure, Method
from app.engine.budget import TooLargeError
from app.engine.circuit import Circuit
from app.engine.exact import Exact
from app.engine.family import Family
from app.engine.graph import FALSE
from app.errors import AnalysisError

_MOST_EXCLUSIVE = 500  # a BDD spends nodes on every pair of exclusive variables


class Bdd(NamedTuple):
    exact: Exact
    root: int


@dataclass
class Solved:
    name: str
    root: int
    measure: Measure
    scale: float
    probability: float | None = None
    """Exact, and not yet multiplied by `scale`."""
    cut_sets: CutSets | None = None
    bdd: Bdd | None = None
    """With every event that can be in a cut set as a variable."""
    by_truncation: bool = False
    cutoff: float = 0.0
    imposed: bool = False
    complete: bool = True
    zero: bool = False
    """Its cut sets were not looked for, because its exact value is 0."""

    @property
    def method(self) -> Method:
        return "mcub" if self.probability is None else "exact"

    @property
    def value(self) -> float:
        if self.probability is None:
            assert self.cut_sets is not None
            return self.cut_sets.mcub
        return self.probability * self.scale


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
        self._is_frequency, self.scale = scale is not None, 1.0 if scale is None else scale
        self._bdds: dict[int, Bdd | None] = {}
        self._second_try = False

    def solve(self, tops: Sequence[tuple[str, int]], *, cut_sets: bool = True, skip_zero: bool = False) -> list[Solved]:
        """`tops` are names and roots. With `skip_zero`, a top whose exact value is 0 gets no cut sets."""
        solved = self.prepare(tops)
        listed = [self._lister(self.logic, top) for top in solved] if self._lister else []
        exchanging = bool(substitutions.exchanges(self.logic))
        self._evaluate(solved, self.bdds(self.logic.graph.substitute([top.root for top in solved], self.logic.flags())))
        wanted = [top for top in solved if cut_sets or exchanging or top.probability is None]
        for top, whole in zip(solved, listed, strict=False):
            self._keep(top, whole)
        for top in wanted if skip_zero else ():
            if top.probability == 0:
                top.cut_sets = self.logic.cut_sets(Family.minimal([], [], self.context.budget()))
                top.zero = top.complete = True
        wanted = [top for top in wanted if not top.zero]
        self.find_cut_sets(wanted, [top.probability is not None for top in wanted])
        late = [top for top in wanted if top.probability is None]
        self._evaluate(late, [top.bdd for top in late])
        for top in wanted if exchanging else ():
            assert top.cut_sets is not None
            if (rewritten := substitutions.exchanged(self.logic, top.cut_sets)) is not top.cut_sets:
                top.cut_sets, top.probability, top.bdd = rewritten, None, None
                self.context.warn(
                    "Substitutions that exchange events rewrote the cut sets after they were found, "
                    "so the value is estimated from them."
                )
        return solved

    def prepare(self, tops: Sequence[tuple[str, int]]) -> list[Solved]:
        """Applies the rules, and settles whether each top is a frequency. Refuses one that mixes units."""
        graph = self.logic.graph
        roots = substitutions.with_rules(self.logic, [root for _, root in tops])
        unprompted = graph.substitute(roots, dict.fromkeys(self.logic.initiators, FALSE))
        solved = []
        for (name, _), root, rest in zip(tops, roots, unprompted, strict=True):
            if self._is_frequency or root == rest:
                solved.append(Solved(name, rest, "frequency" if self._is_frequency else "probability", self.scale))
            elif rest == FALSE or self._needs_initiator(name, root, rest):
                self.context.note(
                    "Initiating events exclude each other: the value sums frequency x probability for each."
                )
                solved.append(Solved(name, root, "frequency", self.scale))
            else:
                self.context.warn(f"No cut set of '{name}' holds an initiating event, so they are taken not to occur.")
                solved.append(Solved(name, rest, "probability", self.scale))
        return solved

    def bdds(self, roots: Sequence[int], *, for_value: bool = True) -> list[Bdd | None]:
        """None for a root whose BDD does not fit the budget. Only a BDD gives the value, so that is worth more."""
        missing = [root for root in dict.fromkeys(roots) if root not in self._bdds]
        steps = self._bdd_steps(for_value)
        if missing and self.options.path != "cut-off" and len(self.logic.initiators) <= _MOST_EXCLUSIVE:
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
        exacts = {bdd.exact for bdd in bdds if bdd}
        tables = {exact: exact.diagram.edge_values(self.logic.values(exact.variables)) for exact in exacts}
        for top, bdd in zip(tops, bdds, strict=True):
            if bdd:
                top.probability = float(tables[bdd.exact][bdd.root])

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

    def _needs_initiator(self, name: str, root: int, rest: int) -> bool:
        """True if every cut set holds an initiating event, and False if none does."""
        probe = Solver(self.logic)
        probe.cutoff, probe.max_order, warnings = 0.0, None, list(self.context.warnings)
        if self.cutoff:
            root, rest = without_zeros(self.logic, [root, rest])
        plain, whole = Solved(name, rest, "probability", 1.0), Solved(name, root, "frequency", 1.0)
        probe.find_cut_sets([plain], [True])
        assert plain.cut_sets is not None
        if plain.cut_sets.count:
            probe.find_cut_sets([whole], [True])
        self.context.warnings[:] = warnings
        if whole.cut_sets is None and plain.complete:
            return True
        if whole.cut_sets and whole.complete and not whole.cut_sets.initiating.any():
            return False
        example = "".join(f", such as {{{some(row.events, 20)}}}" for row in plain.cut_sets.ranked(0, 1))
        raise AnalysisError(
            f"'{name}' mixes frequencies and probabilities: some cut sets hold an initiating event, and others hold "
            f"none{example}. Put every path to the top under an initiating event"
        )


def _not_exact() -> AnalysisError:
    return AnalysisError("The exact solution does not fit the bounds on memory and work. Use the cut-off path")
