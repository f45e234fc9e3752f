"""Whose certificates to trust, where a bank or a university signs its own."""

import os
import ssl
from functools import lru_cache

import certifi

from analytics.data.pulls import failures

_BUNDLE_NAMES = ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE")


def bundle_name() -> str | None:
    """The variable in which the user has named a file of authorities."""
    return next((name for name in _BUNDLE_NAMES if os.environ.get(name)), None)


def bundle() -> str | None:
    return os.environ[name] if (name := bundle_name()) else None


def tls_context() -> ssl.SSLContext:
    try:
        return _context(bundle())
    except OSError:
        raise failures.bad_bundle(bundle_name()) from None


@lru_cache(maxsize=1)
def _context(bundle: str | None) -> ssl.SSLContext:
    context = ssl.create_default_context()
    # Python 3.13 began to refuse the loosely made authorities of many inspecting proxies.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    context.load_verify_locations(certifi.where())  # Python on macOS starts with no authorities.
    if bundle and os.path.isdir(bundle):
        context.load_verify_locations(capath=bundle)
    elif bundle:
        context.load_verify_locations(bundle)
    return context
