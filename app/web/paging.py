"""Every list is paged in the same way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Generic, TypeVar

import sqlalchemy as sa
from fastapi import Depends, Query
from pydantic import BaseModel
from sqlalchemy.orm import Session

T = TypeVar("T")


class Page(BaseModel, Generic[T]):
    items: list[T]
    total: int
    offset: int
    limit: int


@dataclass(frozen=True)
class Window:
    offset: int
    limit: int

    def read(self, db: Session, query: sa.Select[*tuple[Any, ...]], convert: Callable[..., T]) -> Page[T]:
        """One page of an ordered query. `convert` is given each row's columns."""
        total = db.scalar(sa.select(sa.func.count()).select_from(query.order_by(None).subquery())) or 0
        items = [convert(*row) for row in db.execute(query.offset(self.offset).limit(self.limit))]
        return Page(items=items, total=total, offset=self.offset, limit=self.limit)

    def cut(self, items: Sequence[T]) -> Page[T]:
        shown = list(items[self.offset : self.offset + self.limit])
        return Page(items=shown, total=len(items), offset=self.offset, limit=self.limit)


async def _window(
    offset: Annotated[int, Query(ge=0, le=2**31 - 1)] = 0, limit: Annotated[int, Query(ge=0, le=1000)] = 100
) -> Window:
    return Window(offset, limit)


Paging = Annotated[Window, Depends(_window)]
