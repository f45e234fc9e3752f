"""Compressed replies, with the large scripts compressed once and not for every visitor."""

from flask import Flask, Request, Response, request
from flask_compress import Compress

BUNDLES = "/_dash-component-suites/"

_MOST_KEPT = 100


class _Bundles:
    """Flask-Compress offers every reply to its cache, under "algorithm;key"."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    def get(self, key: str) -> bytes | None:
        return self._kept.get(key)

    def set(self, key: str, value: bytes) -> None:
        if not key.endswith(";") and len(self._kept) < _MOST_KEPT:
            self._kept[key] = value


def add_compression(server: Flask) -> None:
    server.config.update(
        COMPRESS_LEVEL=4, COMPRESS_CACHE_BACKEND=_Bundles, COMPRESS_CACHE_KEY=_bundle_path
    )
    Compress(server)
    server.after_request(_read_assets_whole)  # Hooks run last to first.


def _bundle_path(asked: Request) -> str:
    return asked.path if asked.method == "GET" and asked.path.startswith(BUNDLES) else ""


def _read_assets_whole(response: Response) -> Response:
    """A streamed file is never gzipped, nor revalidated once it has been compressed."""
    if request.path.startswith("/assets/") and response.status_code == 200:
        response.direct_passthrough = False
        response.make_sequence()
    return response
