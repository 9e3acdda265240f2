"""A top's failure frequency: the sum, over its events, of how often each fails x the probability that this brings
the top about. Without negations that probability is the Birnbaum measure. With them, the onset is solved.
"""

from collections.abc import Sequence

import numpy as np

from app.analysis.solving.exact_form import Bdd, ExactForm, mean_conditionals, mean_values
from app.analysis.time.curves import Curves
from app.analysis.translation.logic import Logic
from app.analysis.translation.onset import negated_variables, onset
from app.analysis.translation.sweep import Sweep
from app.engine.bdd.race import build_bdd
from app.engine.budget import Budget, TooLargeError
from app.engine.circuit import Circuit
from app.engine.compiled import Floats
from app.model.values.operations import Number

MOST_NEGATED = 500  # a BDD spends nodes on every pair of them


class Onsets:
    """The part of some roots' failure frequencies that comes of events which are under a negation."""

    def __init__(self, logic: Logic, roots: Sequence[int], budget: Budget) -> None:
        graph, self._variables = logic.graph, logic.variables
        joint = logic.joint_outputs  # they have no onset, since the variables that express them are no failures
        self.events = {
            x for x in negated_variables(graph, roots, joint) if x in joint or logic.variables[x].has_frequency
        }
        self.forms: list[Bdd | None] = [None] * len(roots)
        """None for a root whose onset does not fit the budget, and for all if there are no such events."""
        self._event_of: dict[int, int] = {}
        if not 0 < len(self.events) <= MOST_NEGATED or self.events & joint:
            return
        failing_now = {x: graph.variable() for x in sorted(self.events)}
        self._event_of = {now: x for x, now in failing_now.items()}
        onsets = [
            onset(graph, root, root, {x: failing_now[x] for x in graph.variables_under([root]) if x in failing_now})
            for root in roots
        ]
        bdd = build_bdd(Circuit(graph, onsets, self._event_of.keys()), budget)
        self.forms = [None if edge is None else Bdd(bdd, edge) for edge in bdd.roots]

    def curves(self, form: Bdd, sweep: Sweep) -> Curves:
        def row(literal: int) -> Number:
            if literal in self._event_of:
                return sweep.frequency(self._variables[self._event_of[literal]])
            return sweep.value(self._variables[literal]) if literal else 0.0

        return sweep.curves(map(row, form.variables.tolist()))

    def means(self, sweep: Sweep) -> Floats:
        """For each root; NaN where its onset does not fit."""
        means = np.full(len(self.forms), np.nan)
        if fitted := {place: form for place, form in enumerate(self.forms) if form}:
            any_form = next(iter(fitted.values()))  # they share one BDD
            roots = [form.root for form in fitted.values()]
            means[list(fitted)] = mean_values(any_form.shared, roots, self.curves(any_form, sweep))
        return means

    def terms(self, form: Bdd, sweep: Sweep) -> dict[int, float]:
        curves = self.curves(form, sweep)
        terms = zip(form.variables.tolist(), mean_conditionals(form, curves, curves).weighted.tolist(), strict=True)
        return {self._event_of[x]: term for x, term in terms if x in self._event_of}


def frequency_curves(logic: Logic, literals: Sequence[int], sweep: Sweep, left_out: set[int]) -> Curves:
    return sweep.curves(sweep.frequency(logic.variables[x]) if x and x not in left_out else 0.0 for x in literals)


def frequency_terms(logic: Logic, form: ExactForm, sweep: Sweep, onsets: Onsets | None) -> dict[int, float]:
    """Each event's part of the mean frequency per hour. `onsets` is for this one root, or None for cut sets."""
    literals, negated = form.variables.tolist(), onsets.events if onsets else set()
    curves = logic.curves(form.variables, sweep)
    weighted = mean_conditionals(form, curves, frequency_curves(logic, literals, sweep, negated)).weighted
    terms = {x: term for x, term in zip(literals, weighted.tolist(), strict=True) if x}
    terms |= {x: 0.0 for x, term in terms.items() if term < 0 and logic.is_event(x)}  # by rounding
    if onsets and negated:
        (own,) = onsets.forms
        if own is None:
            raise TooLargeError
        terms |= onsets.terms(own, sweep)
    return terms
