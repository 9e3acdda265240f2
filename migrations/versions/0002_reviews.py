"""Reviews, the activity record, things to do, and single sign-on."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def _text(name: str, *, nullable: bool = False) -> sa.Column[Any]:
    return sa.Column(name, sa.Text(), nullable=nullable)


def _created_at() -> sa.Column[Any]:
    return sa.Column("created_at", sa.DateTime(), nullable=False)


def _create(table: str, key: list[str], *parts: Any, refers: dict[str, str], indexed: tuple[str, ...] = ()) -> None:
    """A row goes with the row that it refers to, except that users are never deleted."""
    references = [
        sa.ForeignKeyConstraint(
            [column],
            [f"{target}.id"],
            name=op.f(f"fk_{table}_{column}"),
            ondelete=None if target == "users" else "CASCADE",
        )
        for column, target in refers.items()
    ]
    op.create_table(table, *parts, *references, sa.PrimaryKeyConstraint(*key, name=op.f(f"pk_{table}")))
    for column in indexed:
        op.create_index(op.f(f"ix_{table}_{column}"), table, [column])


def upgrade() -> None:
    op.add_column("models", sa.Column("review_changes", sa.Integer(), nullable=False, server_default="0"))
    op.add_column("revisions", sa.Column("approved", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("jobs", sa.Column("reviewed", sa.Boolean(), nullable=False, server_default=sa.false()))
    _create(
        "identities",
        ["issuer", "subject"],
        *map(_text, ("issuer", "subject", "user_id")),
        _created_at(),
        sa.UniqueConstraint("issuer", "user_id", name=op.f("uq_identities_issuer_user_id")),
        refers={"user_id": "users"},
    )
    _create(
        "activity",
        ["id"],
        *map(_text, ("id", "action", "summary")),
        *(_text(name, nullable=True) for name in ("model_id", "username", "name")),
        sa.Column("revision", sa.Integer()),
        _created_at(),
        refers={"model_id": "models"},
        indexed=("model_id",),
    )
    _create(
        "tasks",
        ["id"],
        *map(_text, ("id", "user_id", "model_id", "kind", "text", "author_id")),
        *(_text(name, nullable=True) for name in ("review_id", "thread_id", "comment_id")),
        _created_at(),
        refers={"user_id": "users", "model_id": "models", "comment_id": "comments", "author_id": "users"},
        indexed=("user_id", "model_id", "comment_id"),
    )
    _create(
        "reviews",
        ["id"],
        *map(_text, ("id", "model_id", "status", "message", "fingerprint", "author_id", "signed_as")),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("baseline", sa.Integer()),
        sa.Column("document", sa.LargeBinary(), nullable=False),
        sa.Column("results", sa.JSON()),
        _created_at(),
        sa.Column("closed_at", sa.DateTime()),
        refers={"model_id": "models", "author_id": "users"},
        indexed=("model_id",),
    )
    _create(
        "reviewers",
        ["review_id", "user_id"],
        *map(_text, ("review_id", "user_id")),
        sa.Column("position", sa.Integer(), nullable=False),
        refers={"review_id": "reviews", "user_id": "users"},
    )
    _create(
        "decisions",
        ["id"],
        *map(_text, ("id", "review_id", "author_id", "signed_as", "decision", "comment")),
        _created_at(),
        refers={"review_id": "reviews", "author_id": "users"},
        indexed=("review_id",),
    )


def downgrade() -> None:
    for table in ("decisions", "reviewers", "reviews", "tasks", "activity", "identities"):
        op.drop_table(table)
    for table, column in (("jobs", "reviewed"), ("revisions", "approved"), ("models", "review_changes")):
        op.drop_column(table, column)
