"""The connection that yfinance is given, which bounds its requests and names their failures."""

import json
import time
from dataclasses import dataclass
from functools import cache
from typing import Any

import yfinance
from curl_cffi import CurlECode, CurlError, CurlOpt, requests
from yfinance.data import YfData

from analytics.data.pulls import failures, trust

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

    pull: _Pull

    def request(self, method: Any, url: str, *more: Any, **options: Any) -> Any:
        pull = self.pull
        seconds = pull.deadline - time.monotonic()
        if seconds < 0.01:
            raise failures.timed_out(pull.service)
        prices = "/finance/chart/" in url
        options["timeout"] = seconds if prices else min(seconds, _COOKIE_SECONDS)
        options["verify"] = trust.bundle()
        self.curl_options = {CurlOpt.MAXFILESIZE_LARGE: failures.MAX_REPLY_BYTES}
        try:
            reply = super().request(method, url, *more, **options)
        except CurlError as error:
            if not prices:
                raise
            raise in_words(pull.service, error) from error
        if prices and (failure := _failure(pull, reply)):
            raise failure
        return reply


def private_ticker(service: str, code: str, deadline: float) -> Any:
    """`Ticker(code, session=...)` would replace the session of every ticker in the process."""
    session, client = _private_client()
    session.pull = _Pull(service, code, deadline)
    ticker = yfinance.Ticker(code)
    ticker._data = ticker._quote._data = client
    return ticker


@cache
def _private_client() -> tuple[WatchedSession, Any]:
    session = WatchedSession(impersonate="chrome")
    # Calling the class itself would hand back the process' one instance.
    return session, type.__call__(YfData, session=session)


def in_words(service: str, error: CurlError) -> failures.PullError:
    if error.code == CurlECode.FILESIZE_EXCEEDED:
        return failures.too_large(service)
    if error.code == CurlECode.OPERATION_TIMEDOUT:
        return failures.timed_out(service)
    if error.code == CurlECode.PEER_FAILED_VERIFICATION:
        return failures.untrusted(service)
    if error.code == CurlECode.SSL_CACERT_BADFILE:
        return failures.bad_bundle(trust.bundle_name())
    return failures.broken_tunnel(service, error) or failures.unreachable(service)


def _failure(pull: _Pull, reply: Any) -> failures.PullError | None:
    status, body = reply.status_code, reply.content
    if status in (401, 403, 429):
        pull.refusals += 1
        if pull.refusals % 2:  # yfinance now tries once more, with another kind of cookie
            return None
    if status == 404:
        return failures.unknown(pull.service, pull.code, "finance.yahoo.com")
    if len(body) > failures.MAX_REPLY_BYTES:
        return failures.too_large(pull.service)
    if failure := failures.refusal(pull.service, status, body, reply.headers.get("Retry-After")):
        return failure
    if not body.strip():
        return failures.empty(pull.service, pull.code)
    try:
        json.loads(body)["chart"]
    except (ValueError, LookupError, TypeError):
        return failures.unreadable(pull.service)
    return None
