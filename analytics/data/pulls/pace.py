"""How often a service may be asked, kept in the store's database for every worker and server."""

import hashlib
import json
import time
from typing import Any

from sqlalchemy import Connection, insert, select, update

from analytics.data.pulls.failures import PullError
from analytics.data.pulls.provider import BURST_SECONDS, Provider
from analytics.data.store import Store
from analytics.data.store.schema import services

# Even a service with no known limit is not asked again and again while it is in trouble.
_BUSY = 8
_MOST_REMEMBERED = 100


class Pace:
    def __init__(self, store: Store, provider: Provider) -> None:
        self._store, self._provider = store, provider
        self.service = hashlib.sha256(provider.address().encode()).hexdigest()
        self._row = services.c.service == self.service

    def take_turn(self, retry: bool) -> bool:
        with self._store.database.writing() as connection:
            return self.count_request(connection, retry)

    def count_request(self, connection: Connection, retry: bool = False) -> bool:
        """False when there have been too many lately. While the service is paused, this raises."""
        now = time.time()
        row = connection.execute(select(services).where(self._row)).first()
        if row and row.paused_until > now:
            raise PullError(row.problem, pause=row.paused_until - now)
        recent = [t for t in json.loads(row.requests) if t > now - BURST_SECONDS] if row else []
        most = self._provider.burst() or (_BUSY if retry else None)
        if most and len(recent) >= most:
            return False
        self._set(connection, requests=json.dumps([*recent, now][-_MOST_REMEMBERED:]))
        return True

    def pause(self, connection: Connection, error: PullError) -> None:
        """Ask for no series at all until the error's pause is over."""
        until = time.time() + error.pause
        if until > (connection.scalar(select(services.c.paused_until).where(self._row)) or 0):
            self._set(connection, paused_until=until, problem=str(error))

    def _set(self, connection: Connection, **values: Any) -> None:
        if not connection.execute(update(services).where(self._row).values(values)).rowcount:
            new = {"service": self.service, "requests": "[]", "paused_until": 0.0}
            connection.execute(insert(services).values(new | values))
