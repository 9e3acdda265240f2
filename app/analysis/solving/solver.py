"""Solves tops: finds each one's value by the best method that fits, and its cut sets if they are wanted.

| Method | File | Used |
| --- | --- | --- |
| BDD | `by_bdd.py` | Where it is quick, and where all the cut sets are wanted |
| Variable elimination | `by_elimination.py` | Where its plan is cheaper than the BDD (see `exact_methods.py`) |
| Sampling | `by_sampling.py` | Where neither fits, and on the path `sample` |
| MCUB of the cut sets | `cutoff_path.py` | On the path `cut-off`, and where substitutions rewrite the cut sets |

Dynamic gates have become variables by now. `by_dynamic.py` takes their cut sets from static logic that bounds them.
"""

from collections.abc import Callable, Sequence
from functools import partial

from app.analysis.context import EXACT_STEPS, EXACT_STEPS_WITH_CUTOFF, FIRST_TRY_STEPS, REQUESTED_STEPS
from app.analysis.families.cut_sets import CutSets
from app.analysis.solving import substitutions
from app.analysis.solving.by_bdd import Bdds
from app.analysis.solving.by_dynamic import solve_dynamic
from app.analysis.solving.by_sampling import sample
from app.analysis.solving.cutoff_path import CutoffPath, within_limits, without_zeros
from app.analysis.solving.exact_form import Bdd, ExactForm, mean_of_each
from app.analysis.solving.exact_methods import ExactMethods
from app.analysis.solving.listing import Listing, not_exact
from app.analysis.solving.measures import scale_of, settle_measures
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic
from app.engine.graph import TRUE
from app.engine.zbdd.family import Family

Folded = dict[Solved, int]
"""Each top's root with the flags as constants, from which its value comes."""


