"""Alembic runs this on the connection that `Database` hands it, inside that connection's transaction."""

from alembic import context

from app.storage.tables import Base

context.configure(
    context.config.attributes["connection"], target_metadata=Base.metadata, render_as_batch=True
)
with context.begin_transaction():
    context.run_migrations()
