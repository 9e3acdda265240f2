"""The values of some variables at each moment of a timeline."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.compiled import Floats, Ints
from app.model.values.operations import Number

_BLOCK_VALUES = 1 << 17  # a megabyte, which stays in the processor's cache


@dataclass(frozen=True, eq=False)
class Curves:
    """A row for each variable and a column for each moment. A row that does not vary is held as one number."""

    means: Floats
    curve_of: Ints
    """By row: its curve among `varying`, or -1. Events with the same failure data can share one."""
    varying: Floats
    weights: Floats
    """By moment. They sum to 1."""

    @classmethod
    def constant(cls, values: Floats) -> Curves:
        return cls(values, np.full(len(values), -1, np.int32), np.zeros((0, 1)), np.ones(1))

    @classmethod
    def of(cls, rows: Sequence[Number], weights: Floats) -> Curves:
        """Each row is a number, or an array with a value for each of the `weights`."""
        arrays = {id(row): row for row in rows if isinstance(row, np.ndarray)}
        if not arrays:
            return cls.constant(np.array(rows, float))
        numbers = {key: number for number, key in enumerate(arrays)}
        curve_of, varying = np.array([numbers.get(id(row), -1) for row in rows], np.int32), np.stack([*arrays.values()])
        constants = np.array([0.0 if id(row) in arrays else row for row in rows], float)
        return cls(np.where(curve_of < 0, constants, (varying @ weights)[curve_of]), curve_of, varying, weights)

    @property
    def vary(self) -> bool:
        return len(self.varying) > 0

    @property
    def peaks(self) -> Floats:
        if not self.vary:
            return self.means
        return np.where(self.curve_of < 0, self.means, self.varying.max(axis=1)[self.curve_of])

    def matrix(self, moments: slice = slice(None)) -> Floats:
        """Written out. If no row varies there is one column, whatever `moments` is."""
        if not self.vary:
            return self.means[:, None]
        matrix: Floats = self.varying[:, moments][self.curve_of]
        matrix[self.curve_of < 0] = self.means[self.curve_of < 0, None]
        return matrix

    def blocks(self) -> Iterator[slice]:
        """The moments, few enough at a time that `matrix` stays small."""
        width = max(32, _BLOCK_VALUES // max(1, len(self.means)))
        return (slice(start, start + width) for start in range(0, len(self.weights), width))

    def take(self, rows: Ints) -> Curves:
        if (self.curve_of[rows] < 0).all():
            return Curves.constant(self.means[rows])
        used, curve_of = np.unique(np.append(self.curve_of[rows], -1), return_inverse=True)
        return Curves(self.means[rows], (curve_of[:-1] - 1).astype(np.int32), self.varying[used[1:]], self.weights)

    def mean_of_product(self, rows: Sequence[int]) -> float:
        product = np.ones(len(self.weights))
        for row in rows:
            product *= self.means[row] if self.curve_of[row] < 0 else self.varying[self.curve_of[row]]
        return float(product @ self.weights)
