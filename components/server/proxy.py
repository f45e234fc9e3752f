"""Running behind a proxy, and under a path prefix."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix

from analytics.data.environment import number_setting
from components.hosting.prefix import path_prefix


def add_proxy_handling(server: Flask) -> None:
    application = _under_prefix(server.wsgi_app, path_prefix().rstrip("/"))
    # Anyone can send these headers, so they count only when the host vouches for a proxy.
    if proxies := int(number_setting("FRACBREAK_PROXIES", 0)):
        application = ProxyFix(application, x_for=proxies, x_proto=1)
    server.wsgi_app = application  # type: ignore[method-assign, assignment]


def _under_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Routes live at the root. Some proxies strip the prefix; for the others it is done here."""

    def stripped(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ.get("SCRIPT_NAME") != prefix:
            path = environ.get("PATH_INFO", "")
            if f"{path}/".startswith(f"{prefix}/"):
                environ["PATH_INFO"] = path.removeprefix(prefix)
            environ["SCRIPT_NAME"] = prefix
        environ["PATH_INFO"] = environ.get("PATH_INFO") or "/"
        return application(environ, start_response)

    return stripped if prefix else application
