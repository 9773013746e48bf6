"""The first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _required(name: str, kind: Any, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False, **options)


def _plan_id(**options: Any) -> sa.Column[Any]:
    return sa.Column(
        "plan_id", sa.Text, sa.ForeignKey("plans.id", ondelete="CASCADE"), nullable=False, **options
    )


def upgrade() -> None:
    op.create_table(
        "plans",
        _required("id", sa.Text, primary_key=True),
        _required("kind", sa.Text),
        _required("name", sa.Text),
        _required("revision", sa.Integer),
        _required("head", sa.Integer),
        sa.Column("published", sa.Integer),
        sa.Column("round", sa.Text),
        sa.Column("term", sa.JSON),
        _required("updated", sa.Double),
    )
    op.create_table(
        "versions",
        _plan_id(primary_key=True),
        _required("number", sa.Integer, primary_key=True),
        sa.Column("parent", sa.Integer),
        _required("action", sa.JSON),
        _required("state", sa.JSON),
        _required("created", sa.Double),
    )
    op.create_table(
        "blobs",
        _plan_id(primary_key=True),
        _required("digest", sa.Text, primary_key=True),
        _required("data", sa.LargeBinary),
    )
    op.create_table(
        "participants",
        _plan_id(primary_key=True),
        _required("teacher_id", sa.Text, primary_key=True),
        sa.Column("token", sa.Text, unique=True),
        sa.Column("answer", sa.JSON),
        sa.Column("answered", sa.Double),
        _required("decisions", sa.JSON),
    )
    op.create_table(
        "jobs",
        _required("id", sa.Text, primary_key=True),
        _plan_id(index=True),
        _required("state", sa.Text, index=True),
        _required("options", sa.JSON),
        _required("progress", sa.JSON),
        _required("attempt", sa.Integer),
        _required("stop_requested", sa.Boolean),
        _required("version", sa.Integer),
        _required("heartbeat", sa.Double),
        _required("created", sa.Double),
    )
    op.create_table(
        "draft_files",
        _required("draft_id", sa.Text, primary_key=True),
        _required("position", sa.Integer, primary_key=True),
        _required("name", sa.Text),
        sa.Column("kind", sa.Text),
        _required("data", sa.LargeBinary),
        _required("created", sa.Double),
    )
    op.create_table(
        "login_attempts",
        _required("id", sa.Integer, primary_key=True),
        _required("source", sa.Text, index=True),
        _required("at", sa.Double),
    )
    op.create_table("secrets", _required("name", sa.Text, primary_key=True), _required("value", sa.Text))
