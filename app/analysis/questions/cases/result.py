"""What the analysis of cases returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Report
from app.analysis.questions.overview.result import Judged


class CaseValue(Judged):
    """The name is the case's, and is empty for the base."""

    ratio: float | None = Field(default=None, description="Over the base, if that is above 0 and of the same measure")


class CaseRow(BaseModel):
    kind: Literal["end-state", "top", "sequence"] = Field(description="A sequence is listed if it has no end state")
    name: str
    base: CaseValue
    cases: list[CaseValue]


class CasesResult(Report):
    kind: Literal["cases"] = "cases"
    cases: list[str]
    rows: list[CaseRow]
