"""Alembic's entry point. The application hands it an open connection, on which it holds the schema lock."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], render_as_batch=True)
with context.begin_transaction():
    context.run_migrations()
