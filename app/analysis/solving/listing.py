"""Finds tops' minimal cut sets: from a BDD where that promises to be quick, or else under the cut-off."""

from collections.abc import Sequence

from app.analysis.context import EXACT_STEPS, EXACT_STEPS_WITH_CUTOFF, FIRST_TRY_STEPS, REQUESTED_STEPS
from app.analysis.families.cut_sets import CutSets
from app.analysis.solving.by_bdd import Bdds
from app.analysis.solving.cutoff_path import CutoffPath, Kept, within_limits, without_zeros
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic
from app.engine.bdd.circuit_bdd import CircuitBdd
from app.engine.budget import TooLargeError
from app.errors import AnalysisError


class Listing:
    """Unless it `may_impose` a cut-off of its own, work that does not fit is an error."""

    def __init__(
        self, logic: Logic, bdds: Bdds, scale: float, cutoff: float, max_order: int | None, *, may_impose: bool = True
    ) -> None:
        self._logic, self._bdds, self._scale, self._cutoff, self._max_order = logic, bdds, scale, cutoff, max_order
        self._must_be_exact = logic.options.path == "exact"
        self._may_impose = may_impose and not self._must_be_exact

    def find(self, tops: Sequence[Solved], promising: Sequence[bool]) -> None:
        """A BDD is tried first only for the `promising` tops."""
        steps = EXACT_STEPS_WITH_CUTOFF if self._cutoff else FIRST_TRY_STEPS // 2
        hopeful = [top for top, hope in zip(tops, promising, strict=True) if hope]
        self._from_bdds(hopeful, REQUESTED_STEPS if self._must_be_exact else steps)
        left = [top for top in tops if top.cut_sets is None]
        if left and self._cutoff and self._logic.options.path != "cut-off":
            try:
                self._keep_truncated(left, self._path(left).at(self._cutoff, FIRST_TRY_STEPS))
            except TooLargeError:  # nested negations can make truncation the slower way
                self._from_bdds(left, FIRST_TRY_STEPS)
        if left := [top for top in left if top.cut_sets is None]:
            self._keep_truncated(left, self._path(left).solve(self._cutoff, may_impose=self._may_impose))

    def keep(self, top: Solved, whole: CutSets) -> None:
        """Gives the top those of all its cut sets that are within the limits."""
        count, kept = whole.count, within_limits(whole, self._logic, self._cutoff, self._max_order)
        top.cut_sets, top.cutoff, top.complete = kept, self._cutoff, top.complete and kept.count == count

    def _from_bdds(self, tops: list[Solved], steps: int) -> None:
        roots = [top.root for top in tops]
        roots = without_zeros(self._logic, roots) if self._cutoff else roots
        groups: dict[CircuitBdd, list[Solved]] = {}
        for top, root, bdd in zip(tops, roots, self._bdds.find(roots, steps), strict=True):
            top.bdd = bdd
            if bdd and top.cut_sets is None:
                top.complete = root == top.root
                groups.setdefault(bdd.shared, []).append(top)
        for shared, group in groups.items():
            self._minimise(shared, group)

    def _minimise(self, shared: CircuitBdd, tops: list[Solved]) -> None:
        context = self._logic.context
        context.progress(0.4, "Finding the minimal cut sets")
        budget = context.budget(REQUESTED_STEPS if self._must_be_exact else 2 * EXACT_STEPS)
        try:
            families = shared.minimal_solutions([top.bdd.root for top in tops if top.bdd], budget)
            for top, family in zip(tops, families, strict=True):
                self.keep(top, self._logic.cut_sets(family, self._scale))
        except TooLargeError:
            if self._must_be_exact and not self._cutoff:
                raise not_exact() from None

    def _path(self, tops: list[Solved]) -> CutoffPath:
        return CutoffPath(self._logic, [top.root for top in tops], self._scale, self._max_order)

    def _keep_truncated(self, tops: list[Solved], kept: Kept) -> None:
        for top, cut_sets in zip(tops, kept.families, strict=True):
            top.cut_sets, top.by_truncation = cut_sets, True
            top.cutoff, top.imposed, top.complete = kept.cutoff, kept.imposed, kept.complete


def not_exact() -> AnalysisError:
    return AnalysisError(
        "The exact solution does not fit the bounds on memory and work. Use the cut-off path, or the automatic one, "
        "which samples"
    )
