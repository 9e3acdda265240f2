from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field, StringConstraints, WrapValidator

from app.accounts.schemas import Label, RequiredLabel, Stored
from app.analysis.live.queries import LiveValues
from app.model.base import ID_PATTERN, Id, Name, Part, Text
from app.model.document import Model
from app.model.editing.edits import Change
from app.model.failure import ComponentType
from app.web.errors import Person

MAX_REVISION = 2**31 - 1

MemberRole = Literal["viewer", "editor", "owner"]
TaskKind = Literal["review", "changes-requested", "approved", "mention"]
Role = Literal["guest", "viewer", "editor", "owner"]
RevisionNumber = Annotated[int, Field(ge=0, le=MAX_REVISION)]
ClientId = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_.:-]{1,100}$")]
# Two event trees may give their barriers and sequences the same ids.
Subject = Annotated[
    str,
    StringConstraints(pattern=f"^{ID_PATTERN}(/{ID_PATTERN})?$"),
    Field(description="An element's id. For a barrier or sequence, its event tree's id, a slash and its own"),
]
# Described as a Model, but read by `parse_model`, whose messages name the element.
Document = Annotated[Model, WrapValidator(lambda data, _validate: data)]


class Created(BaseModel):
    id: str
    revision: int


class ImportReport(Created):
    name: str
    format: str
    counts: dict[str, int] = Field(description="Elements read, by collection")
    cutoff: float | None = Field(description="The default cut-off, if the file sets one")
    warnings: list[str]


class ModelSummary(Created):
    name: str
    description: str
    role: Role
    gates: int
    events: int
    event_trees: int
    member_count: int
    updated_at: datetime
    updated_by: Person
    trashed: bool


class StoredModel(Created):
    role: Role
    updated_at: datetime
    updated_by: Person
    document: Model


class Replacement(Part):
    revision: RevisionNumber = Field(description="The revision that was edited")
    document: Document


class Renaming(Part):
    name: Annotated[Name, StringConstraints(strip_whitespace=True, min_length=1)]


class Duplication(Part):
    name: Name | None = None


class Edit(Part):
    id: ClientId = Field(description="Made at random by the client. An edit that is sent twice is applied once")
    revision: RevisionNumber = Field(description="The last revision that the client has seen")
    client: ClientId | None = Field(default=None, description="Tells one browser tab or script from another")
    label: Name = ""
    changes: list[Change]


class Revision(BaseModel):
    revision: int
    edit: str | None
    client: str | None
    author: Person
    created_at: datetime
    label: str
    changes: list[Change] = Field(description="As they were applied, after merging")


class RevisionSummary(BaseModel):
    revision: int
    author: Person
    created_at: datetime
    label: str
    summary: str
    version: str | None = Field(description="Its name, if it has been given one")
    approved: bool = Field(description="A review approved it, so its name is fixed")


class RevisionDocument(RevisionSummary):
    document: Model


class VersionName(Part):
    name: RequiredLabel


class Diff(BaseModel):
    before: int
    after: int
    changes: list[Change]


class Proposal(BaseModel):
    revision: int = Field(description="The revision that the changes are to; with `apply`, the one that they made")
    changes: list[Change]
    warnings: list[str]


class LiveAnswer(LiveValues):
    revision: int
    warming: bool = Field(default=False, description="The kernels are still loading, so there are no values yet")
    failure: str | None = Field(default=None, description="Why the engine did not load, and there are no values")


class Member(Person):
    role: MemberRole
    disabled: bool = Field(description="Their account is disabled")


class Grant(Part):
    role: MemberRole


class HandOver(Part):
    to: Label = Field(description="The username of the new owner")


class Stranded(BaseModel):
    models: int = Field(description="How many of the user's models have, or had, only disabled owners")


class Link(BaseModel):
    url: str | None


class Reply(Stored):
    id: str
    text: str
    author: Person
    created_at: datetime


class Thread(Reply):
    element: str | None
    resolved: bool
    replies: list[Reply]


class NewReply(Part):
    text: Annotated[Text, StringConstraints(strip_whitespace=True, min_length=1)]


class NewThread(NewReply):
    element: Subject | None = Field(default=None, description="Left out, the comment is on the whole model")


class Resolution(Part):
    resolved: bool


class Task(BaseModel):
    id: str
    kind: TaskKind
    model: str
    model_name: str
    review: str | None = Field(description="The id of the review that it is about")
    thread: str | None = Field(description="The id of the thread of comments that it is about")
    text: str
    author: Person
    created_at: datetime


class OfferedType(BaseModel):
    id: str
    component_type: ComponentType = Field(description="Ready to be put in another model")


class TypeUpdate(BaseModel):
    id: str = Field(description="Of the type in this model")
    current: ComponentType
    offered: ComponentType | None = Field(description="As its library now has it")
    reason: str | None = Field(description="Why there is nothing to offer")


class Taking(Part):
    library: Label = Field(description="The id of the model to take from")
    types: list[Id] | None = Field(default=None, description="Their ids there. Default: all")


class Presence(Part):
    client: ClientId
    page: Label = ""
    selection: list[Subject] = Field(default_factory=list)


class PresentPerson(Person):
    client: str
    page: str
    selection: list[str]


class News(BaseModel):
    revision: int
    role: Role
    edits: list[Revision] | None = Field(description="Those after `since`. Null if too many: fetch the model")
    people: list[PresentPerson]
    changes: dict[str, int] = Field(description="To comments, analyses and reviews. If one moves, fetch that list")
