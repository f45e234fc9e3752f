"""Each way in which a pull can fail, in words. No message quotes an address or a reply."""

from analytics.core.errors import InputError

MAX_REPLY_BYTES = 20 * 1024**2

_INSTEAD = "or download the series yourself and upload the file"


class PullError(InputError):
    """A series could not be fetched.

    `transient` failures are retried at once; after that nobody asks again for `pause` seconds.
    """

    def __init__(
        self,
        message: str,
        field: str | None = "data",
        *,
        transient: bool = False,
        pause: float = 15,
    ) -> None:
        super().__init__(message, field)
        self.transient = transient
        self.pause = pause


def unknown(service: str, code: str, website: str) -> PullError:
    return PullError(
        f"{service} has no series called {code}. Check the spelling on {website}.", pause=60
    )


def rate_limited(service: str) -> PullError:
    return PullError(
        f"{service} has had too many requests from this address (its rate limit). Wait a few "
        f"minutes, {_INSTEAD}.",
        pause=120,
    )


def web_page(service: str) -> PullError:
    return PullError(
        f"{service} sent a web page (HTML) instead of data. It may be blocking this address, or "
        f"the network may want a login. Try again later, {_INSTEAD}.",
        pause=60,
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
        "connection; the examples and uploads work without one.",
        transient=True,
    )


def timed_out(service: str) -> PullError:
    return PullError(f"{service} did not answer in time. Try again in a moment, {_INSTEAD}.")


def refusal(service: str, status: int, body: bytes) -> PullError | None:
    """What is wrong with a reply, whatever it was asked for; None if it may hold data."""
    if status == 429:
        return rate_limited(service)
    if status >= 500:
        return PullError(
            f"{service} is down at the moment (error {status}). Try again later.", transient=True
        )
    if body[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return web_page(service)
    if status != 200:
        return PullError(
            f"{service} refused the request (error {status}). Try again later, {_INSTEAD}.",
            pause=60,
        )
    return None
