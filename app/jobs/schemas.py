from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.options import Kind, Options
from app.analysis.results import Result
from app.library.schemas import Document, RevisionNumber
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
