"""The short way to save stores what the long way does, and lets no one through whom that would stop."""

from datetime import timedelta

import pytest
import sqlalchemy as sa

from app.accounts.callers import RequestSecrets, identify
from app.accounts.service import get_user
from app.accounts.tables import Credential, User
from app.database import now
from app.library.access import authorise
from app.library.editing import save_edit
from app.library.quick_save import try_save
from app.library.schemas import Edit
from app.library.store import create_model
from app.library.tables import Membership, ModelRow, RevisionRow
from app.model.validation import parse_model
from tests.calls import change, event

EDIT = Edit(id="one", revision=1, label="Add", client="tab", changes=[change("events", "e", None, event("E"))])


def new_model(db):
    return create_model(db, get_user(db, "ada"), parse_model({"name": "Plant"}), "Created").id


def test_both_ways_store_the_same(fresh):
    call, sent = fresh.database.call, RequestSecrets(None, fresh.secret("ada", "session"), {})
    short, long = call(new_model), call(new_model)
    by_short = call(try_save, sent, short, EDIT)
    by_long = call(lambda db: save_edit(db, authorise(db, identify(db, sent), long, "editor"), EDIT))

    def stored(db, model):
        rows = [db.get(ModelRow, model), db.get(RevisionRow, (model, 2))]
        differing = ("id", "model_id", "updated_at", "created_at")
        return [[getattr(row, name) for name in row.__table__.c.keys() if name not in differing] for row in rows]  # noqa: SIM118

    assert by_short.model_dump(exclude={"created_at"}) == by_long.model_dump(exclude={"created_at"})
    assert call(stored, short) == call(stored, long)
    assert call(try_save, sent, short, EDIT) is None


@pytest.mark.parametrize(
    "statement",
    [
        sa.update(User).values(disabled=True),
        sa.update(Credential).values(expires_at=now() - timedelta(seconds=1)),
        sa.update(Credential).values(kind="token"),
        sa.delete(Credential),
        sa.update(Membership).values(role="viewer"),
        sa.delete(Membership),
        sa.update(ModelRow).values(trashed=True),
    ],
    ids=["disabled", "expired", "other kind", "signed out", "viewer", "no member", "trashed"],
)
def test_it_saves_nothing_without_the_right(fresh, statement):
    call, sent = fresh.database.call, RequestSecrets(None, fresh.secret("ada", "session"), {})
    model = call(new_model)
    call(lambda db: db.execute(statement))
    assert call(try_save, sent, model, EDIT) is None
    assert call(lambda db: db.get(ModelRow, model).revision) == 1
