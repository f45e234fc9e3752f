"""How much one request, and one address, may ask of a worker."""

import ipaddress
import math
import re
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from flask import Flask, current_app, has_request_context, request
from werkzeug.exceptions import RequestEntityTooLarge, TooManyRequests

from analytics.core.words import counted
from analytics.data.environment import number_setting
from analytics.data.pulls import PullError
from analytics.data.reading import MAX_FILE_BYTES

MAX_REQUEST_BYTES = 8 * 2**20

# A class of thirty often shares one address, and all thirty may act in the same minute.
_PER_MINUTE = {"UPLOADS": 60, "PULLS": 40}
_MOST_ADDRESSES = 10_000


class Allowance:
    """A token bucket for each address, which holds one minute's worth. Zero means no limit."""

    def __init__(self, per_minute: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_minute, self._clock = per_minute, clock
        self._paid_until: OrderedDict[str, float] = OrderedDict()
        self._lock = threading.Lock()

    def spend(self, address: str, cost: float = 1.0) -> int:
        """Zero if that was allowed; else the seconds to wait, and nothing is spent."""
        if not self._per_minute:
            return 0
        seconds = 60 * min(cost / self._per_minute, 1)
        with self._lock:
            now = self._clock()
            until = max(self._paid_until.get(address, now), now) + seconds
            if (wait := round(until - now - 60, 6)) > 0:
                return math.ceil(wait)
            self._paid_until[address] = until
            self._paid_until.move_to_end(address)
            if len(self._paid_until) > _MOST_ADDRESSES:
                self._paid_until.popitem(last=False)
        return 0


def add_limits(server: Flask) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    server.extensions["allowances"] = {
        kind: Allowance(number_setting(f"FRACBREAK_{kind}_PER_MINUTE", default))
        for kind, default in _PER_MINUTE.items()
    }
    server.before_request(_refuse_large_requests)


def limit_uploads(size: int) -> None:
    if wait := _spend("UPLOADS", 1 + size / MAX_FILE_BYTES):
        raise TooManyRequests(_too_many("uploads", wait), retry_after=wait)


def limit_pulls() -> None:
    """For `snapshot(before_request=...)`, so that only pulls that leave the machine count."""
    if has_request_context() and (wait := _spend("PULLS", 1)):
        raise PullError(_too_many("requests for new series", wait))


def _spend(kind: str, cost: float) -> int:
    allowance: Allowance = current_app.extensions["allowances"][kind]
    return allowance.spend(_network(request.remote_addr or ""), cost)


def _network(address: str) -> str:
    """One name for a visitor, who can change at will a port or the last half of an IPv6 address."""
    with_port = re.fullmatch(r"\[(.*)\](?::\d+)?|([^:]*):\d+", address)
    host = (with_port[1] or with_port[2] or "") if with_port else address
    try:
        long = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    return str(long.ipv4_mapped or ipaddress.IPv6Network((int(long), 64), strict=False))


def _too_many(things: str, wait: int) -> str:
    return f"Too many {things} have come from your network. Try again in {counted(wait, 'second')}."


def _refuse_large_requests() -> None:
    upload = request.blueprint == "uploads"
    limit = MAX_FILE_BYTES if upload else MAX_REQUEST_BYTES
    # A body of unknown length is cut here without complaint; the spare byte lets that be seen.
    request.max_content_length = limit + 1
    size = request.content_length or 0
    if size <= limit:
        return
    if size <= 2 * MAX_FILE_BYTES:
        # A browser that is still sending sees a broken connection and never the reason.
        request.max_content_length = size + 1
        while request.stream.read(1 << 20):
            pass
    raise RequestEntityTooLarge(
        f"The {'file' if upload else 'request'} is larger than the limit of {limit // 2**20} MB."
        + (" Keep only the rows and columns that you need." if upload else "")
    )
