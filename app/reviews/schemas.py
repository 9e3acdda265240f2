from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field, StringConstraints

from app.accounts.schemas import Label
from app.library.schemas import RevisionNumber
from app.model.base import Part, Text
from app.web.errors import Person

ReviewStatus = Literal["open", "approved", "changes-requested", "withdrawn"]
Choice = Literal["approve", "request-changes"]
Remark = Annotated[Text, StringConstraints(strip_whitespace=True)]


class ReviewRequest(Part):
    revision: RevisionNumber | None = Field(default=None, description="Default: the latest")
    reviewers: list[Label] = Field(
        min_length=1, max_length=20, description="Usernames of members. The last signs the report as its approver"
    )
    name: Label = Field(default="", description="Also names the revision as a version")
    message: Remark = ""


class NewDecision(Part):
    decision: Choice
    comment: Remark | None = None


class Decision(BaseModel):
    author: Person
    decision: Choice
    comment: str
    created_at: datetime


class Review(BaseModel):
    id: str
    status: ReviewStatus
    revision: int
    version: str | None = Field(description="The revision's name")
    baseline: int | None = Field(description="The last approved revision before it")
    fingerprint: str = Field(description="The SHA-256 of the review's document, in hexadecimal")
    author: Person
    message: str
    created_at: datetime
    closed_at: datetime | None
    reviewers: list[Person]
    decisions: list[Decision]
    results: list[str] = Field(description="Ids of the analyses under review. The first approval fixes them")


class Signature(Person):
    signed_at: datetime


class Approval(BaseModel):
    review: str
    revision: int
    version: str
    fingerprint: str
    approved_at: datetime
    prepared: Signature
    checked: list[Signature]
    approved: Signature
    results: list[str]


class Standing(BaseModel):
    approval: Approval | None = Field(description="That of the revision, or else of the last approved one before it")
