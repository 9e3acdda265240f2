"""What comes back from one part of an overview. Importing this loads no kernel."""

from pydantic import BaseModel, Field

from app.analysis.questions.overview.plan import Item, Part
from app.analysis.questions.overview.result import TopValue

MIXED = "Some of its sequences are frequencies and others probabilities, which cannot be added"


class Answer(BaseModel):
    item: Item
    figure: TopValue | None = Field(default=None, description="None for an outcome, which is a sum of its sequences")
    remainders: list[TopValue] = Field(
        default_factory=list, description="Of an outcome: what each sequence that may overlap earlier ones adds to them"
    )


class SolvedPart(BaseModel):
    answers: list[Answer]
    warnings: list[str] = Field(default_factory=list)
    conventions: list[str] = Field(default_factory=list)
    warning_of_instant: str | None = Field(default=None, description="Apart, since one is enough for all the parts")


def unanswered(item: Item, reason: str) -> Answer:
    return Answer(item=item, figure=TopValue(name="", reason=reason.rstrip(".")))


def lost_part(part: Part, reason: str) -> SolvedPart:
    return SolvedPart(answers=[unanswered(item, reason) for piece in part.pieces for item in piece.items])
