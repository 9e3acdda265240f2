"""What comes back from one part of an overview. Importing this loads no kernel."""

from pydantic import BaseModel, Field

from app.analysis.questions.overview.plan import Item, Part
from app.analysis.questions.overview.result import TopValue


class Answer(BaseModel):
    item: Item
    figure: TopValue | None = Field(description="None for an outcome that is the sum of its sequences")


class SolvedPart(BaseModel):
    answers: list[Answer]
    warnings: list[str] = Field(default_factory=list)
    conventions: list[str] = Field(default_factory=list)
    warning_of_instant: str | None = Field(default=None, description="Apart, since one is enough for all the parts")


def unanswered(item: Item, reason: str) -> Answer:
    return Answer(item=item, figure=TopValue(name="", reason=reason.rstrip(".")))


def lost_part(part: Part, reason: str) -> SolvedPart:
    return SolvedPart(answers=[unanswered(item, reason) for piece in part.pieces for item in piece.items])
