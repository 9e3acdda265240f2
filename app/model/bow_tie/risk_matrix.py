"""A team's criteria of risk: its matrix, and the line that an F-N curve must stay under."""

from bisect import bisect_left
from itertools import pairwise
from typing import Literal

from pydantic import Field

from app.errors import InvalidInputError
from app.model.base import Element, Id, Name, Part

Rating = Literal["acceptable", "tolerable", "intolerable"]

EDGE = 1e-9
"""A figure this close to the edge of a band, relatively, is on it."""


class HarmCategory(Part):
    id: Id
    name: Name


class Likelihood(Part):
    name: Name
    up_to: float | None = Field(default=None, gt=0, description="Per year. The last band has no limit")
    ratings: list[Rating] = Field(description="One for each severity")


class FnCriterion(Part):
    """The frequency of N or more fatalities must not exceed constant / N ^ slope."""

    constant: float = Field(gt=0, description="Per year")
    slope: float = Field(ge=0, le=10)


class RiskMatrix(Element):
    categories: list[HarmCategory] = Field(min_length=1, max_length=20)
    severities: list[Name] = Field(min_length=1, max_length=20, description="The mildest first")
    likelihoods: list[Likelihood] = Field(min_length=1, max_length=20, description="The rarest first")
    criterion: FnCriterion | None = None

    def band_of(self, frequency: float) -> int:
        """Counted from 1. A frequency on a limit is in the band that ends there."""
        limits = [band.up_to or 0.0 for band in self.likelihoods[:-1]]
        return 1 + bisect_left(limits, frequency * (1 - EDGE))


def check_matrix(matrix: RiskMatrix) -> None:
    limits = [band.up_to or 0.0 for band in matrix.likelihoods[:-1]]
    if any(low >= high for low, high in pairwise([0.0, *limits])):
        raise InvalidInputError("each likelihood but the last needs a limit, higher than the one before")
    for band in matrix.likelihoods:
        if len(band.ratings) != len(matrix.severities):
            raise InvalidInputError(f"the likelihood '{band.name}' needs one rating for each severity")
