"""The usual save, in three statements and with no ORM objects, which cost more than the edit itself.

It only ever says yes. Whatever is unusual, wrong or not allowed is left to `editing.save_edit`, which has the rules.
"""

from typing import cast

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.callers import RequestSecrets
from app.accounts.credentials import USE_RECORDED_EVERY, digest
from app.accounts.tables import Credential, User
from app.database import after_commit, now
from app.errors import TreefallError
from app.library.cache import cache
from app.library.editing import merge_into_latest
from app.library.packing import pack_changes
from app.library.schemas import Edit, Revision
from app.library.store import listed_facts, snapshot_is_due
from app.library.summary import summarise
from app.library.tables import Membership, ModelRow, RevisionRow
from app.web.errors import Person

_models, _revisions = (cast(sa.Table, table.__table__) for table in (ModelRow, RevisionRow))
_credentials, _users, _members = (table.__table__ for table in (Credential, User, Membership))

_ALLOWED_AND_NEW = sa.select(
    _models.c.id, _models.c.revision, _models.c.replay_cost, _members.c.user_id, _users.c.username, _users.c.name
).where(
    _credentials.c.digest == sa.bindparam("digest"),
    _credentials.c.kind == sa.bindparam("kind"),
    _credentials.c.expires_at.is_(None) | (_credentials.c.expires_at >= sa.bindparam("now")),
    (_credentials.c.kind == "session") | (_credentials.c.last_used_at >= sa.bindparam("use_recorded_after")),
    _users.c.id == _credentials.c.user_id,
    ~_users.c.disabled,
    _members.c.user_id == _users.c.id,
    _members.c.model_id == _models.c.id,
    (_members.c.role == "editor") | (_members.c.role == "owner"),
    _models.c.id == sa.bindparam("model"),
    ~_models.c.trashed,
    ~sa.exists().where(_revisions.c.model_id == _models.c.id, _revisions.c.edit == sa.bindparam("edit")),
)
_ADVANCE = _models.update().where(_models.c.id == sa.bindparam("model"), _models.c.revision == sa.bindparam("read_at"))
_APPEND = _revisions.insert()


def try_save(db: Session, sent: RequestSecrets, model_id: str, edit: Edit) -> Revision | None:
    """None if the edit was not saved, and is left to `editing.save_edit`."""
    connection, time = db.connection(), now()
    caller = {"digest": digest(sent.token or sent.session or ""), "kind": "token" if sent.token else "session"}
    times = {"now": time, "use_recorded_after": time - USE_RECORDED_EVERY}
    found = connection.execute(_ALLOWED_AND_NEW, {**caller, **times, "model": model_id, "edit": edit.id}).first()
    if found is None:
        return None
    try:
        model, changes = merge_into_latest(db, cast(ModelRow, found), edit.changes, lambda: False)
    except TreefallError:
        return None
    number, replay_cost = found.revision + 1, found.replay_cost + 1 + len(changes)
    if snapshot_is_due(model, replay_cost):
        return None
    row = {"revision": number, "replay_cost": replay_cost, "updated_at": time, "updated_by_id": found.user_id}
    advanced = connection.execute(
        _ADVANCE, {"model": model_id, "read_at": found.revision, **row, **listed_facts(model)}
    )
    if not advanced.rowcount:
        return None  # someone else got in first
    origin = {"edit": edit.id, "client": edit.client, "label": edit.label, "created_at": time}
    stored = {"author_id": found.user_id, "summary": summarise(changes), "changes": pack_changes(changes)}
    connection.execute(_APPEND, {"model_id": model_id, "number": number, **origin, **stored})
    after_commit(db, lambda: cache.keep(model_id, number, model))
    author = Person(username=found.username, name=found.name)
    return Revision.model_validate({"revision": number, "author": author, "changes": changes, **origin})
