"""Uploads and pulled snapshots, kept under keys that cannot be guessed."""

from analytics.data.store.database import StoreError
from analytics.data.store.files import (
    Entry,
    Store,
    StoredFile,
    StoreFullError,
    open_local_store,
    open_store,
)

__all__ = [
    "Entry",
    "Store",
    "StoreError",
    "StoreFullError",
    "StoredFile",
    "open_local_store",
    "open_store",
]
