"""Keeping, finding and removing files."""

import hashlib
import hmac
import re
import secrets
import time
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import lru_cache

from sqlalchemy import URL, Connection, delete, func, insert, select, update

from analytics.core.errors import InputError
from analytics.data.environment import number_setting
from analytics.data.store.database import Database
from analytics.data.store.errors import StoreError, StoreFullError
from analytics.data.store.schema import FORMAT_VERSION, facts, files, metadata

MEGABYTE = 1024**2

_DEFAULT_QUOTA_MB = 1000
_LONGEST_NAME = 200
_KEY = re.compile(r"[0-9a-f]{32}")
# Control characters, line separators, direction overrides and halves of surrogate pairs.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]+")


@dataclass(frozen=True)
class Entry:
    """`origin` is "upload" or a pull's source, such as "fred:GDPC1".

    Storing a file again renews `created`, which keeps a file in use from being pruned.
    """

    key: str
    name: str
    origin: str
    size: int
    created: datetime


@dataclass(frozen=True)
class StoredFile(Entry):
    content: bytes = field(repr=False)


class Store:
    """Files by key. A key's bytes and name never change, and nothing is ever evicted."""

    def __init__(self, url: URL, quota: int = _DEFAULT_QUOTA_MB * MEGABYTE) -> None:
        self.database = Database(url)
        self.quota = quota
        with self.database.writing() as connection:
            self._secret = _set_up(connection)

    def put(
        self, content: bytes, name: str, origin: str = "upload", created: float | None = None
    ) -> str:
        """Keep a file and return its key. Once this returns, the file survives a crash."""
        name = _UNPRINTABLE.sub(" ", name).strip()[:_LONGEST_NAME] or "data"
        key, created = self._key(content, name, origin), created or time.time()
        with self.database.writing() as connection:
            again = update(files).where(files.c.key == key).values(created=created)
            if not connection.execute(again).rowcount:
                self._require_room(_used(connection), len(content))
                row = {"key": key, "name": name, "origin": origin, "size": len(content)}
                connection.execute(insert(files).values(**row, created=created, content=content))
        return key

    def get(self, key: str) -> StoredFile:
        if not _KEY.fullmatch(key):
            raise InputError(
                "This link's key to its data is incomplete or mistyped: a key has 32 letters and "
                "digits. Copy the whole link again, or upload the file.",
                "data",
            )
        with self.database.reading() as connection:
            row = connection.execute(select(files).where(files.c.key == key)).first()
        if row is None:
            raise InputError(
                "This server has no data under this link's key. The link may have been made on "
                "another server or computer, or the file has been deleted. Ask its sender for "
                "the file, and upload it here.",
                "data",
            )
        created = datetime.fromtimestamp(row.created, UTC)
        return StoredFile(key, row.name, row.origin, row.size, created, bytes(row.content))

    def entries(self) -> list[Entry]:
        """Every file, oldest first. For whoever runs the server: no page may show this."""
        columns = files.c["key", "name", "origin", "size", "created"]
        with self.database.reading() as connection:
            rows = connection.execute(select(*columns).order_by(files.c.created)).all()
        return [
            Entry(key, name, origin, size, datetime.fromtimestamp(created, UTC))
            for key, name, origin, size, created in rows
        ]

    def delete(self, keys: Collection[str]) -> int:
        """Remove files, and count those that were there."""
        with self.database.writing() as connection:
            return sum(
                connection.execute(delete(files).where(files.c.key == key)).rowcount for key in keys
            )

    def _key(self, content: bytes, name: str, origin: str) -> str:
        # The name is signed too, so two people with the same bytes never see each other's name.
        signature = hmac.new(self._secret, f"{origin}\0{name}\0".encode(), hashlib.sha256)
        signature.update(content)
        return signature.hexdigest()[:32]

    def _require_room(self, used: int, size: int) -> None:
        if used + size > self.quota:
            raise StoreFullError(
                f"The store is full: this file needs {size_text(size)}, and "
                f"{size_text(max(self.quota - used, 0))} of {size_text(self.quota)} is free. "
                "Existing links still work. Whoever runs this server can make room with "
                "'fracbreak store prune', or raise FRACBREAK_QUOTA_MB."
            )


def store_at(url: URL) -> Store:
    """Opened once, with the quota that the environment sets."""
    quota = number_setting("FRACBREAK_QUOTA_MB", _DEFAULT_QUOTA_MB)
    return _opened(url, round(quota * MEGABYTE))


_opened = lru_cache(maxsize=4)(Store)


def size_text(size: int) -> str:
    if size < 1024:
        return f"{size:,} B"
    return f"{size / 1024:,.1f} kB" if size < MEGABYTE else f"{size / MEGABYTE:,.1f} MB"


def _used(connection: Connection) -> int:
    return int(connection.scalar(select(func.sum(files.c.size))) or 0)


def _set_up(connection: Connection) -> bytes:
    """Make the tables of a new store, and return the store's secret."""
    facts.create(connection, checkfirst=True)
    known = {name: value for name, value in connection.execute(select(facts))}  # noqa: C416
    if not known:
        known = {"format_version": str(FORMAT_VERSION), "secret": secrets.token_hex(32)}
        connection.execute(insert(facts), [{"name": n, "value": v} for n, v in known.items()])
    if int(known["format_version"]) > FORMAT_VERSION:
        raise StoreError(
            f"The store has format version {known['format_version']}, and this release of "
            f"fracbreak reads up to version {FORMAT_VERSION}. Upgrade fracbreak."
        )
    metadata.create_all(connection)
    return bytes.fromhex(known["secret"])
