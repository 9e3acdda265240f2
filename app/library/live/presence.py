"""Who is looking at what. It is kept in the database, so that every web process sees it."""

from collections import defaultdict
from collections.abc import Collection
from datetime import timedelta
from typing import NamedTuple

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.tables import User
from app.database import now, upsert
from app.library.schemas import Presence
from app.library.tables import PresenceRow

Tab = tuple[str, str, str]  # model, user, client


class Visitor(NamedTuple):
    """The API's `PresentPerson`, in a form that is cheap to make and compare by the hundred."""

    username: str
    name: str
    client: str
    page: str
    selection: list[str]


People = dict[Tab, Visitor]

RENEWED_EVERY = timedelta(seconds=5)
_LIFE = 3 * RENEWED_EVERY  # how long the tabs of a killed web process linger
_SELECTION_SHOWN = 100
_TAB = sa.tuple_(PresenceRow.model_id, PresenceRow.user_id, PresenceRow.client)


def record(db: Session, tab: Tab, place: Presence | Visitor | None) -> None:
    """With no place, one that the tab has reported meanwhile is left as it is."""
    values = {"page": place.page, "selection": place.selection[:_SELECTION_SHOWN]} if place else {}
    upsert(
        db, PresenceRow, dict(zip(("model_id", "user_id", "client"), tab, strict=True)), {**values, "seen_at": now()}
    )


def renew(db: Session, tabs: Collection[Tab]) -> None:
    db.execute(sa.update(PresenceRow).where(_TAB.in_(tabs)).values(seen_at=now()))
    db.execute(sa.delete(PresenceRow).where(PresenceRow.seen_at < now() - _LIFE))


def leave(db: Session, tabs: Collection[Tab]) -> None:
    db.execute(sa.delete(PresenceRow).where(_TAB.in_(tabs)))


def people_present(db: Session, model_ids: Collection[str]) -> defaultdict[str, People]:
    row = PresenceRow
    query = sa.select(row.model_id, row.user_id, row.client, row.page, row.selection, User.username, User.name).join(
        User
    )
    query = query.where(row.model_id.in_(model_ids), row.seen_at >= now() - _LIFE).order_by(User.username, row.client)
    found: defaultdict[str, People] = defaultdict(dict)
    for model_id, user_id, client, page, selection, username, name in db.execute(query):
        found[model_id][model_id, user_id, client] = Visitor(username, name, client, page, selection)
    return found
