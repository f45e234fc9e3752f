"""Connections to SQLite or PostgreSQL that are safe across threads, workers and forks."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from analytics.data.store.errors import StoreError

_WAIT_SECONDS = 10
_WRITE_LOCK = int.from_bytes(b"fracbrk")

log = logging.getLogger("fracbreak")


def configured_url() -> URL:
    """PostgreSQL at DATABASE_URL, or else the local database."""
    address = os.environ.get("DATABASE_URL", "").strip()
    return postgres_url(address) if address else local_url()


def local_url() -> URL:
    """SQLite in FRACBREAK_DATA_DIR, or else in the user's folder."""
    folder = os.environ.get("FRACBREAK_DATA_DIR") or user_data_path("fracbreak", appauthor=False)
    return sqlite_url(Path(folder))


def sqlite_url(folder: Path) -> URL:
    return URL.create("sqlite", database=str(folder.expanduser().absolute() / "store.sqlite3"))


def postgres_url(address: str) -> URL:
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        url = None  # The error quotes the address, password and all, so it is not chained.
    if url is None or url.get_backend_name() not in ("postgres", "postgresql"):
        raise StoreError(
            "DATABASE_URL is not a PostgreSQL address. Write it like "
            "postgresql://user:password@host/database, or unset it to use SQLite."
        )
    return url.set(drivername="postgresql+psycopg")


class Database:
    def __init__(self, url: URL) -> None:
        self._sqlite = url.get_backend_name() == "sqlite"
        self._engine = _sqlite_engine(url) if self._sqlite else _postgres_engine(url)
        self._process = os.getpid()
        # Without the user, password and options, any of which may be secret.
        self.location = (
            str(url.database)
            if self._sqlite
            else f"PostgreSQL database {url.database} on {url.host or 'this machine'}"
        )

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        if self._process != os.getpid():
            self._engine.dispose(close=False)  # The pooled sockets belong to the parent.
            self._process = os.getpid()
        try:
            with self._engine.connect() as connection:
                yield connection
        except SQLAlchemyError as error:
            cause = " ".join(str(getattr(error, "orig", error)).split())
            log.error("The store at %s failed: %s", self.location, cause)
            raise StoreError(
                "The store of data files cannot be used just now. Try again in a moment; if this "
                "goes on, the server's log gives the cause."
            ) from error

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """One writer at a time across all servers. All of its work is kept, or none."""
        with self.reading() as connection:
            if self._sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{_WAIT_SECONDS}s'")
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")
            yield connection
            connection.commit()


def _sqlite_engine(url: URL) -> Engine:
    path = Path(str(url.database))
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not path.exists():
            path.touch(mode=0o600)
    except OSError as error:
        log.error("The store at %s cannot be made: %s", path, error)
        raise StoreError(
            f"The folder for data files cannot be written ({error.strerror}). Set "
            "FRACBREAK_DATA_DIR to a folder that can, or set DATABASE_URL."
        ) from error
    # The default journal, not WAL, which fails on the network drives that hold many home folders.
    engine = create_engine(
        url,
        poolclass=NullPool,
        hide_parameters=True,
        connect_args={"timeout": _WAIT_SECONDS, "isolation_level": None},
    )
    event.listen(engine, "connect", lambda driver, _: driver.execute("PRAGMA secure_delete = ON"))
    return engine


def _postgres_engine(url: URL) -> Engine:
    # Prepared statements break behind the connection poolers that hosts put in front.
    return create_engine(
        url,
        pool_size=2,
        max_overflow=3,
        pool_timeout=_WAIT_SECONDS,
        pool_pre_ping=True,
        hide_parameters=True,
        connect_args={"connect_timeout": 5, "prepare_threshold": None},
    )
