"""The path under which browsers see the app."""

import os
import re

from analytics.core.errors import InputError

_PREFIX_NAMES = ("FRACBREAK_PREFIX", "DASH_REQUESTS_PATHNAME_PREFIX", "SCRIPT_NAME")


def path_prefix() -> str:
    """Where the browser sees the app: "/", or a path such as "/tools/fracbreak/"."""
    # Dash refuses this name of its own beside an explicit prefix, so it takes the other one.
    if base := os.environ.pop("DASH_URL_BASE_PATHNAME", ""):
        os.environ.setdefault("DASH_REQUESTS_PATHNAME_PREFIX", base)
    for name in _PREFIX_NAMES:
        if path := os.environ.get(name, "").strip().strip("/"):
            if not re.fullmatch(r"[\w.~@-]+(/[\w.~@-]+)*", path, re.ASCII):
                raise InputError(f"{name} is {os.environ[name]!r}; use a path like /fracbreak.")
            return f"/{path}/"
    return "/"
