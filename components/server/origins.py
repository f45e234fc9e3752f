"""Refusing what other sites send through a visitor's browser, which could fill the store."""

from flask import Flask, request
from werkzeug.exceptions import Forbidden


def add_origin_check(server: Flask) -> None:
    server.before_request(_refuse_other_sites)


def _refuse_other_sites() -> None:
    if request.method not in ("GET", "HEAD", "OPTIONS") and _is_from_another_site():
        raise Forbidden("Files and settings can be sent only from fracbreak's own pages.")


def _is_from_another_site() -> bool:
    headers = request.headers
    # Browsers send this only over HTTPS and to localhost.
    if site := headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    # Programs send no origin. And another site cannot add a header without a permission that this
    # server never gives, so ours marks its own pages even where a proxy has rewritten Host.
    if "Origin" not in headers or headers.get("X-Requested-With") == "fracbreak":
        return False
    scheme, _, host = headers["Origin"].lower().partition("://")
    usual_port = ":443" if scheme == "https" else ":80"
    ours = f"{headers.get('Host', '')},{headers.get('X-Forwarded-Host', '')}".lower().split(",")
    return not host or host not in {name.strip().removesuffix(usual_port) for name in ours}
