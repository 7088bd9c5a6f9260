"""The tables as they are now; `migrations/versions` is how they came to be."""

from sqlalchemy import Column, Double, Index, Integer, LargeBinary, MetaData, Table, Text

metadata = MetaData()

# The record. Rows are only ever added; see `chain.Entry`.
entries = Table(
    "entries",
    metadata,
    Column("chain", Text, primary_key=True),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),
    Column("at", Text, nullable=False),
    Column("first_time", Double),
    Column("last_time", Double),
    Column("previous", Text, nullable=False),
    Column("hash", Text, nullable=False),
    Column("body", Text, nullable=False),
    Column("data", LargeBinary),
)

# Where each chain ends, so that a lost tail shows.
chains = Table(
    "chains",
    metadata,
    Column("chain", Text, primary_key=True),
    Column("length", Integer, nullable=False),
    Column("head", Text, nullable=False),
)

# For lists and searches. Every value follows from the run's entries; see `catalogue.row_of`.
runs = Table(
    "runs",
    metadata,
    Column("run", Text, primary_key=True),
    Column("procedure", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("standing", Text, nullable=False),
    Column("points", Integer, nullable=False),
    Column("started", Text, nullable=False),
    Column("started_utc", Double, nullable=False),
    Column("first_day", Text, nullable=False),
    Column("last_day", Text, nullable=False),
    Column("designation", Text, nullable=False),
    Column("drawing", Text, nullable=False),
    Column("serial", Text, nullable=False),
    Column("dn", Double, nullable=False),
    Column("operator", Text, nullable=False),
    Column("stand", Text, nullable=False),
    Column("simulated", Integer, nullable=False),
    Column("pipe_set", Text, nullable=False),
    Column("valve_words", Text, nullable=False),
    Column("people_words", Text, nullable=False),
    Column("instrument_words", Text, nullable=False),
    Index("runs_by_start", "started_utc"),
    Index("runs_by_day", "last_day"),
    Index("runs_by_status", "status"),
    Index("runs_by_procedure", "procedure", "started_utc"),
)
