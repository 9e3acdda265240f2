from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.options import Kind, Options
from app.analysis.results import Result
from app.library.schemas import Document, RevisionNumber
from app.model.base import Name, Part
from app.web.errors import ErrorDetail, Person

Status = Literal["queued", "running", "done", "failed", "cancelled"]


class AnalysisRequest(Options):
    revision: RevisionNumber | None = Field(default=None, description="Default: the latest")
    document: Document | None = Field(default=None, description="Analyse this, which need not be saved. For editors")


class AnalysisSummary(BaseModel):
    id: str
    model: str
    revision: int
    unsaved: bool = Field(description="It ran on a posted document that differs from the revision")
    current: bool = Field(description="All that it depends on is the same in the latest revision; wording may differ")
    kind: Kind
    options: Options
    status: Status
    progress: float = Field(description="From 0 to 1")
    stage: str
    author: Person
    created_at: datetime
    finished_at: datetime | None
    top: str | None
    value: float | None
    error: ErrorDetail | None


class Analysis(AnalysisSummary):
    result: Result | None


class CurrentAnalyses(BaseModel):
    revision: int
    analyses: list[str] = Field(description="The ids of those that hold for this revision")


class ExplanationQuery(Part):
    event: list[Name] = Field(default_factory=list, description="The cut set's events, as the result names them")
    sequence: Name | None = Field(default=None, description="For a sequences analysis: whose cut set it is")
    end_state: Name | None = None
