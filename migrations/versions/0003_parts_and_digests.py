"""Analyses that are divided into jobs, and the digest by which a result is known to be current."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("jobs", sa.Column("digest", sa.Text(), nullable=True))
    op.add_column("jobs", sa.Column("whole_id", sa.Text(), nullable=True))
    op.add_column("jobs", sa.Column("number", sa.Integer(), nullable=True))
    op.add_column("jobs", sa.Column("plan", sa.JSON(none_as_null=True), nullable=True))
    op.create_index(op.f("ix_jobs_whole_id"), "jobs", ["whole_id"], unique=False)


def downgrade() -> None:
    op.execute("DELETE FROM jobs WHERE whole_id IS NOT NULL")
    op.drop_index(op.f("ix_jobs_whole_id"), "jobs")
    for column in ("plan", "number", "whole_id", "digest"):
        op.drop_column("jobs", column)