class Solver:
    """What it builds is kept, so later calls are quicker for the roots of earlier ones.

    `scale` is a frequency that all the tops have. `lister` makes cut sets in place of the decision diagrams.
    """

    def __init__(
        self,
        logic: Logic,
        scale: float | None = None,
        lister: Callable[[Logic, Solved], CutSets] | None = None,
        *,
        may_impose: bool = True,
    ) -> None:
        self.logic, self.context, self.options = logic, logic.context, logic.options
        self.cutoff, self.max_order = self.context.cutoff, self.options.max_order
        self._frequency, self.scale = scale, scale_of(logic, scale)
        self._lister, self._may_impose, self._bdds = lister, may_impose, Bdds(logic)
        self._exact = ExactMethods(logic, self._bdds)

    def solve(self, tops: Sequence[tuple[str, int]], *, cut_sets: bool = True, skip_zero: bool = False) -> list[Solved]:
        """`tops` are names and roots. With `skip_zero`, a top whose exact value is 0 gets no cut sets."""
        solve = partial(self._solve_static, skip_zero=skip_zero)
        if self.logic.dynamic and self.logic.dynamic.solved:
            return solve_dynamic(self.logic, tops, solve, self.exact_form, cut_sets=cut_sets)
        return solve(tops, cut_sets)

    def _solve_static(self, tops: Sequence[tuple[str, int]], cut_sets: bool, *, skip_zero: bool) -> list[Solved]:
        logic, solved = self.logic, self.prepare(tops)
        folded = dict(zip(solved, logic.graph.substitute([top.root for top in solved], logic.flags()), strict=True))
        if self._lister and cut_sets:
            for top in solved:
                self._listing().keep(top, self._lister(logic, top))
        forms = self._find_exact_values(folded, cut_sets=cut_sets)
        substituted = {top for top in solved if substitutions.needs_cut_sets(logic, top.root)}
        wanted = {top for top in solved if cut_sets and not (skip_zero and top.is_zero)}
        by_mcub = self.options.path == "cut-off"
        self._list({top: forms[top] for top in solved if by_mcub or top in wanted or top in substituted})
        rewritten = {top for top in solved if top in substituted and self._substitute(top)}
        unknown = {top: root for top, root in folded.items() if top.probability is None and top not in rewritten}
        if by_mcub:
            self._fold_flags_in_mcub({top: root for top, root in unknown.items() if top not in substituted})
        else:
            self._sample(unknown)
        for top in solved:
            if skip_zero and top.is_zero:
                top.cut_sets = logic.cut_sets(Family.minimal([], [], self.context.budget()))
                top.zero = top.complete = True
        return solved

    def prepare(self, tops: Sequence[tuple[str, int]]) -> list[Solved]:
        """Settles whether each top is a frequency. Refuses one that mixes units."""
        unlimited = Listing(self.logic, Bdds(self.logic), scale_of(self.logic, None), 0.0, None)
        return settle_measures(self.logic, tops, self._frequency, lambda top: unlimited.find([top], [True]))

    def exact_form(self, root: int, columns: int | None = None) -> ExactForm | None:
        """The root as a function of its variables, or None if no exact method fits it.

        `columns` is how many values it will be asked for; by default, one for each moment of the basis.
        """
        return self._exact_forms([root], columns)[0]

    def find_cut_sets(self, tops: Sequence[Solved], promising: Sequence[bool]) -> None:
        """Without their values. A BDD is tried first only for the `promising` tops."""
        self._listing().find(tops, promising)

    def _listing(self) -> Listing:
        return Listing(self.logic, self._bdds, self.scale, self.cutoff, self.max_order, may_impose=self._may_impose)

    def _bdd_steps(self) -> int:
        if self.options.path == "exact":
            return REQUESTED_STEPS
        if self.cutoff:
            return EXACT_STEPS_WITH_CUTOFF
        return EXACT_STEPS if self.max_order is None else FIRST_TRY_STEPS // 2

    def _exact_forms(self, roots: list[int], columns: int | None = None) -> list[ExactForm | None]:
        forms = self._exact.forms(roots, self._bdd_steps(), columns or len(self.context.timeline.moments.times))
        if self.options.path == "exact" and not all(forms):
            raise not_exact()
        return forms

    def _find_exact_values(self, folded: Folded, *, cut_sets: bool) -> dict[Solved, ExactForm | None]:
        if self.options.path == "sample":
            return dict.fromkeys(folded)
        roots = list(folded.values())
        if cut_sets and not self.cutoff:
            self._bdds.find(roots, self._bdd_steps())  # only a BDD gives all the cut sets, so it has its full try
        forms = dict(zip(folded, self._exact_forms(roots), strict=True))
        self._evaluate(forms)
        return forms

    def _evaluate(self, forms: dict[Solved, ExactForm | None]) -> None:
        known = {top: form for top, form in forms.items() if form}
        for top, mean in zip(known, mean_of_each(list(known.values()), self.logic.curves), strict=True):
            top.probability, top.find_form = mean, partial(self._form_for_importance, top.root)

    def _form_for_importance(self, root: int) -> ExactForm | None:
        roots = without_zeros(self.logic, [root]) if self.cutoff else [root]
        steps = min(self._bdd_steps(), EXACT_STEPS_WITH_CUTOFF)
        return self._exact.forms(roots, steps, 3 * len(self.context.timeline.moments.times))[0]

    def _list(self, forms: dict[Solved, ExactForm | None]) -> None:
        """A BDD is promising if one gave the value. The cut sets' own BDD can also give a value that was missing."""
        if self.options.path == "sample":
            self.find_cut_sets(list(forms), [not self.cutoff] * len(forms))
            return
        self.find_cut_sets(list(forms), [isinstance(form, Bdd) for form in forms.values()])
        self._evaluate({top: top.bdd for top, form in forms.items() if form is None})

    def _substitute(self, top: Solved) -> bool:
        """Whether the value must be the MCUB of the rewritten cut sets."""
        assert top.cut_sets is not None
        rewritten = substitutions.exchanged(self.logic, top.root, top.cut_sets, complete=top.complete)
        if rewritten is top.cut_sets and top.complete and not self.logic.rules_spoil_value:
            return False
        top.probability = top.bdd = top.find_form = None
        top.cut_sets = within_limits(rewritten, self.logic, top.cutoff, self.max_order)
        top.complete &= top.cut_sets.count == rewritten.count
        return True

    def _sample(self, folded: Folded) -> None:
        roots = [root for root in dict.fromkeys(folded.values()) if root > TRUE]
        found = {root: sample(self.logic, root, sharing=len(roots)) for root in roots}
        for top, root in folded.items():
            top.sampled = found.get(root)
            if top.sampled is None:
                top.probability = float(root == TRUE)

    def _fold_flags_in_mcub(self, folded: Folded) -> None:
        """Cut sets keep events of probability 1, and so count some failures twice. The value should not."""
        plain = without_zeros(self.logic, [top.root for top in folded])
        flagged = {top: root for (top, root), other in zip(folded.items(), plain, strict=True) if root != other}
        if flagged:
            path = CutoffPath(self.logic, list(flagged.values()), self.scale, self.max_order)
            kept = path.solve(max(top.cutoff for top in flagged))
            for top, cut_sets in zip(flagged, kept.families, strict=True):
                top.estimate = cut_sets.mcub
                top.complete &= kept.complete or kept.imposed  # an imposed cut-off has its own warning
            self.context.note(
                "Events of probability 1 are constants in the value, so it can differ from the sets' MCUB."
            )
