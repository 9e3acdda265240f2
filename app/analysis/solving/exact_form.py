"""A top as a function of its variables' values. Every figure that follows from the value is computed through this."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from app.analysis.time.curves import Curves
from app.engine.bdd.circuit_bdd import CircuitBdd
from app.engine.compiled import Floats, Ints
from app.engine.zbdd.family import Family


class ExactForm(Protocol):
    """A matrix has a row for each of `variables`, and a column for each moment or sample."""

    @property
    def variables(self) -> Ints:
        """The literal of each row, or 0 for a row that is not read."""

    @property
    def cost(self) -> int:
        """Roughly the multiplications that one column takes."""

    def values(self, matrix: Floats) -> Floats:
        """By column."""

    def conditionals(self, matrix: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """By row, the value with that variable at 1 and with it at 0, as weighted sums over the columns.

        Then a matrix of the differences between the two, which are the Birnbaum measures.
        """


class Bdd(NamedTuple):
    shared: CircuitBdd
    root: int

    @property
    def variables(self) -> Ints:
        return self.shared.variables

    @property
    def cost(self) -> int:
        return 4 * len(self.shared.diagram.level)

    def values(self, matrix: Floats) -> Floats:
        values: Floats = self.shared.diagram.many_values([self.root], matrix)[0]
        return values

    def conditionals(self, matrix: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        return self.shared.diagram.conditionals(self.root, matrix, weights)


class RareEventSum(NamedTuple):
    """Not exact, but of the same form: it stands in where a top has only its cut sets."""

    family: Family

    @property
    def variables(self) -> Ints:
        return self.family.variables

    @property
    def cost(self) -> int:
        return 4 * len(self.family.level)

    def values(self, matrix: Floats) -> Floats:
        values: Floats = self.family.diagram.many_values([self.family.root], matrix)[0]
        return values

    def conditionals(self, matrix: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        return self.family.diagram.conditionals(self.family.root, matrix, weights)


class Conditionals(NamedTuple):
    """By row, each a mean over the moments."""

    if_true: Floats
    if_false: Floats
    birnbaum: Floats
    weighted: Floats
    """The mean of the Birnbaum measure times the row's own factor."""


def values_over(form: ExactForm, curves: Curves, progress: Callable[[float], None] = lambda _: None) -> Floats:
    """By moment."""
    parts = []
    for block in curves.blocks():
        progress(block.start / len(curves.weights))
        parts.append(form.values(curves.matrix(block)))
    return np.concatenate(parts)


def mean_value(form: ExactForm, curves: Curves) -> float:
    return float(values_over(form, curves) @ curves.weights)


def mean_values(shared: CircuitBdd, roots: Sequence[int], curves: Curves) -> Floats:
    """Of many roots of one BDD, in one pass."""
    means = np.zeros(len(roots))
    for block in curves.blocks():
        means += shared.diagram.many_values(roots, curves.matrix(block)) @ curves.weights[block]
    return means


def mean_of_each(forms: Sequence[ExactForm], curves_of: Callable[[Ints], Curves]) -> list[float]:
    """Those that are roots of one BDD take one pass together."""
    groups: dict[CircuitBdd, list[Bdd]] = {}
    for form in forms:
        if isinstance(form, Bdd):
            groups.setdefault(form.shared, []).append(form)
    means: dict[ExactForm, float] = {}
    for shared, group in groups.items():
        found = mean_values(shared, [form.root for form in group], curves_of(shared.variables))
        means |= dict(zip(group, found.tolist(), strict=True))
    for form in forms:
        if form not in means:
            means[form] = mean_value(form, curves_of(form.variables))
    return [means[form] for form in forms]


def mean_conditionals(form: ExactForm, curves: Curves, factors: Curves) -> Conditionals:
    """`factors` has the same rows as `curves`, and the same moments if both vary."""
    sums = np.zeros((4, len(curves.means)))
    for block in curves.blocks():
        weights = curves.weights[block]
        if_true, if_false, slopes = form.conditionals(curves.matrix(block), weights)
        weighted = slopes * (factors.matrix(block) if curves.vary else factors.means[:, None])
        sums += if_true, if_false, slopes @ weights, weighted @ weights
    return Conditionals(*sums)
