"""One HTTP request, bounded in time and size.

This uses urllib because urllib3 logs whole addresses, and FRED's address holds the key.
"""

import ssl
import time
from http.client import HTTPException, HTTPResponse
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPRedirectHandler, HTTPSHandler, Request, build_opener

from analytics import __version__
from analytics.core.errors import InputError
from analytics.data.pulls import failures
from analytics.data.pulls.provider import Budget
from analytics.data.pulls.trust import tls_context


class Reply(NamedTuple):
    status: int
    body: bytes
    retry_after: str | None


def download(address: str, query: dict[str, str], budget: Budget) -> Reply:
    try:
        request = Request(
            f"{address}{'&' if '?' in address else '?'}{urlencode(query)}",
            # FRED is reported to stall on a User-Agent that poses as a browser.
            headers={"User-Agent": f"fracbreak/{__version__}"},
        )
        with _open(request, budget) as reply:
            body = _body(budget.service, reply, budget.deadline)
            return Reply(reply.status, body, reply.headers["Retry-After"])
    except InputError:
        raise
    except (OSError, HTTPException, ValueError) as error:
        failure = _in_words(budget.service, getattr(error, "reason", error))
    # Raised out here so that the cause, which may quote the address, is not chained to it.
    raise failure


def _in_words(service: str, cause: BaseException) -> failures.PullError:
    if isinstance(cause, TimeoutError):
        return failures.timed_out(service)
    if isinstance(cause, ssl.SSLCertVerificationError):
        return failures.untrusted(service)
    return failures.broken_tunnel(service, cause) or failures.unreachable(service)


class _SameHostRedirects(HTTPRedirectHandler):
    max_redirections = 3

    def __init__(self, budget: Budget) -> None:
        self._budget = budget

    def redirect_request(self, request: Request, *details: Any) -> Request | None:
        if urlsplit(details[-1])[:2] != urlsplit(request.full_url)[:2]:
            return None
        details[0].close()  # or urllib reads the redirect's own body, with no limit
        self._budget.another_request()
        return super().redirect_request(request, *details)


def _open(request: Request, budget: Budget) -> Any:
    opener = build_opener(_SameHostRedirects(budget), HTTPSHandler(context=tls_context()))
    try:
        return opener.open(request, timeout=max(budget.deadline - time.monotonic(), 0.01))
    except HTTPError as refusal:
        return refusal


def _body(service: str, reply: HTTPResponse, deadline: float) -> bytes:
    body = bytearray()
    while (reply.length or 0) + len(body) <= failures.MAX_REPLY_BYTES:
        if time.monotonic() > deadline:
            raise TimeoutError
        if not (piece := reply.read1(1 << 16)):
            if reply.length:  # A reply that is cut short would pass for a shorter series.
                raise ConnectionError
            return bytes(body)
        body += piece
    raise failures.too_large(service)
