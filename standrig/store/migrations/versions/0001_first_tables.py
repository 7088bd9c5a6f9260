"""The entries, the ends of their chains, and the list of runs."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "entries",
        sa.Column("chain", sa.Text, primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("at", sa.Text, nullable=False),
        sa.Column("first_time", sa.Double),
        sa.Column("last_time", sa.Double),
        sa.Column("previous", sa.Text, nullable=False),
        sa.Column("hash", sa.Text, nullable=False),
        sa.Column("body", sa.Text, nullable=False),
        sa.Column("data", sa.LargeBinary),
    )
    chains = op.create_table(
        "chains",
        sa.Column("chain", sa.Text, primary_key=True),
        sa.Column("length", sa.Integer, nullable=False),
        sa.Column("head", sa.Text, nullable=False),
    )
    op.bulk_insert(chains, [{"chain": "register", "length": 0, "head": ""}])
    op.create_table(
        "runs",
        sa.Column("run", sa.Text, primary_key=True),
        sa.Column("procedure", sa.Text, nullable=False),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("standing", sa.Text, nullable=False),
        sa.Column("points", sa.Integer, nullable=False),
        sa.Column("started", sa.Text, nullable=False),
        sa.Column("started_utc", sa.Double, nullable=False),
        sa.Column("first_day", sa.Text, nullable=False),
        sa.Column("last_day", sa.Text, nullable=False),
        sa.Column("designation", sa.Text, nullable=False),
        sa.Column("drawing", sa.Text, nullable=False),
        sa.Column("serial", sa.Text, nullable=False),
        sa.Column("dn", sa.Double, nullable=False),
        sa.Column("operator", sa.Text, nullable=False),
        sa.Column("stand", sa.Text, nullable=False),
        sa.Column("simulated", sa.Integer, nullable=False),
        sa.Column("pipe_set", sa.Text, nullable=False),
        sa.Column("valve_words", sa.Text, nullable=False),
        sa.Column("people_words", sa.Text, nullable=False),
        sa.Column("instrument_words", sa.Text, nullable=False),
    )
    op.create_index("runs_by_start", "runs", ["started_utc"])
    op.create_index("runs_by_day", "runs", ["last_day"])
    op.create_index("runs_by_status", "runs", ["status"])
    op.create_index("runs_by_procedure", "runs", ["procedure", "started_utc"])
