"""The cache of pulls, shared through the store's database by every worker and server.

Whoever first finds a series out of date takes a lease on its row and fetches it on a thread.
Everyone then watches that row, so a class causes one request and no caller hangs on a socket.
"""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, delete, func, insert, select, update

from analytics.data.environment import number_setting
from analytics.data.pulls import failures
from analytics.data.pulls.failures import PullError
from analytics.data.pulls.pace import Pace
from analytics.data.pulls.provider import FETCH_SECONDS, Provider
from analytics.data.store import Store, StoreError
from analytics.data.store.schema import files, pulls

# A lease outlasts any fetch, and frees the series when its worker was killed.
LEASE_SECONDS = FETCH_SECONDS + 3

_FRESH_HOURS = 6
_POLL_SECONDS = 0.05
_MOST_SERIES, _MOST_BYTES = 2000, 200 * 2**20

log = logging.getLogger("fracbreak")


@dataclass(frozen=True)
class State:
    """`key` is the copy's key among the stored files, if it has been kept there."""

    key: str | None = None
    fetched: float = 0.0
    busy_until: float = 0.0
    problem: str | None = None
    retry_at: float = 0.0


class CachedPull:
    def __init__(self, store: Store, provider: Provider, code: str) -> None:
        self._store, self._provider, self._code = store, provider, code
        self._origin = f"{provider.name}:{code}"
        self._pace = Pace(store, provider)
        self._service = self._pace.service
        self._row = (pulls.c.service == self._service) & (pulls.c.code == code)

    def wait(
        self, patience: float, before_request: Callable[[], None] | None = None
    ) -> tuple[State, str | None]:
        """Wait until the cache has a copy. If that is an old one, also say why."""
        asked = time.time()
        fresh_since = asked - 3600 * number_setting("FRACBREAK_PULL_HOURS", _FRESH_HOURS)
        fetching = False
        while True:
            with self._store.database.reading() as connection:
                state = self._state(connection)
            if state.fetched > max(fresh_since, 0):
                return state, None
            try:
                # In an outage only the caller who tries again waits; the rest get the old copy.
                others_retry = state.fetched and state.busy_until > time.time() and not fetching
                if state.problem and (state.retry_at > asked or others_retry):
                    raise PullError(state.problem)
                if time.time() > asked + patience:
                    raise self._still_waiting(state)
                if state.busy_until < time.time() and self._take_lease(state, before_request):
                    threading.Thread(target=self._refresh, name="pull", daemon=True).start()
                    fetching = True
            except PullError as problem:
                if not state.fetched:
                    raise
                return state, str(problem)
            time.sleep(_POLL_SECONDS)

    def read(self) -> tuple[bytes, float]:
        """The copy, and when it was fetched."""
        with self._store.database.reading() as connection:
            row = connection.execute(select(pulls).where(self._row)).first()
        if row is None or row.content is None:
            raise PullError("The cached copy of this series has just been dropped. Try again.")
        return bytes(row.content), row.fetched

    def keep(self) -> str:
        """Put the copy among the stored files, which outlive it, and return its key."""
        content, fetched = self.read()
        name = f"{self._code} from {self._provider.title}"
        key = self._store.put(content, name, self._origin, fetched)
        with self._store.database.writing() as connection:
            unchanged = update(pulls).where(self._row, pulls.c.fetched == fetched)
            connection.execute(unchanged.values(file_key=key))
        return key

    def _state(self, connection: Connection) -> State:
        # The join forgets a key whose file has been deleted.
        wanted = select(files.c.key, *pulls.c["fetched", "busy_until", "problem", "retry_at"])
        joined = pulls.outerjoin(files, files.c.key == pulls.c.file_key)
        row = connection.execute(wanted.select_from(joined).where(self._row)).first()
        return State(*row) if row else State()

    def _take_lease(self, seen: State, before_request: Callable[[], None] | None) -> bool:
        with self._store.database.writing() as connection:
            now = time.time()
            if self._state(connection) != seen or not self._pace.count_request(connection):
                return False
            if before_request:
                before_request()
            lease = {"attempted": now, "busy_until": now + LEASE_SECONDS, "retry_at": 0.0}
            if not connection.execute(update(pulls).where(self._row).values(lease)).rowcount:
                row = {"service": self._service, "code": self._code, "fetched": 0.0, **lease}
                connection.execute(insert(pulls).values(row))
        return True

    def _refresh(self) -> None:
        # The store logs its own failure, and the lease then runs out.
        with suppress(StoreError):
            try:
                content = self._provider.fetch(self._code, self._pace.take_turn)
            except PullError as error:
                log.info("Pulling %s failed: %s", self._origin, error)
                self._release(error, problem=str(error), retry_at=time.time() + error.pause)
            else:
                self._release(content=content, fetched=time.time(), file_key=None, problem=None)

    def _release(self, error: PullError | None = None, **outcome: Any) -> None:
        with self._store.database.writing() as connection:
            connection.execute(update(pulls).where(self._row).values(busy_until=0.0, **outcome))
            if error and error.whole_service:
                self._pace.pause(connection, error)
            _forget_oldest(connection)

    def _still_waiting(self, state: State) -> PullError:
        if state.busy_until > time.time() or self._provider.burst() is None:
            return failures.timed_out(self._provider.title)
        return failures.pausing(self._provider.title)


def _forget_oldest(connection: Connection) -> None:
    sizes = select(pulls.c.attempted, func.length(pulls.c.content))
    newest_first = connection.execute(sizes.order_by(pulls.c.attempted.desc())).all()
    total = 0
    for count, (attempted, size) in enumerate(newest_first, 1):
        total += size or 0
        if count > _MOST_SERIES or total > _MOST_BYTES:
            connection.execute(delete(pulls).where(pulls.c.attempted <= attempted))
            return
