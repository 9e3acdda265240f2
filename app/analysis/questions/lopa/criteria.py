"""Frequencies against what is tolerated: the gap, the risk matrix and the F-N curve."""

import math

from app.analysis.questions.lopa.result import Consequence, FnPoint, Gap, MatrixCell, RatedHarm
from app.model.bow_tie.risk_matrix import EDGE, FnCriterion, RiskMatrix
from app.model.event_tree import EndState

HIGHEST_SIL = 4


def gap(frequency: float | None, tolerable: float | None) -> Gap:
    """SIL n is required when 10^n < rrf <= 10^(n+1)."""
    if frequency is None or tolerable is None:
        return Gap()
    rrf = min(frequency / tolerable, 1e300)
    clear_of_edge = rrf * (1 - EDGE)
    if clear_of_edge <= 1:
        return Gap(rrf=rrf, required_sil=0)
    sil = math.ceil(math.log10(clear_of_edge)) - 1
    return Gap(rrf=rrf, required_pfd=1 / rrf, required_sil=sil, redesign=sil > HIGHEST_SIL)


def rated_harm(matrix: RiskMatrix, state: EndState, before: float | None, after: float | None) -> list[RatedHarm]:
    def cell(frequency: float | None, judged: int | None, severity: int) -> MatrixCell | None:
        band = judged if frequency is None else matrix.band_of(frequency)
        if band is None:
            return None
        band = min(band, len(matrix.likelihoods))
        rating = matrix.likelihoods[band - 1].ratings[severity - 1]
        return MatrixCell(likelihood=band, rating=rating, judged=frequency is None)

    return [
        RatedHarm(
            category=category.name,
            severity=severity,
            before=cell(before, state.likelihood_before, severity),
            after=cell(after, state.likelihood_after, severity),
        )
        for category in matrix.categories
        if (severity := min(state.harm.get(category.id, 0), len(matrix.severities)))
    ]


def fn_curve(consequences: list[Consequence], criterion: FnCriterion | None) -> list[FnPoint]:
    fatal = [row for row in consequences if row.fatalities]
    if any(row.value is None or row.measure != "frequency" for row in fatal):
        return []  # without one of them, the curve would be too low
    points = []
    for count in sorted({row.fatalities or 0.0 for row in fatal}):
        frequency = math.fsum(row.value or 0.0 for row in fatal if (row.fatalities or 0.0) >= count)
        limit = criterion.constant / count**criterion.slope if criterion else None
        met = None if limit is None else frequency * (1 - EDGE) <= limit
        points.append(FnPoint(fatalities=count, frequency=frequency, limit=limit, met=met))
    return points
