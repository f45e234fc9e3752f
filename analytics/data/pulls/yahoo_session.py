"""The connection that yfinance is given, which bounds its requests and names their failures."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

from curl_cffi import CurlECode, CurlError, CurlOpt, requests

from analytics.data.pulls import failures

# Prices come without the cookie and the crumb, so those may not use up the time.
_COOKIE_SECONDS = 2.0


@dataclass
class _Pull:
    service: str
    code: str
    deadline: float
    refusals: int = 0


class WatchedSession(requests.Session):  # type: ignore[type-arg]
    """Failures are raised from here because yfinance keeps a bad reply for the process' life."""

    _pull: _Pull | None = None

    @contextmanager
    def watching(self, service: str, code: str, deadline: float) -> Iterator[None]:
        self._pull = _Pull(service, code, deadline)
        self.curl_options = {CurlOpt.MAXFILESIZE_LARGE: failures.MAX_REPLY_BYTES}
        try:
            yield
        finally:
            self._pull, self.curl_options = None, {}

    def request(self, method: Any, url: str, *more: Any, **options: Any) -> Any:
        if (pull := self._pull) is None:  # the user's own call to yfinance
            return super().request(method, url, *more, **options)
        seconds = pull.deadline - time.monotonic()
        if seconds < 0.01:
            raise failures.timed_out(pull.service)
        prices = "/finance/chart/" in url
        options["timeout"] = seconds if prices else min(seconds, _COOKIE_SECONDS)
        try:
            reply = super().request(method, url, *more, **options)
        except CurlError as error:
            if not prices:
                raise
            raise _broken(pull.service, error) from error
        if prices and (failure := _failure(pull, reply.status_code, reply.content)):
            raise failure
        return reply


@cache
def shared_session() -> WatchedSession:
    return WatchedSession(impersonate="chrome")


def _broken(service: str, error: CurlError) -> failures.PullError:
    if error.code == CurlECode.FILESIZE_EXCEEDED:
        return failures.too_large(service)
    if error.code == CurlECode.OPERATION_TIMEDOUT:
        return failures.timed_out(service)
    return failures.unreachable(service)


def _failure(pull: _Pull, status: int, body: bytes) -> failures.PullError | None:
    if status in (401, 403, 429):
        pull.refusals += 1
        if pull.refusals % 2:  # yfinance now tries once more, with another kind of cookie
            return None
    if status == 404:
        return failures.unknown(pull.service, pull.code, "finance.yahoo.com")
    if len(body) > failures.MAX_REPLY_BYTES:
        return failures.too_large(pull.service)
    if failure := failures.refusal(pull.service, status, body):
        return failure
    if not body.strip():
        return failures.empty(pull.service, pull.code)
    try:
        json.loads(body)["chart"]
    except (ValueError, LookupError, TypeError):
        return failures.unreadable(pull.service)
    return None
