"""Uploads and pulled snapshots, kept under keys that cannot be guessed.

SQLAlchemy is slow to import, and many views need no store, so it loads when one is opened.
"""

from typing import TYPE_CHECKING, Any

from analytics.data.store.errors import StoreError, StoreFullError

if TYPE_CHECKING:
    from analytics.data.store.files import Entry, Store, StoredFile

__all__ = [
    "Entry",
    "Store",
    "StoreError",
    "StoreFullError",
    "StoredFile",
    "open_local_store",
    "open_store",
]


def open_store() -> "Store":
    """The store of the server and its commands, which DATABASE_URL may name."""
    from analytics.data.store import database, files

    return files.store_at(database.configured_url())


def open_local_store() -> "Store":
    """The library's store. In someone's script, DATABASE_URL names their own project's database."""
    from analytics.data.store import database, files

    return files.store_at(database.local_url())


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from analytics.data.store import files

    return getattr(files, name)
