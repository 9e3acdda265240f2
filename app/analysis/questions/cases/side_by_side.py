"""Sets the overviews of the base and of each case side by side. Importing this loads no kernel."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Literal

from app.analysis.questions.cases.result import CaseRow, CasesResult, CaseValue
from app.analysis.questions.overview.answers import SolvedPart
from app.analysis.questions.overview.gather import gather
from app.analysis.questions.overview.plan import Plan
from app.analysis.questions.overview.result import Figure, OverviewResult


def side_by_side(plans: Sequence[Plan], parts: Sequence[SolvedPart]) -> CasesResult:
    """The base comes first. A case changes no structure, so all have the same rows."""
    remaining = iter(parts)
    base, *cases = (gather(plan, list(islice(remaining, len(plan.parts)))) for plan in plans)
    names = [case.case or "" for case in cases]
    rows = []
    for (kind, name, figure), *others in zip(_rows(base), *map(_rows, cases), strict=True):
        values = [_against(figure, other, case) for case, (_, _, other) in zip(names, others, strict=True)]
        rows.append(CaseRow(kind=kind, name=name, base=CaseValue(**dict(figure) | {"name": ""}), cases=values))
    result = CasesResult(**dict(base) | {"kind": "cases"}, cases=names, rows=rows)
    result.warnings = [*base.warnings, *(warning for case in cases for warning in _own_warnings(case, base))]
    result.conventions = list(dict.fromkeys(note for each in (base, *cases) for note in each.conventions))
    return result


def _rows(overview: OverviewResult) -> Iterator[tuple[Literal["end-state", "top", "sequence"], str, Figure]]:
    yield from (("end-state", row.name, row) for row in overview.end_states)
    yield from (("top", row.name, row) for row in overview.tops)
    several = len(overview.event_trees) > 1
    for row in overview.sequences:
        if row.end_state is None:
            yield "sequence", f"{row.event_tree}: {row.name}" if several else row.name, row


def _against(base: Figure, figure: Figure, case: str) -> CaseValue:
    value = CaseValue(**dict(figure) | {"name": case})
    if value.value == 0 and base.measure:  # nothing is left in it to show whether it would be a frequency
        value.measure = base.measure
    if base.value and value.value is not None and value.measure == base.measure:
        value.ratio = ratio if math.isfinite(ratio := value.value / base.value) else None
    return value


def _own_warnings(case: OverviewResult, base: OverviewResult) -> Iterator[str]:
    if case.period and case.period != base.period:
        yield f"Under '{case.case}', values are averaged over {case.period:,g} hours, since its tests differ."
    yield from (f"Under '{case.case}': {warning}" for warning in case.warnings if warning not in base.warnings)
