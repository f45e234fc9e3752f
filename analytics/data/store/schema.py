"""The store's tables. Links must outlive releases: change these only with a new version."""

from sqlalchemy import BigInteger, Column, Double, LargeBinary, MetaData, String, Table, Text

FORMAT_VERSION = 1

metadata = MetaData()

# Holds "format_version" and "secret".
facts = Table(
    "fracbreak_facts",
    metadata,
    Column("name", String(32), primary_key=True),
    Column("value", Text, nullable=False),
)

# Times are seconds since 1970. The content comes last, so that SQLite lists without reading it.
files = Table(
    "fracbreak_files",
    metadata,
    Column("key", String(32), primary_key=True),
    Column("name", Text, nullable=False),
    Column("origin", Text, nullable=False),
    Column("size", BigInteger, nullable=False),
    Column("created", Double, nullable=False),
    Column("content", LargeBinary, nullable=False),
)

# A cache, outside the quota: each pulled series' latest copy, and how the latest attempt went.
pulls = Table(
    "fracbreak_pulls",
    metadata,
    Column("service", String(64), primary_key=True),
    Column("code", String(64), primary_key=True),
    Column("file_key", String(32)),
    Column("fetched", Double, nullable=False),
    Column("attempted", Double, nullable=False),
    Column("busy_until", Double, nullable=False),
    Column("problem", Text),
    Column("retry_at", Double, nullable=False),
    Column("content", LargeBinary),
)

# How each service has been treated lately: the times of requests, as JSON, and any pause.
# Earlier releases of format 1 lack this table and ignore it; it is made when a store is opened.
services = Table(
    "fracbreak_services",
    metadata,
    Column("service", String(64), primary_key=True),
    Column("requests", Text, nullable=False),
    Column("paused_until", Double, nullable=False),
    Column("problem", Text),
)
