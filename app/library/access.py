"""Rights on a model. Every route under /models and /analyses passes through `authorise`."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, cast, get_args

import sqlalchemy as sa
from fastapi import Depends
from sqlalchemy.orm import Session

from app.accounts.callers import Caller, SentSecrets, identify
from app.accounts.tables import User
from app.database import Db
from app.library.schemas import Role
from app.library.tables import Membership, ModelRow
from app.web.errors import ForbiddenError, NotFoundError

ROLES: tuple[Role, ...] = get_args(Role)
NOT_SHARED = "There is no such model, or it is not shared with you."
_MODEL_AND_ROLE = (
    sa.select(ModelRow, Membership.role)
    .outerjoin(Membership, (Membership.model_id == ModelRow.id) & (Membership.user_id == sa.bindparam("user")))
    .where(ModelRow.id == sa.bindparam("model"))
)


@dataclass(frozen=True)
class Access:
    model: ModelRow
    role: Role
    user: User | None

    @property
    def author(self) -> User:
        assert self.user is not None, "every role but guest has a user"
        return self.user

    def allows(self, needed: Role) -> bool:
        return ROLES.index(self.role) >= ROLES.index(needed)

    def require(self, needed: Role) -> None:
        if not self.allows(needed):
            raise ForbiddenError(f"This needs the role of {needed} on the model, and yours is {self.role}.")


def authorise(db: Session, caller: Caller, model_id: str, needed: Role, *, trashed: bool = False) -> Access:
    """A model that is not shared looks the same as one that does not exist. Only owners see into the trash."""
    asked = {"model": model_id, "user": caller.user.id if caller.user else ""}
    row, role = db.execute(_MODEL_AND_ROLE, asked).one_or_none() or (None, None)
    if row and role is None and _opens(row, caller.sent.links.get(model_id, "")):
        role = "guest"
    if row is None or role is None or (row.trashed and not (trashed and role == "owner")):
        caller.require_user()
        raise NotFoundError("This model is in the trash." if role == "owner" else NOT_SHARED)
    access = Access(row, cast(Role, role), caller.user)
    access.require(needed)
    return access


def _opens(row: ModelRow, key: str) -> bool:
    return row.link_key is not None and secrets.compare_digest(row.link_key.encode(), key.encode(errors="replace"))


def _needing(role: Role, *, trashed: bool = False) -> Callable[..., Access]:
    def check(db: Db, sent: SentSecrets, model_id: str) -> Access:
        return authorise(db, identify(db, sent), model_id, role, trashed=trashed)

    return check


AsGuest = Annotated[Access, Depends(_needing("guest"))]
AsViewer = Annotated[Access, Depends(_needing("viewer"))]
AsEditor = Annotated[Access, Depends(_needing("editor"))]
AsOwner = Annotated[Access, Depends(_needing("owner"))]
AsOwnerOfTrash = Annotated[Access, Depends(_needing("owner", trashed=True))]
