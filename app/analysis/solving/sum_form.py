"""A top that is the sum of exact parts: one for each initiating event, or for each sequence of an end state."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from app.analysis.solving.exact_form import Bdd, ExactForm
from app.engine.bdd.circuit_bdd import CircuitBdd
from app.engine.compiled import Floats


class Part(NamedTuple):
    form: ExactForm | None
    """None for the constant 1."""
    initiator: int | None = None
    """The variable that it is multiplied by, which `form` does not hold."""


class SumForm:
    def __init__(self, parts: Iterable[Part]) -> None:
        self._parts = list(parts)
        initiators = np.array([part.initiator for part in self._parts if part.initiator], np.int32)
        self.variables = np.unique(
            np.concatenate([initiators, *(part.form.variables for part in self._parts if part.form)])
        )
        self.cost = sum(part.form.cost for part in self._parts if part.form)

    def values(self, matrix: Floats) -> Floats:
        total = np.zeros(matrix.shape[1])
        roots_of: dict[CircuitBdd, list[int]] = {}  # the parts that share a BDD take one pass together
        for part in self._parts:
            if isinstance(part.form, Bdd) and part.initiator is None:
                roots_of.setdefault(part.form.shared, []).append(part.form.root)
            else:
                total += self._factor(part, matrix) * self._own_values(part, matrix)
        for shared, roots in roots_of.items():
            rows = np.searchsorted(self.variables, shared.variables)
            total += shared.diagram.many_values(roots, matrix[rows]).sum(axis=0)
        return total

    def conditionals(self, matrix: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """A part that does not hold a variable counts in full, whichever way that variable is."""
        if_true, if_false, slopes = np.zeros(len(matrix)), np.zeros(len(matrix)), np.zeros(matrix.shape)
        for part in self._parts:
            factor, values = self._factor(part, matrix), self._own_values(part, matrix)
            true, false = np.full((2, len(matrix)), (factor * values) @ weights)
            if part.form:
                rows = np.searchsorted(self.variables, part.form.variables)
                true[rows], false[rows], own_slopes = part.form.conditionals(matrix[rows], factor * weights)
                slopes[rows] += factor * own_slopes
            if part.initiator:
                row = np.searchsorted(self.variables, part.initiator)
                true[row], false[row] = values @ weights, 0.0
                slopes[row] += values
            if_true, if_false = if_true + true, if_false + false
        return if_true, if_false, slopes

    def _own_values(self, part: Part, matrix: Floats) -> Floats:
        if part.form is None:
            return np.ones(matrix.shape[1])
        return part.form.values(matrix[np.searchsorted(self.variables, part.form.variables)])

    def _factor(self, part: Part, matrix: Floats) -> Floats:
        if part.initiator is None:
            return np.ones(matrix.shape[1])
        row: Floats = matrix[np.searchsorted(self.variables, part.initiator)]
        return row
