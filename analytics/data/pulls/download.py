"""One HTTP request, bounded in time and size.

This uses urllib because urllib3 logs whole addresses, and FRED's address holds the key.
"""

import ssl
import time
from functools import cache
from http.client import HTTPException, HTTPResponse
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPRedirectHandler, HTTPSHandler, Request, build_opener

import certifi

from analytics import __version__
from analytics.data.pulls import failures


def download(
    service: str, address: str, query: dict[str, str], deadline: float
) -> tuple[int, bytes]:
    """The status and body of the reply."""
    try:
        request = Request(
            f"{address}{'&' if '?' in address else '?'}{urlencode(query)}",
            # FRED is reported to stall on a User-Agent that poses as a browser.
            headers={"User-Agent": f"fracbreak/{__version__}"},
        )
        with _open(request, max(deadline - time.monotonic(), 0.01)) as reply:
            return reply.status, _body(service, reply, deadline)
    except failures.PullError:
        raise
    except (OSError, HTTPException, ValueError) as error:
        slow = isinstance(getattr(error, "reason", error), TimeoutError)
    # Raised out here so that the cause, which may quote the address, is not chained to it.
    raise failures.timed_out(service) if slow else failures.unreachable(service)


class _SameHostRedirects(HTTPRedirectHandler):
    max_redirections = 3

    def redirect_request(self, request: Request, *details: Any) -> Request | None:
        if urlsplit(details[-1])[:2] != urlsplit(request.full_url)[:2]:
            return None
        details[0].close()  # or urllib reads the redirect's own body, with no limit
        return super().redirect_request(request, *details)


def _open(request: Request, timeout: float) -> Any:
    opener = build_opener(_SameHostRedirects, HTTPSHandler(context=_trusted()))
    try:
        return opener.open(request, timeout=timeout)
    except HTTPError as refusal:
        return refusal


@cache
def _trusted() -> ssl.SSLContext:
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())  # Python on macOS starts with no authorities.
    return context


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
