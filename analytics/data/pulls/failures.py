"""Each way in which a pull can fail, in words. No message quotes an address or a reply."""

import re

from analytics.core.errors import InputError

MAX_REPLY_BYTES = 20 * 1024**2

_INSTEAD = "or download the series yourself and upload the file"


class PullError(InputError):
    """A series could not be fetched from FRED or Yahoo Finance.

    The message names the cause and the cure. It is an `InputError`, and so a `ValueError`.

    Parameters
    ----------
    message : str
        What went wrong. It never quotes an address, a reply or a key.
    field : str or None, default "data"
        The argument at fault.
    transient : bool, default False
        Whether the request is worth sending again at once.
    pause : float, default 15
        The seconds for which the failure is remembered, and the series not asked for again.
    whole_service : bool, default False
        Whether the pause holds for all of the service's series, as after a rate limit.

    Examples
    --------
    >>> try:
    ...     fracbreak.pull("fred", "GDP, UNRATE")
    ... except fracbreak.PullError as error:
    ...     print(error)
    'GDP, UNRATE' is not a FRED series id. Give just one, such as CPIAUCSL or DGS10.
    """

    def __init__(
        self,
        message: str,
        field: str | None = "data",
        *,
        transient: bool = False,
        pause: float = 15,
        whole_service: bool = False,
    ) -> None:
        super().__init__(message, field)
        self.transient = transient
        self.pause = pause
        self.whole_service = whole_service


def unknown(service: str, code: str, website: str) -> PullError:
    return PullError(
        f"{service} has no series called {code}. Check the spelling on {website}.", pause=60
    )


def rate_limited(service: str, retry_after: str | None = None) -> PullError:
    asked = int(retry_after) if retry_after and re.fullmatch(r"[0-9]{1,9}", retry_after) else 0
    return PullError(
        f"{service} has had too many requests from this address (its rate limit). Wait a few "
        f"minutes, {_INSTEAD}.",
        pause=min(max(asked, 120), 3600),
        whole_service=True,
    )


def pausing(service: str) -> PullError:
    return PullError(
        f"fracbreak has just sent {service} several requests, and is pausing so as not to be "
        "blocked. Try again in half a minute."
    )


def web_page(service: str) -> PullError:
    return PullError(
        f"{service} sent a web page (HTML) instead of data. It may be blocking this address, or "
        f"the network may want a login. Try again later, {_INSTEAD}.",
        pause=60,
        whole_service=True,
    )


def empty(service: str, code: str) -> PullError:
    return PullError(
        f"{service} sent an empty reply, with no observations of {code}. The series may have "
        "been discontinued. Try again later, or choose another."
    )


def unreadable(service: str) -> PullError:
    return PullError(
        f"{service} sent a reply that is not in its usual format. Try again later, {_INSTEAD}."
    )


def too_large(service: str) -> PullError:
    return PullError(
        f"{service} sent more than the limit of {MAX_REPLY_BYTES // 1024**2} MB. Download a "
        "shorter span yourself and upload the file.",
        pause=600,
    )


def unreachable(service: str) -> PullError:
    return PullError(
        f"{service} could not be reached, or the connection broke. Check the network "
        "connection, and HTTPS_PROXY if you are behind a proxy. The examples and uploads work "
        "without a network.",
        transient=True,
    )


def untrusted(service: str) -> PullError:
    return PullError(
        f"The certificate shown for {service} is not trusted. Banks and universities often "
        "inspect connections with one of their own: ask IT for it as a PEM file, and put that "
        f"file's path in the environment variable REQUESTS_CA_BUNDLE, {_INSTEAD}."
    )


def bad_bundle(variable: str | None) -> PullError:
    return PullError(
        f"{variable or 'The system'} does not name a readable file of certificates in PEM format. "
        "Correct the path, or unset the variable.",
        pause=1,
    )


def proxy_refusal(service: str, status: int) -> PullError:
    if status == 407:
        return PullError(
            f"Your network's proxy wants a login (error 407) before it will reach {service}. Set "
            f"the environment variable HTTPS_PROXY to http://USER:PASSWORD@PROXY:PORT, {_INSTEAD}."
        )
    return PullError(
        f"Your network's proxy did not let fracbreak through to {service} (error {status}). Ask "
        f"IT to allow the site, {_INSTEAD}."
    )


def broken_tunnel(service: str, error: BaseException) -> PullError | None:
    """urllib and curl give a proxy's answer to an HTTPS request only in their message."""
    found = re.search(r"(?:tunnel.* failed\D*|HTTP code )(\d{3})\b", str(error), re.IGNORECASE)
    return proxy_refusal(service, int(found[1])) if found else None


def timed_out(service: str) -> PullError:
    return PullError(f"{service} did not answer in time. Try again in a moment, {_INSTEAD}.")


def refusal(service: str, status: int, body: bytes, retry_after: str | None) -> PullError | None:
    """What is wrong with a reply, whatever it was asked for; None if it may hold data."""
    if status == 429:
        return rate_limited(service, retry_after)
    if status == 407:
        return proxy_refusal(service, status)
    if status >= 500:
        return PullError(
            f"{service} is down at the moment (error {status}). Try again later.",
            transient=True,
            whole_service=status != 500,  # which may be one series' fault
        )
    if body[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return web_page(service)
    if status != 200:
        return PullError(
            f"{service} refused the request (error {status}). Try again later, {_INSTEAD}.",
            pause=60,
            whole_service=status == 403,
        )
    return None
