"""The cache of pulls, shared through the store by every worker and server.

Whoever first finds a series out of date takes a lease on its row and fetches it on a thread.
Everyone then watches that row, so a class causes one request and no caller hangs on a socket.
"""

import hashlib
import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, delete, func, insert, select, update

from analytics.data.environment import number_setting
from analytics.data.pulls import failures
from analytics.data.pulls.failures import PullError
from analytics.data.pulls.provider import FETCH_SECONDS, Provider
from analytics.data.store import Store, StoreError
from analytics.data.store.schema import files, pulls

# A lease outlasts any fetch, and frees the series when its worker was killed.
LEASE_SECONDS = FETCH_SECONDS + 3
BURST_SECONDS = 20.0

_FRESH_HOURS = 6
_POLL_SECONDS = 0.05
_FORGET_FAILURES_SECONDS = 3600

log = logging.getLogger("fracbreak")


@dataclass(frozen=True)
class Snapshot:
    """A pulled series in the store. It is `stale` when a newer copy could not be had."""

    key: str
    fetched: datetime
    stale: bool
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _State:
    key: str | None = None
    fetched: float = 0.0
    busy_until: float = 0.0
    problem: str | None = None
    retry_at: float = 0.0


class CachedPull:
    def __init__(self, store: Store, provider: Provider, code: str) -> None:
        self._store, self._provider, self._code = store, provider, code
        self._service = hashlib.sha256(provider.address().encode()).hexdigest()
        self._row = (pulls.c.service == self._service) & (pulls.c.code == code)

    def snapshot(self, patience: float, before_request: Callable[[], None] | None) -> Snapshot:
        asked = time.time()
        fresh_since = asked - 3600 * number_setting("FRACBREAK_PULL_HOURS", _FRESH_HOURS)
        while True:
            with self._store.database.reading() as connection:
                state = self._state(connection)
            if state.key and state.fetched >= fresh_since:
                return self._copy(state.key, state.fetched)
            try:
                if state.problem and state.retry_at > asked:
                    raise PullError(state.problem)
                if time.time() > asked + patience:
                    raise self._still_waiting(state)
                if state.busy_until < time.time() and self._take_lease(state, before_request):
                    threading.Thread(target=self._refresh, daemon=True).start()
            except PullError as problem:
                if state.key is None:
                    raise
                return self._copy(state.key, state.fetched, str(problem))
            time.sleep(_POLL_SECONDS)

    def _state(self, connection: Connection) -> _State:
        # The join forgets a copy that has been deleted from the store.
        wanted = select(files.c.key, *pulls.c["fetched", "busy_until", "problem", "retry_at"])
        joined = pulls.outerjoin(files, files.c.key == pulls.c.file_key)
        row = connection.execute(wanted.select_from(joined).where(self._row)).first()
        return _State(*row) if row else _State()

    def _take_lease(self, seen: _State, before_request: Callable[[], None] | None) -> bool:
        with self._store.database.writing() as connection:
            now = time.time()
            if self._state(connection) != seen or self._in_a_burst(connection, now):
                return False
            if before_request:
                before_request()
            forgotten = pulls.c.attempted < now - _FORGET_FAILURES_SECONDS
            connection.execute(delete(pulls).where(pulls.c.file_key.is_(None), forgotten))
            lease = {"attempted": now, "busy_until": now + LEASE_SECONDS, "retry_at": 0.0}
            if not connection.execute(update(pulls).where(self._row).values(lease)).rowcount:
                row = {"service": self._service, "code": self._code, **lease}
                connection.execute(insert(pulls).values(row))
        return True

    def _in_a_burst(self, connection: Connection, now: float) -> bool:
        if (most := self._provider.burst()) is None:
            return False
        recent = (pulls.c.service == self._service) & (pulls.c.attempted > now - BURST_SECONDS)
        return connection.execute(select(func.count()).where(recent)).scalar_one() >= most

    def _refresh(self) -> None:
        outcome = self._fetch()
        try:
            with self._store.database.writing() as connection:
                connection.execute(update(pulls).where(self._row).values(busy_until=0.0, **outcome))
        except StoreError:
            return  # The store has logged why, and the lease will run out.

    def _fetch(self) -> dict[str, Any]:
        origin = f"{self._provider.name}:{self._code}"
        try:
            content = self._provider.fetch(self._code)
            key = self._store.put(content, f"{self._code} from {self._provider.title}", origin)
        except (PullError, StoreError) as error:
            log.info("Pulling %s failed: %s", origin, error)
            pause = error.pause if isinstance(error, PullError) else 60
            return {"problem": str(error), "retry_at": time.time() + pause}
        return {"file_key": key, "fetched": time.time(), "problem": None}

    def _still_waiting(self, state: _State) -> PullError:
        if state.busy_until > time.time() or self._provider.burst() is None:
            return failures.timed_out(self._provider.title)
        return PullError(
            f"This server has just asked {self._provider.title} for several series, and is "
            "pausing so as not to be blocked. Try again in half a minute."
        )

    def _copy(self, key: str, fetched: float, problem: str | None = None) -> Snapshot:
        moment = datetime.fromtimestamp(fetched, UTC)
        source = f"from {self._provider.title} on {moment.day} {moment:%b %Y at %H:%M} UTC"
        note = f"This is a cached copy, fetched {source}. {problem}" if problem else None
        return Snapshot(key, moment, bool(problem), (note or f"Fetched {source}.",))
