"""What is unfinished in a draft. A model with problems is saved; it is analysed only where it has none."""

from pydantic import BaseModel

from app.model.document import Collection


class Problem(BaseModel):
    collection: Collection
    element: str
    message: str
    blocking: bool = True
